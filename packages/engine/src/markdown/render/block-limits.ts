import type { Blocks } from '../scan/blocks.js';
import { rowCells } from '../scan/table.js';
import { counted, LIMITS, PastLimit } from './limits.js';

const DEEP_LINE = new RegExp(
  String.raw`^(?:[ \t]*(?:>|[-+*][ \t]|\d{1,9}[.)][ \t]|\[\^[^\s\]]{1,999}\]:)){${LIMITS.nesting + 1}}`,
  'gm',
);

/** Refuses deep nesting and huge tables before micromark meets them. */
export function checkBlocks(path: string, text: string, { leaves, verbatim }: Blocks): void {
  let next = 0;
  for (const { index } of text.matchAll(DEEP_LINE)) {
    while ((verbatim[next]?.end ?? Infinity) < index) next++;
    if ((verbatim[next]?.start ?? Infinity) > index + 4) {
      throw new PastLimit(path, `it nests quotes or lists more than ${LIMITS.nesting} deep`);
    }
  }
  let cells = 0;
  let columns = 0;
  for (const { kind, start, end, above } of leaves) {
    if (kind !== 'row') continue;
    // A short row is filled up to the width of the head.
    if (above?.start === start) columns = rowCells(text, start, end).length;
    cells += columns;
  }
  if (cells > LIMITS.tableCells) throw new PastLimit(path, `its tables have over ${counted(LIMITS.tableCells)} cells`);
}
