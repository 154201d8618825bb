import type { Blocks } from './blocks.js';
import { type Inline, scanInline } from './inline.js';
import { type Leaf, leafText } from './leaf.js';
import { rowCells } from './table.js';

/** Takes the text of a paragraph, heading or cell, its parts, and the offset in the note at which it starts. */
export type RunVisitor = (source: string, parts: Inline[], base: number, leaf: Leaf) => void;

/** Visits all inline text in document order. */
export function visitTextRuns(text: string, blocks: Blocks, visit: RunVisitor): void {
  for (const leaf of blocks.leaves) {
    if (leaf.kind === 'row') {
      for (const { start, end } of rowCells(text, leaf.start, leaf.end)) {
        const source = text.slice(start, end);
        visit(source, scanInline(source, blocks), start, leaf);
      }
    } else {
      const source = leafText(text, leaf);
      visit(source, scanInline(source, blocks), leaf.start, leaf);
    }
  }
}
