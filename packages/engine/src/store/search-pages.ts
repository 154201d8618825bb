import { nameOf } from '../base/paths.js';
import type { Frontmatter } from '../types/page.js';
import { damageError, type Database } from './database.js';
import { derived } from './derived.js';
import { linksToCondition } from './links.js';
import { pageCondition, type PageFilter, type PageRow } from './page-list.js';

export interface StoredHeading {
  level: number;
  text: string;
  line: number;
  start: number;
}

/** A page as the index last read it. */
export interface StoredPage {
  id: number;
  slug: string;
  path: string;
  title: string;
  text: string;
  bodyStart: number;
  headings: StoredHeading[];
}

export interface StoredTask {
  line: number;
  text: string;
  done: 0 | 1;
}

export interface NamedPage extends PageRow {
  aliases: string[];
}

/**
 * Throws unless the page has been looked at, as every page that this module or the text index lists has been.
 * A file that is not a page has its path as its slug, its name as its title, and the text `''` unless it has been read.
 */
export function storedPage(db: Database, id: number): StoredPage {
  const [row] = db.tuples<[string | null, string, string | null, string | null, number | null, string | null]>(
    'SELECT slug, path, title, text, body_start, headings FROM files LEFT JOIN texts ON file = id WHERE id = ?',
    id,
  );
  if (!row || (row[0] !== null && row[3] === null)) throw damageError(`The index has no text for file ${id}.`);
  const [slug, path, title, text, bodyStart, headings] = row;
  return {
    id,
    slug: slug ?? path,
    path,
    title: title ?? nameOf(path),
    text: text ?? '',
    bodyStart: bodyStart ?? 0,
    headings: (JSON.parse(headings ?? '[]') as [number, string, number, number][]).map(
      ([level, text, line, start]) => ({ level, text, line, start }),
    ),
  };
}

export function storedFrontmatter(db: Database, id: number): Frontmatter {
  return JSON.parse(db.value<string>('SELECT frontmatter FROM texts WHERE file = ?', id) ?? '{}') as Frontmatter;
}

export function storedTasks(db: Database, id: number): StoredTask[] {
  return db.rows('SELECT line, text, done FROM tasks WHERE file = ? ORDER BY line', id);
}

export function storedTags(db: Database, id: number): string[] {
  return db.column('SELECT tag FROM tags WHERE file = ? ORDER BY position', id);
}

export function storedAliases(db: Database, id: number): string[] {
  return db.column('SELECT alias FROM aliases WHERE file = ? ORDER BY position', id);
}

export function aliasesAt(db: Database, path: string | null): string[] {
  return db.column('SELECT alias FROM files JOIN aliases ON file = id WHERE path = ? ORDER BY position', path);
}

export function pageRow(db: Database, id: number): PageRow {
  return db.row<PageRow>('SELECT slug, path, title, mtime FROM files WHERE id = ?', id) as PageRow;
}

export function inPathOrder(db: Database, ids: number[]): number[] {
  return db.column(
    'SELECT files.id FROM json_each(?) CROSS JOIN files ON files.id = value ORDER BY files.path',
    JSON.stringify(ids),
  );
}

/** By path. */
export function pagesWithin(db: Database, filter: PageFilter): number[] {
  const { sql, values } = pageCondition(filter);
  return db.column(`SELECT id FROM files WHERE ${sql} AND id IN (SELECT file FROM texts) ORDER BY path`, ...values);
}

/** The other files that link to a file, by its id, or to a placeholder, by its slug; each with its first such line. */
export function pagesLinkingTo(db: Database, target: number | string): [id: number, line: number][] {
  const condition = linksToCondition(target, true);
  return db.tuples(`SELECT source, min(line) FROM links WHERE ${condition} GROUP BY source`, target);
}

/** Each link from another file to a heading or block of a file or placeholder, in the order of their lines. */
export function anchoredLinksTo(db: Database, target: number | string): [id: number, line: number, anchor: string][] {
  const condition = `${linksToCondition(target, true)} AND anchor IS NOT NULL`;
  return db.tuples(`SELECT source, line, anchor FROM links WHERE ${condition} ORDER BY line`, target);
}

/** The paths of the files that are not pages, by id, in the order of the paths. */
export const attachmentPaths = derived(
  (db) => new Map(db.tuples<[number, string]>('SELECT id, path FROM files WHERE slug IS NULL ORDER BY +path')),
);

/** The path of every file, by id. */
export const filePaths = derived((db) => new Map(db.tuples<[number, string]>('SELECT id, path FROM files')));

/** Every page, by path. */
export function namedPages(db: Database): NamedPage[] {
  const pages = new Map<number, NamedPage>();
  for (const [id, slug, path, title, mtime] of db.tuples<[number, string, string, string, number | null]>(
    'SELECT id, slug, path, title, mtime FROM files WHERE slug IS NOT NULL ORDER BY path',
  )) {
    pages.set(id, { slug, path, title, mtime, aliases: [] });
  }
  for (const [id, alias] of db.tuples<[number, string]>('SELECT file, alias FROM aliases')) {
    pages.get(id)?.aliases.push(alias);
  }
  return [...pages.values()];
}

/** One text that changes when a page comes or goes, or gets another path, title or alias. */
export function namesDigest(db: Database): string {
  const sql = `SELECT json_array(
    (SELECT json_group_array(id || '/' || path || '/' || title) FROM files WHERE slug IS NOT NULL),
    (SELECT json_group_array(file || '/' || alias) FROM aliases))`;
  return db.value<string>(sql) ?? '';
}
