import { type Excerpt, type Heading, LoreError, vaultOps } from '@lore/engine';
import { z } from 'zod';
import { type Cursors, fingerprint } from '../replies/cursor.js';
import { clip, count, lines, titled } from '../replies/format.js';
import { NOTICE_ROOM, REPLY_LIMIT } from '../replies/limit.js';
import { listing } from '../replies/listing.js';
import { takeText } from '../replies/page-text.js';
import { versionLine } from '../replies/versions.js';
import * as argument from './arguments.js';
import { defineTool } from './tool.js';

const OUTLINE_ROOM = 3000;
/** The first look at a long page is brief, since the outline usually shows where to go. */
const FIRST_PART_ROOM = 10_000;

function headOf({ path, title, version }: Excerpt, isWhole: boolean): string {
  return lines(`Path: ${path}`, `Title: ${clip(title)}`, versionLine(version, isWhole));
}

function outlineLine({ level, text, line }: Heading): string {
  return `${line}: ${'#'.repeat(level)} ${clip(text, 100)}`;
}

/** The deepest levels are dropped until the rest fits, and then the last headings. */
function shortOutline(headings: Heading[]): string {
  const downTo = (depth: number): string[] => headings.filter(({ level }) => level <= depth).map(outlineLine);
  let depth = 6;
  while (downTo(depth).join('\n').length > OUTLINE_ROOM && downTo(depth - 1).length > 1) depth--;
  let room = OUTLINE_ROOM;
  const shown = downTo(depth).filter((line) => (room -= line.length + 1) >= 0);
  const cut = shown.length < headings.length;
  return titled(
    `Outline${cut ? ` (${shown.length} of ${headings.length} headings; outline: true lists all)` : ''}`,
    shown,
  );
}

/** The page's text is last in the reply, so that everything after the line in brackets is the file's own. */
function describeText(excerpt: Excerpt, cursors: Cursors, lineNumbers: boolean): string {
  const { parts, lineCount, version } = excerpt;
  const { offset, mark } = cursors.position;
  if (offset > 0 && mark !== fingerprint(version ?? ''))
    throw new LoreError('CONFLICT', `${excerpt.path} has changed since this cursor was given, so it no longer fits.`);

  const room = REPLY_LIMIT - 2 * NOTICE_ROOM - headOf(excerpt, false).length;
  const fromStart = offset === 0 && parts.length === 1 && parts[0]?.fromLine === 1 && parts[0].toLine === lineCount;
  let taken = takeText(excerpt, { offset, room, lineNumbers });
  if (taken.next === null) return `${headOf(excerpt, fromStart)}\n${taken.text}`;

  if (fromStart) taken = takeText(excerpt, { offset, room: FIRST_PART_ROOM, lineNumbers });
  const resume = cursors.resumeAt({ offset: taken.next ?? 0, mark: fingerprint(version ?? '') });
  return lines(
    headOf(excerpt, false),
    fromStart && shortOutline(excerpt.headings),
    `Too long for one reply. To read on, ${resume}; or ask for a heading, a line range or a query.`,
    taken.text,
  );
}

export const getPage = defineTool({
  name: 'get_page',
  description:
    "Read a page's exact text and its version, or only a section, a line range or the passages that best match a query. A long page comes as its outline and first part.",
  effect: 'reads',
  input: {
    page: argument.page,
    heading: z.string().optional().describe('Only this section; Parent#Child picks a nested one'),
    from_line: z.int().min(1).optional().describe('First line, counted from 1'),
    to_line: z.int().min(1).optional().describe('Last line'),
    query: z.string().optional().describe('Only the passages that best match these words'),
    line_numbers: z.boolean().optional().describe('Start each line with its number and a tab'),
    outline: z.boolean().optional().describe('Only the headings and their lines'),
    cursor: argument.cursor,
  },
  async run({ page, heading, from_line, to_line, query, line_numbers = false, outline }, { state, cursors }) {
    const excerpt = await vaultOps.loadExcerpt(state, page, { heading, fromLine: from_line, toLine: to_line, query });
    const { headings, lineCount } = excerpt;
    if (excerpt.isPlaceholder)
      return `[[${clip(excerpt.title)}]] is a placeholder: it is linked to, but has no file or text yet. get_links shows the links to it; search_pages may find the page that was meant.`;
    if (outline) {
      const head = `${headOf(excerpt, false)}\n${count(headings.length, 'heading')} in ${count(lineCount, 'line')}:`;
      return listing(cursors, { head, groups: [{ items: headings.map(outlineLine) }], limit: Infinity });
    }
    if (excerpt.parts.length > 0) return describeText(excerpt, cursors, line_numbers);
    return query === undefined
      ? `${headOf(excerpt, true)}\nThe page is empty.`
      : lines(headOf(excerpt, false), 'No passage matches the query.', shortOutline(headings));
  },
});
