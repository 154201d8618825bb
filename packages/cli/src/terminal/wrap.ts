import type { Part } from './channel.js';
import { visible } from './escape.js';

/** Hangul, Chinese, Japanese, full-width forms and emoji take two columns. */
const WIDE = '\\u1100-\\u115f\\u2e80-\\ua4cf\\uac00-\\ud7a3\\uf900-\\ufaff\\uff00-\\uff60\\u{1f300}-\\u{3ffff}';

/** Breaks a line between words, or between wide characters. A word longer than `width` gets a line of its own. */
export function wrap(parts: Part[], width: number): Part[][] {
  const wide = new RegExp(`[${WIDE}]`, 'gu');
  const token = new RegExp(` |[${WIDE}]|[^ ${WIDE}]+`, 'gu');
  const lines: Part[][] = [];
  const line: Part[] = [];
  let used = 0;
  /** Where the word being added began; it may span parts, as a highlight inside brackets does. */
  let word = { at: 0, column: 0 };
  for (const part of parts) {
    const [style, text] = typeof part === 'string' ? [null, part] : part;
    for (const [piece] of visible(text).replaceAll('\t', ' ').matchAll(token)) {
      const columns = piece.replace(wide, '..').length;
      const isWide = piece.search(wide) === 0;
      if (isWide) word = { at: line.length, column: used };
      if (piece !== ' ' && used + columns > width && word.at > 0) {
        lines.push(line.splice(0, word.at));
        used -= word.column;
        word = { at: 0, column: 0 };
      }
      line.push(style && piece !== ' ' ? [style, piece] : piece);
      used += columns;
      if (piece === ' ' || isWide) word = { at: line.length, column: used };
    }
  }
  return [...lines, line].map((pieces) => pieces.slice(0, pieces.findLastIndex((piece) => piece !== ' ') + 1));
}
