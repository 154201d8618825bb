import { fingerprintOf, type Stamp } from '../files/stamp.js';
import { mapped } from '../base/mapped.js';
import { fold, folderOf, isPagePath, nameOf, stemOf } from '../base/paths.js';
import type { FileEntry, Names } from '../links/names.js';
import { nameKey, plainSlug, slugsAmong, withoutSuffix } from '../links/slug.js';
import { hasReferences } from '../references/kinds.js';
import { BulkInsert } from './bulk-insert.js';
import type { Database } from './database.js';

export interface FileRow extends FileEntry {
  title: string | null;
  size: number | null;
  mtime: number | null;
  hash: string | null;
}

const SELECT_FILE = 'SELECT id, path, slug, title, size, mtime, hash FROM files';

/** Whether the stored links were resolved as in an Obsidian vault. */
export function followsObsidian(db: Database): boolean {
  return db.value("SELECT value FROM meta WHERE key = 'obsidian'") === 1;
}

export function setFollowsObsidian(db: Database, follows: boolean): void {
  db.run("INSERT OR REPLACE INTO meta VALUES ('obsidian', ?)", Number(follows));
}

export function namesIn(db: Database): Names {
  return {
    isObsidian: () => followsObsidian(db),
    files: (key) =>
      db
        .tuples<[number, string, string | null]>('SELECT id, path, slug FROM files WHERE name_key = ?', key)
        .map(([id, path, slug]) => ({ id, path, slug })),
    aliases: (key) =>
      db.rows('SELECT id, path, slug, alias FROM aliases JOIN files ON id = file WHERE aliases.name_key = ?', key),
  };
}

export function filesByNameKey(db: Database): Map<string, FileEntry[]> {
  const files = new Map<string, FileEntry[]>();
  for (const row of db.tuples<[string, number, string, string | null]>('SELECT name_key, id, path, slug FROM files')) {
    const file = { id: row[1], path: row[2], slug: row[3] };
    if (!files.get(row[0])?.push(file)) files.set(row[0], [file]);
  }
  return files;
}

/** Stands for a file in a survey. One without a fingerprint gets a number that no file on disk matches. */
const MARK = 'coalesce(fingerprint, -id)';

export function allMarks(db: Database): number[] {
  // One JSON text crosses from SQLite several times faster than its numbers one by one.
  return JSON.parse(db.value<string>(`SELECT json_group_array(${MARK}) FROM files`) ?? '[]') as number[];
}

export function pathsMarked(db: Database, marks: number[]): string[] {
  if (marks.length === 0) return [];
  return db.column(`SELECT path FROM files WHERE ${MARK} IN (SELECT value FROM json_each(?))`, JSON.stringify(marks));
}

/** The latest event of a file, if one is still kept. */
export function lastEventAt(
  db: Database,
  path: string,
): { version: string | null; changeId: string | null } | undefined {
  return db.row('SELECT version, change AS changeId FROM events WHERE path = ? ORDER BY id DESC LIMIT 1', path);
}

export function allPaths(db: Database): string[] {
  return db.column('SELECT path FROM files ORDER BY path');
}

export function fileAt(db: Database, path: string): FileRow | undefined {
  return db.row(`${SELECT_FILE} WHERE path = ?`, path);
}

/** Several times as fast as `fileAt`. */
export function idAt(db: Database, path: string): number | undefined {
  return db.value('SELECT id FROM files WHERE path = ?', path);
}

export function fileWithSlug(db: Database, slug: string): FileRow | undefined {
  return db.row(`${SELECT_FILE} WHERE slug = ?`, slug);
}

/** Files at a path, compared in NFC without case. */
export function filesLike(db: Database, path: string): FileRow[] {
  return db.rows(`${SELECT_FILE} WHERE path_key = ? ORDER BY path`, fold(path));
}

/** The bounds of all paths below a folder: `0` follows `/`. */
export function rangeBelow(folder: string): [string, string] {
  return [`${folder}/`, `${folder}0`];
}

export function filesBelow(db: Database, folder: string): FileRow[] {
  return db.rows(`${SELECT_FILE} WHERE path > ? AND path < ? ORDER BY path`, ...rangeBelow(folder));
}

