import { fold, isPagePath, stemOf } from '../links/paths.js';
import type { FileEntry, Names } from '../links/resolver.js';
import { nameKey, plainSlug, slugsAmong, withoutSuffix } from '../links/slug.js';
import type { Database } from './database.js';

/** What tells, without reading a file, that it has not changed. */
export interface Stamp {
  size: number;
  mtime: number;
  /** `null` when the file was read too soon after a write for its times to prove anything. */
  ctime: number | null;
}

export interface FileRow extends FileEntry {
  title: string | null;
  size: number | null;
  mtime: number | null;
  ctime: number | null;
  hash: string | null;
}

export type StampRow = [path: string, size: number | null, mtime: number | null, ctime: number | null];

const SELECT_FILE = 'SELECT id, path, slug, title, size, mtime, ctime, hash FROM files';

export function namesIn(db: Database): Names {
  return {
    files: (key) => db.rows('SELECT id, path, slug FROM files WHERE name_key = ?', key),
    aliases: (key) =>
      db.rows('SELECT id, path, slug, alias FROM aliases JOIN files ON id = file WHERE aliases.name_key = ?', key),
  };
}

export function allStamps(db: Database): StampRow[] {
  return db.tuples('SELECT path, size, mtime, ctime FROM files');
}

export function allPaths(db: Database): string[] {
  return db.column('SELECT path FROM files ORDER BY path');
}

export function fileAt(db: Database, path: string): FileRow | undefined {
  return db.row(`${SELECT_FILE} WHERE path = ?`, path);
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

export function setStamp(db: Database, id: number, { size, mtime, ctime }: Stamp): void {
  db.run('UPDATE files SET size = ?, mtime = ?, ctime = ? WHERE id = ?', size, mtime, ctime, id);
}

/** The pages whose text is in the index though they are over this limit, or left out though they are within it. */
export function pathsAcrossLimit(db: Database, maxBytes: number): string[] {
  return db.column('SELECT path FROM files WHERE (size > ?) = (hash IS NOT NULL)', maxBytes);
}

/** Adds and removes files, and settles every slug that this touches. Their contents must be gone already. */
export function changeFiles(db: Database, added: string[], removed: FileEntry[]): void {
  const newcomers = new Map<string, string[]>();
  for (const { id, slug } of removed) {
    db.run('DELETE FROM files WHERE id = ?', id);
    if (slug !== null) newcomers.set(withoutSuffix(slug), []);
  }
  for (const path of added) {
    if (!isPagePath(path)) {
      insertFile(db, path, null);
      continue;
    }
    const plain = plainSlug(path);
    newcomers.set(plain, [...(newcomers.get(plain) ?? []), path]);
  }
  for (const [plain, paths] of newcomers) settleSlugs(db, plain, paths);
}

function insertFile(db: Database, path: string, slug: string | null): void {
  const title = slug === null ? null : stemOf(path);
  db.run(
    'INSERT INTO files (path, path_key, name_key, slug, title) VALUES (?, ?, ?, ?, ?)',
    path,
    fold(path),
    nameKey(path),
    slug,
    title,
  );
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

function settleSlugs(db: Database, plain: string, newPaths: string[]): void {
  const present = pagesSharingSlug(db, plain);
  const slugs = slugsAmong(plain, [...present.map(({ path }) => path), ...newPaths]);
  // A page that gives up the plain slug goes first, to keep slugs unique at every step.
  const changed = present
    .map(({ id, slug }, i) => ({ id, from: slug, to: slugs[i] ?? null }))
    .filter(({ from, to }) => from !== to);
  for (const { id, to } of changed.sort((a, b) => Number(b.from === plain) - Number(a.from === plain))) {
    db.run('UPDATE files SET slug = ? WHERE id = ?', to, id);
  }
  newPaths.forEach((path, i) => insertFile(db, path, slugs[present.length + i] ?? null));
}
