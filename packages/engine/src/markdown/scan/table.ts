import type { Span } from '../note.js';
import { BACKSLASH, PIPE, skipSpace, trimmedEnd } from './characters.js';

const DELIMITER_ROW = /^[-|: \t]+$/;
const DELIMITER_CELL = /^:?-+:?$/;

/** The trimmed cells of the trimmed row from `start` to `end`. Every unescaped `|` divides, also in code or a link. */
export function rowCells(text: string, start: number, end: number): Span[] {
  const cells: Span[] = [];
  let from = text.charCodeAt(start) === PIPE ? start + 1 : start;
  while (from < end) {
    let to = from;
    while (to < end && text.charCodeAt(to) !== PIPE) to += text.charCodeAt(to) === BACKSLASH ? 2 : 1;
    to = Math.min(to, end);
    from = skipSpace(text, from, to);
    cells.push({ start: from, end: trimmedEnd(text, from, to) });
    from = to + 1;
  }
  return cells;
}

/** The number of columns that a trimmed line such as `|---|:-:|` declares; 0 for any other line. */
export function delimiterColumns(line: string): number {
  if (!DELIMITER_ROW.test(line) || !/[|:]/.test(line)) return 0;
  const cells = rowCells(line, 0, line.length);
  return cells.every(({ start, end }) => DELIMITER_CELL.test(line.slice(start, end))) ? cells.length : 0;
}