/** How the vault spells a folder that holds files, compared in NFC without case. */
export function folderLike(db: Database, folder: string): string | undefined {
  const path = db.value<string>(
    'SELECT path FROM files WHERE path_key > ? AND path_key < ? LIMIT 1',
    ...rangeBelow(fold(folder)),
  );
  return path?.split('/', folder.split('/').length).join('/');
}

export function setStamp(db: Database, id: number, { size, mtime, fingerprint }: Stamp): void {
  db.run('UPDATE files SET size = ?, mtime = ?, fingerprint = ? WHERE id = ?', size, mtime, fingerprint, id);
}

/** The pages whose text is in the index though they are over this limit, or left out though they are within it. */
export function pathsAcrossLimit(db: Database, maxBytes: number): string[] {
  return db.column('SELECT path FROM files WHERE (size > ?) = (hash IS NOT NULL)', maxBytes);
}

/** Records that a page, canvas or base has been read. */
export function setRead(
  db: Database,
  id: number,
  { size, mtime, fingerprint }: Stamp,
  hash: string | null,
  title: string,
): void {
  db.run(
    'UPDATE files SET size = ?, mtime = ?, fingerprint = ?, hash = ?, title = iif(slug IS NULL, NULL, ?) WHERE id = ?',
    size,
    mtime,
    fingerprint,
    hash,
    title,
    id,
  );
}

/** Leaves a page as it was before it was first looked at. Its contents must be gone already. */
export function setUnread(db: Database, id: number): void {
  db.run('UPDATE files SET size = NULL, mtime = NULL, fingerprint = NULL, hash = NULL WHERE id = ?', id);
}

/**
 * Adds and removes files, and settles every slug that this touches. The contents of those removed must be gone already.
 * Gives the new rows, whose ids rise in the order of `added`: FTS5 takes pages fastest in that order.
 */
export function changeFiles(db: Database, added: string[], removed: FileEntry[]): FileRow[] {
  const newcomers = new Map<string, FileRow[]>();
  for (const { id, slug } of removed) {
    db.run('DELETE FROM files WHERE id = ?', id);
    if (slug !== null) newcomers.set(withoutSuffix(slug), []);
  }
  const lastId = db.value<number | null>('SELECT max(id) FROM files') ?? 0;
  const rows = added.map((path, i): FileRow => {
    const title = isPagePath(path) ? stemOf(path) : null;
    const row = { id: lastId + 1 + i, path, slug: null, title, size: null, mtime: null, hash: null };
    if (title === null) return row;
    const plain = plainSlug(path);
    if (!newcomers.get(plain)?.push(row)) newcomers.set(plain, [row]);
    return row;
  });
  newcomers.forEach((pages, plain) => settleSlugs(db, plain, lastId === 0 ? [] : pagesSharingSlug(db, plain), pages));
  const insert = new BulkInsert(db, 'files (id, path, path_key, name_key, slug, title, fingerprint)');
  rows.forEach(({ id, path, slug, title }) => {
    const fingerprint = hasReferences(path) ? null : fingerprintOf(folderOf(path), nameOf(path), null);
    insert.add(id, path, fold(path), nameKey(path), slug, title, fingerprint);
  });
  insert.finish();
  return rows;
}

/** The pages that have a plain slug, with or without a suffix. */
export function pagesSharingSlug(db: Database, plain: string): FileEntry[] {
  return db.rows(
    'SELECT id, path, slug FROM files WHERE slug = ? OR (slug > ? AND slug < ?)',
    plain,
    `${plain}--`,
    `${plain}-.`,
  );
}

/** Updates the pages that are `present`, and gives the `newcomers` their slugs. */
function settleSlugs(db: Database, plain: string, present: FileEntry[], newcomers: FileEntry[]): void {
  const only = newcomers[0];
  if (only && newcomers.length + present.length === 1)
    return void (only.slug = slugsAmong(plain, [only.path])[0] ?? null);
  const slugs = slugsAmong(
    plain,
    mapped(present.concat(newcomers), ({ path }) => path),
  );
  // A page that gives up the plain slug goes first, to keep slugs unique at every step.
  for (const isHolder of [true, false]) {
    present.forEach(({ id, slug }, i) => {
      if ((slug === plain) === isHolder && slug !== slugs[i])
        db.run('UPDATE files SET slug = ? WHERE id = ?', slugs[i] ?? null, id);
    });
  }
  newcomers.forEach((page, i) => (page.slug = slugs[present.length + i] ?? null));
}
