import type { Stats } from 'node:fs';
import { sep } from 'node:path';
import { messageOf, reasonOf } from '../errors.js';
import { decode } from '../files/encoding.js';
import { type FileBytes, hashOf, readBytes } from '../files/read.js';
import { stemOf } from '../links/paths.js';
import { nameKey } from '../links/slug.js';
import { contextAround } from '../markdown/lines.js';
import type { Note } from '../markdown/note.js';
import { parseNote } from '../markdown/parse-note.js';
import { searchFields } from '../search/fields.js';
import type { PageContents } from '../store/contents.js';
import type { Stamp } from '../store/files.js';
import type { Problem } from '../store/problems.js';

export interface ReadRequest {
  path: string;
  /** As last seen. */
  size: number;
  mtime: number;
  /** The hash in the index, which spares parsing a file that was only touched. */
  hash?: string | null;
}

export interface ReadJob {
  root: string;
  maxBytes: number;
  requests: ReadRequest[];
}

export type PageRead = { path: string } & (
  | { outcome: 'gone' }
  | { outcome: 'same'; stamp: Stamp }
  | { outcome: 'unreadable'; stamp: Stamp; problem: Problem }
  | { outcome: 'read'; stamp: Stamp; hash: string | null; contents: PageContents; problems: Problem[] }
);

/** File times advance in ticks: a few milliseconds on most systems, up to two seconds where they have no fraction. */
const FINE_TICK_MS = 50;
const COARSE_TICK_MS = 2100;

/** A second write within the tick would leave the times as they are, so a stamp that young proves nothing. */
export function stampOf(
  { size, mtimeMs, ctimeMs }: Pick<Stats, 'size' | 'mtimeMs' | 'ctimeMs'>,
  readAt: number,
): Stamp {
  const tick = (time: number): number => (time % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS);
  const young = readAt - ctimeMs < tick(ctimeMs) || Math.abs(readAt - mtimeMs) < tick(mtimeMs);
  return { size, mtime: mtimeMs, ctime: young ? null : ctimeMs };
}

export function contentsOf(path: string, text: string, note: Note = parseNote(text)): PageContents {
  const { bodyStart, frontmatter, aliases, tags, headings } = note;
  const title = note.title ?? stemOf(path);
  return {
    title,
    text,
    bodyStart,
    frontmatter: JSON.stringify(frontmatter),
    headings: JSON.stringify(headings.map((heading) => [heading.level, heading.text, heading.line, heading.start])),
    blockIds: JSON.stringify(note.blocks.map(({ id }) => id)),
    aliases: aliases.map((alias) => [alias, nameKey(alias)]),
    tags,
    tasks: note.tasks.map((task) => [task.line, task.text, task.done ? 1 : 0]),
    links: note.links.map((link) => {
      const context = contextAround(text, link.targetSpan);
      return [link.style === 'markdown' ? 1 : 0, link.target, link.anchor, link.line, context];
    }),
    search: searchFields({
      path,
      title,
      aliases,
      tags,
      headings: headings.map((heading) => heading.text),
      frontmatter,
      text,
      bodyStart,
    }),
  };
}

function unreadable(path: string, stamp: Stamp, reason: string): PageRead {
  const message = `Cannot read it: ${reason}. It keeps its last indexed state.`;
  return { path, outcome: 'unreadable', stamp, problem: { path, kind: 'unreadable', line: null, message } };
}

function parsePage(path: string, bytes: Buffer, stamp: Stamp, hash: string): PageRead {
  const decoded = decode(bytes);
  const text = decoded.doubt ? decoded.text.toWellFormed() : decoded.text;
  const note = parseNote(text);
  const problems: Problem[] = [];
  if (decoded.doubt) problems.push({ path, kind: 'encoding', line: null, message: decoded.doubt });
  if (note.frontmatterProblem) problems.push({ path, kind: 'bad-frontmatter', ...note.frontmatterProblem });
  const contents = contentsOf(path, text, note);
  if (decoded.encoding.charset === 'utf-8' && !decoded.encoding.bom && !decoded.doubt && bytes.length > 0)
    contents.text = bytes;
  return { path, outcome: 'read', stamp, hash, contents, problems };
}

function readPage({ root, maxBytes }: ReadJob, { path, size, mtime, hash: knownHash }: ReadRequest): PageRead {
  const readAt = Date.now();
  let file: FileBytes | null;
  try {
    file = readBytes(root + sep + path, maxBytes);
  } catch (error) {
    return unreadable(path, { size, mtime, ctime: null }, reasonOf(error));
  }
  if (!file) return { path, outcome: 'gone' };

  const stamp = stampOf(file.stats, readAt);
  if (!file.bytes) {
    const message = `Its text is left out: it is over the setting maxPageBytes (${maxBytes}).`;
    return {
      path,
      outcome: 'read',
      stamp,
      hash: null,
      contents: contentsOf(path, ''),
      problems: [{ path, kind: 'too-large', line: null, message }],
    };
  }
  const hash = hashOf(file.bytes);
  if (hash === knownHash) return { path, outcome: 'same', stamp };
  try {
    return parsePage(path, file.bytes, stamp, hash);
  } catch (error) {
    return unreadable(path, stamp, messageOf(error));
  }
}

/** File → decode → scan. It touches no database, so it can run on a worker thread, and no one file makes it throw. */
export function readPages(job: ReadJob): PageRead[] {
  return job.requests.map((request) => readPage(job, request));
}
