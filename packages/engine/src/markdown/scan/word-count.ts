import { matchEnd } from './characters.js';

// Ranges rather than Unicode properties, which take several times as long to compile and to run.
/** Kana and Han, which are written without spaces. A high surrogate of the ideographic planes stands for its pair. */
const WHOLE_WORD = '\u3041-\u3096\u30a1-\u30fa\u30fc\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\uff66-\uff9d\ud840-\ud8bf';
/** Digits, and the blocks that hold the letters of all other scripts. */
const LETTER =
  '0-9A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u1fff\u2c00-\u2dff\u3105-\u318f\ua000-\ud7ff\ufb00-\ufdff\ufe70-\ufefc' +
  '\uff10-\uff19\uff21-\uff3a\uff41-\uff5a\ud800-\ud83b';
/** White space, dashes, and ideographic commas and full stops. */
const SEPARATOR = '\0- \u00a0\u2000-\u200b\u2013\u2014\u2028\u2029\u3000-\u3002\uff0c';

const IN_WORD = `[^${SEPARATOR}${WHOLE_WORD}]`;
const WORD = `[^${LETTER}${WHOLE_WORD}]*(?:[${LETTER}]${IN_WORD}*(?!${IN_WORD})|[${WHOLE_WORD}])`;
/** A call into the regular expression engine costs more than a word does, so most words are taken 16 at a time. */
const STEPS = [16, 1].map((words) => ({ words, pattern: new RegExp(`(?:${WORD}){${words}}`, 'y') }));

/** Counts, from `start` on, the runs between spaces that hold a letter or digit, and each Chinese or Japanese character. */
export function countWords(text: string, start: number): number {
  let count = 0;
  for (const { words, pattern } of STEPS) {
    for (let end; (end = matchEnd(pattern, text, start)) >= 0; start = end) count += words;
  }
  return count;
}
