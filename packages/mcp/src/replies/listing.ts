import { type Cursors, fingerprint, type Position } from './cursor.js';
import { lines } from './format.js';
import { NOTICE_ROOM, REPLY_LIMIT } from './limit.js';

const DEFAULT_ITEMS = 100;

/** Items under one title, which is repeated when they run on into the next reply. */
export interface Group {
  title?: string;
  items: string[];
}

export interface Listing {
  /** Starts every reply. */
  head: string;
  groups: Group[];
  /** The most items in one reply. */
  limit?: number;
  /** Set when the groups are not the whole list but start at the cursor; it says whether more follow them. */
  window?: { hasMore: boolean };
}

interface Row {
  title: string | undefined;
  text: string;
}

/** Finds the item that was next, so that fixing or deleting earlier ones between two calls skips nothing. */
function resumeIndex(rows: Row[], { offset, mark }: Position): number {
  if (mark === '') return offset;
  const isNext = (row: Row | undefined): boolean => row !== undefined && fingerprint(row.text) === mark;
  const index = isNext(rows[offset]) ? offset : rows.findIndex(isNext);
  return index < 0 ? offset : index;
}

/** As much of a list, from the call's cursor on, as one reply holds, and how to get the rest. */
export function listing(cursors: Cursors, { head, groups, limit = DEFAULT_ITEMS, window }: Listing): string {
  const rows = groups.flatMap(({ title, items }) => items.map((text) => ({ title, text })));
  const start = window ? 0 : resumeIndex(rows, cursors.position);
  let text = head;
  let end = start;
  for (const row of rows.slice(start, start + limit)) {
    const startsGroup = row.title !== undefined && (end === start || row.title !== rows[end - 1]?.title);
    const addition = `${startsGroup ? `\n\n${row.title}:` : ''}\n${row.text}`;
    if (end > start && text.length + addition.length > REPLY_LIMIT - NOTICE_ROOM) break;
    text += addition;
    end++;
  }

  const next = rows[end];
  if (!next && !window?.hasMore) return lines(text, end === start && cursors.position.offset > 0 && 'No more.');
  const offset = window ? cursors.position.offset + end : end;
  const resume = cursors.resumeAt({ offset, mark: next ? fingerprint(next.text) : '' });
  return `${text}\n[${window ? 'There are' : rows.length - end} more: ${resume}.]`;
}
