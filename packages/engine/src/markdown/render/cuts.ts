import type { Blocks } from '../scan/blocks.js';

/** A line start at which micromark can begin afresh. */
export interface Cut {
  at: number;
  /** What goes on across the cut. */
  within: 'list' | 'table' | null;
  /** Text to put before the piece, so that it reads as it does in the whole note. */
  lead: string;
}

/** micromark's time grows faster than a document's size, so it reads pieces of about this many characters. */
const PIECE_SIZE = 4000;
/** Whether a list is tight is decided for each piece, so only very long lists are cut. */
const LIST_PIECE_SIZE = 12_000;
const ITEM_MARKER = /^(?:[-+*]|\d{1,9}([.)]))[ \t]/;
const OPENS_TOP_BLOCK = /^(?:$|[#>]|\[\^)/;

function lineStartAt(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

function followsBlankLine(text: string, lineStart: number): boolean {
  return lineStart > 0 && text.slice(lineStartAt(text, lineStart - 1), lineStart).trim() === '';
}

/** The row of dashes below the head of the table that starts at `start`, with its line end. */
function delimiterRow(text: string, start: number): string {
  const from = text.indexOf('\n', start) + 1;
  return text.slice(from, text.indexOf('\n', from) + 1);
}

/** Where to cut a note: only before a block, list item or table row that is in no container. */
export function cutsOf(text: string, { leaves, verbatim }: Blocks): Cut[] {
  const cuts: Cut[] = [];
  const code = verbatim.map(({ start }) => ({ start, kind: 'code', above: null, heading: null }));
  let listMarker = '';
  for (const { start, kind, above, heading } of [...leaves, ...code].sort((a, b) => a.start - b.start)) {
    const at = lineStartAt(text, start);
    const prefix = text.slice(at, start);
    const size = at - (cuts.at(-1)?.at ?? 0);
    const item = ITEM_MARKER.exec(prefix);
    if (item) {
      const marker = item[1] ?? prefix.charAt(0);
      if (size >= LIST_PIECE_SIZE) cuts.push({ at, within: marker === listMarker ? 'list' : null, lead: '' });
      listMarker = marker;
    } else if (size < PIECE_SIZE || !OPENS_TOP_BLOCK.test(prefix)) {
      continue;
    } else if (heading?.nested === false || followsBlankLine(text, at)) {
      cuts.push({ at, within: null, lead: '' });
    } else if (kind === 'row' && prefix === '' && above && above.start < start) {
      cuts.push({ at, within: 'table', lead: delimiterRow(text, above.start).repeat(2) });
    }
  }
  return cuts;
}
