const UNKNOWN = 0;
const SEPARATOR = 1;
const LETTER = 2;
/** Punctuation and symbols, which neither start nor end a word. */
const NEUTRAL = 3;
/** Chinese and Japanese are written without spaces, so each character counts. */
const WHOLE_WORD = 4;

/** The class of each UTF-16 code unit, filled in as they are met. */
const classes = new Uint8Array(0x10000);

/** Counts, from `start` on, the runs between spaces that hold a letter or digit. */
export function countWords(text: string, start: number): number {
  let count = 0;
  let inWord = false;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    let kind = classes[code];
    if (kind === UNKNOWN) kind = classes[code] = classify(code);
    if (kind === LETTER) {
      if (!inWord) count++;
      inWord = true;
    } else if (kind !== NEUTRAL) {
      if (kind === WHOLE_WORD) count++;
      inWord = false;
    }
  }
  return count;
}

function classify(code: number): number {
  const unit = String.fromCharCode(code);
  if (/[\s\u2013\u2014\u3001\u3002\uff0c]/.test(unit)) return SEPARATOR;
  if (code < 0x80) return /[a-z\d]/i.test(unit) ? LETTER : NEUTRAL;
  // The high surrogates of the two ideographic planes stand for their pairs.
  if (/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u30fc\ud840-\ud8bf]/u.test(unit)) return WHOLE_WORD;
  return /[\p{L}\p{N}]/u.test(unit) ? LETTER : NEUTRAL;
}
