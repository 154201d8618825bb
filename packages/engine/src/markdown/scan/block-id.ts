import type { NoteBlock } from '../note.js';
import * as char from './characters.js';
import type { TextRun } from './text-runs.js';

/** The block named by a `^id` that ends the run, if that is its leaf's last. The caller sets `line`. */
export function toBlock(text: string, { source, base, leaf }: TextRun): NoteBlock | null {
  const caret = base + source.length === leaf.end ? blockIdStart(source) : -1;
  if (caret < 0) return null;
  const idSpan = { start: base + caret, end: leaf.end };
  const textEnd = char.trimmedEnd(source, 0, caret);
  const standsAlone = idSpan.start === leaf.start || source.slice(textEnd, caret).includes('\n');
  let span = { start: leaf.start, end: base + textEnd };
  if (leaf.above && standsAlone) span = leaf.above;
  else if (leaf.above && leaf.kind === 'row') {
    span = { start: leaf.above.start, end: char.trimmedEnd(text, leaf.start, idSpan.start) };
  }
  return { start: span.start, end: span.end, id: source.slice(caret + 1), idSpan, line: 0 };
}

/** Where the `^id` that ends `text` starts, else -1. It follows white space, or a wiki link directly. */
export function blockIdStart(text: string): number {
  let start = text.length;
  while (isIdCharacter(char.codeAt(text, start - 1))) start--;
  const caret = start - 1;
  if (start === text.length || char.codeAt(text, caret) !== char.CARET) return -1;
  return caret === 0 || char.isSpace(text.charCodeAt(caret - 1)) || text.endsWith(']]', caret) ? caret : -1;
}

function isIdCharacter(code: number): boolean {
  return char.isAsciiLetter(code) || char.isDigit(code) || code === char.DASH;
}
