/** The embedder with which the fixtures' vectors were made: it counts a text's vowels. */
export const vowels = {
  id: 'vowels',
  embed: async (texts) => texts.map((text) => [...'aeiou'].map((vowel) => text.split(vowel).length)),
};
