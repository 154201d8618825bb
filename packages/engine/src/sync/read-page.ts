import { sep } from 'node:path';
import { messageOf, reasonOf } from '../base/errors.js';
import { type FileBytes, readBytes } from '../files/read.js';
import { NO_STATS, type Stamp, stampOf, statsOf } from '../files/stamp.js';
import { hashOf } from '../base/hash.js';
import { mapped } from '../base/mapped.js';
import type { Note } from '../markdown/note.js';
import type { PageContents } from '../store/contents.js';
import type { Problem } from '../store/problems.js';
import { type SearchFields, searchFields } from '../words/fields.js';
import { type Scanned, scanPage, scanText } from './scan-page.js';

export interface ReadJob {
  root: string;
  maxBytes: number;
  paths: string[];
  /** The hashes in the index, by path, which spare scanning a file that was only touched. */
  hashes: Map<string, string | null>;
}

/** All that the index keeps of a page that is new or has changed. */
export interface PageUpdate {
  stamp: Stamp;
  hash: string | null;
  /** In UTF-8 where the file is, which spares converting it twice. */
  text: string | Uint8Array;
  contents: PageContents;
  search: SearchFields;
}

export type PageRead = { path: string } & (
  | { outcome: 'gone' }
  | { outcome: 'same'; stamp: Stamp }
  | { outcome: 'unreadable'; stamp: Stamp; problem: Problem }
  | ({ outcome: 'read'; problems: Problem[] } & PageUpdate)
);

/** A page that is ready for `scanPages`. Bytes that have the hash in the index are not scanned. */
export type LoadedPage =
  PageRead | { path: string; outcome: 'loaded'; stamp: Stamp; bytes: Buffer; indexedHash?: string | null; note?: Note };

type ScannedPage =
  | PageRead
  | ({ path: string; outcome: 'scanned'; scanned: Scanned; problems: Problem[] } & Omit<
      PageUpdate,
      'contents' | 'search'
    >);

/** For a page that can be linked to, though its text is left out. */
export function withoutText(path: string, stamp: Stamp): PageUpdate {
  const { contents, searchable } = scanText(path, '');
  return { stamp, hash: null, text: '', contents, search: searchFields(searchable) };
}

/** Unless the failure `isLasting`, the next sync tries the page again. */
function unreadable(path: string, stamp: Stamp, reason: string, isLasting: boolean = false): PageRead {
  const message = `Cannot read it: ${reason}. It keeps its last indexed state.`;
  const problem: Problem = { path, kind: 'unreadable', line: null, message };
  return { path, outcome: 'unreadable', stamp: isLasting ? stamp : { ...stamp, fingerprint: null }, problem };
}

/** Reads a page, which may still be at the path `from`. No file makes it throw. */
export function loadPage({ root, maxBytes, hashes }: ReadJob, path: string, from: string = path): LoadedPage {
  const readAt = Date.now();
  let file: FileBytes | null;
  try {
    file = readBytes(root + sep + from, maxBytes);
  } catch (error) {
    const { size, mtimeMs } = statsOf(root + sep + from) ?? NO_STATS;
    return unreadable(path, { size, mtime: mtimeMs, fingerprint: null }, reasonOf(error));
  }
  if (!file) return { path, outcome: 'gone' };

  const stamp = stampOf(from, file.stats, readAt);
  if (!file.bytes) {
    const message = `Its text is left out: it is over the setting maxPageBytes (${maxBytes}).`;
    const problems: Problem[] = [{ path, kind: 'too-large', line: null, message }];
    return { path, outcome: 'read', problems, ...withoutText(path, stamp) };
  }
  return { path, outcome: 'loaded', stamp, bytes: file.bytes, indexedHash: hashes.get(path) };
}

function withStructure(page: LoadedPage): ScannedPage {
  if (page.outcome !== 'loaded') return page;
  const { path, stamp, bytes } = page;
  const hash = hashOf(bytes);
  if (hash === page.indexedHash) return { path, outcome: 'same', stamp };
  const scan = scanPage(path, bytes, page.note);
  if ('failure' in scan) return unreadable(path, stamp, scan.failure, scan.isLasting);
  const { scanned, text, problems } = scan;
  return { path, outcome: 'scanned', problems, stamp, hash, text: text ?? bytes, scanned };
}

function withTerms(page: ScannedPage): PageRead {
  if (page.outcome !== 'scanned') return page;
  const { path, problems, stamp, hash, text } = page;
  const { contents, searchable } = page.scanned;
  try {
    return { path, outcome: 'read', problems, stamp, hash, text, contents, search: searchFields(searchable) };
  } catch (error) {
    return unreadable(path, stamp, messageOf(error));
  }
}

/**
 * Each stage runs on all the pages before the next begins, as loading them did. That keeps its code and tables in the
 * processor's caches, and takes a quarter less time than page by page. No page makes it throw.
 */
export function scanPages(pages: LoadedPage[]): PageRead[] {
  return mapped(mapped(pages, withStructure), withTerms);
}
