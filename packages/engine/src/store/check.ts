import { fold } from '../base/paths.js';
import type { UnclosedBlock } from '../markdown/note.js';
import type { FileEntry } from '../links/names.js';
import type { LinkText } from '../links/resolver.js';
import type { Database } from './database.js';
import { rangeBelow } from './files.js';

/** A link that may be broken. */
export interface SuspectLink extends LinkText {
  /** The page, canvas or base that contains it. */
  path: string;
  line: number;
  anchor: string | null;
  /** The file that it reaches. */
  file: number | null;
  ambiguous: 0 | 1;
  loose: 0 | 1;
}

/** What a link's anchor can name in a page. */
export interface PageAnchors {
  path: string;
  headings: { level: number; text: string }[];
  blockIds: string[];
  isDrawing: boolean;
}

/** The links in a folder's files that reach no file or several, are loose, or have an anchor; in document order. */
export function suspectLinks(db: Database, folder: string, inComments: boolean): SuspectLink[] {
  return db.rows(
    `SELECT path, line, iif(markdown, 'markdown', 'wiki') AS style, target, anchor, file, ambiguous, loose
     FROM links CROSS JOIN files ON id = source
     WHERE (file IS NULL OR ambiguous OR loose OR anchor IS NOT NULL) AND in_comment <= ?
       ${folder === '' ? '' : 'AND path_key > ? AND path_key < ?'} ORDER BY source, position`,
    Number(inComments),
    ...(folder === '' ? [] : rangeBelow(fold(folder))),
  );
}

export function openBlocks(db: Database): ({ path: string } & Pick<UnclosedBlock, 'kind' | 'line'>)[] {
  return db.rows('SELECT path, line, kind FROM open_blocks JOIN files ON id = file');
}

/** `word` is in lower case. */
export function pathsContaining(db: Database, word: string): string[] {
  return db.column('SELECT path FROM files WHERE instr(path_key, ?) ORDER BY path', word);
}

/** `null` for an attachment, and for a page whose text is not in the index. */
export function anchorsOf(db: Database, id: number): PageAnchors | null {
  const row = db.row<{ path: string; headings: string; blockIds: string; isDrawing: 0 | 1 }>(
    `SELECT path, headings, block_ids AS blockIds, instr(frontmatter, '"excalidraw-plugin":') > 0 AS isDrawing
     FROM files JOIN texts ON file = id WHERE id = ? AND hash IS NOT NULL AND slug IS NOT NULL`,
    id,
  );
  if (!row) return null;
  const headings = (JSON.parse(row.headings) as [number, string][]).map(([level, text]) => ({ level, text }));
  return { path: row.path, headings, blockIds: JSON.parse(row.blockIds) as string[], isDrawing: row.isDrawing === 1 };
}

/** One text for a page's headings and blocks, which is quick to compare. It also changes when a heading only moves. */
export function anchorsDigest(db: Database, path: string): string | undefined {
  return db.value('SELECT headings || block_ids FROM files JOIN texts ON file = id WHERE path = ?', path);
}

export function indexedText(db: Database, id: number): string {
  return db.value<string>('SELECT text FROM texts WHERE file = ?', id) ?? '';
}

/** The pages that do not have their plain slug. */
export function suffixedPages(db: Database): (FileEntry & { slug: string })[] {
  return db.rows("SELECT id, path, slug FROM files WHERE slug GLOB '*--x*' ORDER BY path");
}
