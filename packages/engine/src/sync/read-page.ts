import { sep } from 'node:path';
import { messageOf, reasonOf } from '../errors.js';
import { decode } from '../files/encoding.js';
import { type FileBytes, readBytes } from '../files/read.js';
import { NO_STATS, type Stamp, stampOf, statsOf } from '../files/stamp.js';
import { hashOf } from '../hash.js';
import { stemOf } from '../links/paths.js';
import { nameKey } from '../links/slug.js';
import { contextAround } from '../markdown/lines.js';
import type { Note } from '../markdown/note.js';
import { parseNote } from '../markdown/parse-note.js';
import { searchFields } from '../search/fields.js';
import type { PageContents } from '../store/contents.js';
import type { Problem } from '../store/problems.js';

export interface ReadJob {
  root: string;
  maxBytes: number;
  paths: string[];
  /** The hashes in the index, by path, which spare parsing a file that was only touched. */
  hashes: Map<string, string | null>;
}

export type PageRead = { path: string } & (
  | { outcome: 'gone' }
  | { outcome: 'same'; stamp: Stamp }
  | { outcome: 'unreadable'; stamp: Stamp; problem: Problem }
  | { outcome: 'read'; stamp: Stamp; hash: string | null; contents: PageContents; problems: Problem[] }
);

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

/** File → decode → scan. It touches no database, so it can run on a worker thread, and no file makes it throw. */
export function readPage({ root, maxBytes, hashes }: ReadJob, path: string): PageRead {
  const readAt = Date.now();
  let file: FileBytes | null;
  try {
    file = readBytes(root + sep + path, maxBytes);
  } catch (error) {
    const { size, mtimeMs } = statsOf(root + sep + path) ?? NO_STATS;
    return unreadable(path, { size, mtime: mtimeMs, fingerprint: null }, reasonOf(error));
  }
  if (!file) return { path, outcome: 'gone' };

  const stamp = stampOf(path, file.stats, readAt);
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
  if (hash === hashes.get(path)) return { path, outcome: 'same', stamp };
  try {
    return parsePage(path, file.bytes, stamp, hash);
  } catch (error) {
    return unreadable(path, stamp, messageOf(error));
  }
}
