import * as char from './characters.js';
import type { LineCursor } from './line-cursor.js';

/** The marks that opened a code or math block. */
export interface Fence {
  code: number;
  length: number;
}

/** The fence that opens at the cursor, if any. */
export function openingFence({ text, code, offset, end }: LineCursor): Fence | null {
  const marksEnd = char.runEnd(text, offset, code);
  const length = marksEnd - offset;
  if (length < (code === char.DOLLAR ? 2 : 3)) return null;
  return code !== char.TILDE && text.slice(marksEnd, end).includes(text[offset]!) ? null : { code, length };
}

/** Just past the marks by which this line closes `fence`, else -1. As in Obsidian, `$$` need not stand alone. */
export function closingFenceEnd({ text, code, offset, indent, end }: LineCursor, fence: Fence): number {
  if (fence.code === char.DOLLAR) {
    for (let at = offset; at < end; at++) {
      if (text.charCodeAt(at) === char.BACKSLASH) at++;
      else if (text.charCodeAt(at) === char.DOLLAR) {
        const marksEnd = char.runEnd(text, at, char.DOLLAR);
        if (marksEnd - at >= fence.length) return marksEnd;
        at = marksEnd - 1;
      }
    }
    return -1;
  }
  if (code !== fence.code || indent > 3) return -1;
  const marksEnd = char.runEnd(text, offset, code);
  return marksEnd - offset >= fence.length && char.skipSpace(text, marksEnd, end) === end ? marksEnd : -1;
}
