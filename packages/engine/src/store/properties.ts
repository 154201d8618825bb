import type { Database } from './database.js';

export const PROPERTIES_SCHEMA = `
-- One row for each page that has Dataview's inline fields.
CREATE TABLE inline_fields (
  file INTEGER PRIMARY KEY REFERENCES files ON DELETE CASCADE,
  fields TEXT NOT NULL  -- JSON, like frontmatter
) STRICT;`;

export function addInlineFields(db: Database, file: number, json: string | null): void {
  if (json !== null) db.run('INSERT INTO inline_fields VALUES (?, ?)', file, json);
}

export function removeInlineFields(db: Database, file: number): void {
  db.run('DELETE FROM inline_fields WHERE file = ?', file);
}

/** An attachment has nothing after its path. */
export type QueryFileRow = [id: number, path: string, frontmatter: string | null, inline: string | null];

const SELECT_FILES = `SELECT id, path, frontmatter, fields FROM files
  LEFT JOIN texts ON texts.file = id AND slug IS NOT NULL
  LEFT JOIN inline_fields ON inline_fields.file = id`;

/** The next files by path. */
export function filesWithProperties(db: Database, after: string, limit: number): QueryFileRow[] {
  return db.tuples(`${SELECT_FILES} WHERE path > ? ORDER BY path LIMIT ?`, after, BigInt(limit));
}

export function fileWithProperties(db: Database, path: string): QueryFileRow | undefined {
  return db.tuples<QueryFileRow>(`${SELECT_FILES} WHERE path = ?`, path)[0];
}

/** The size and time of every file that the index has them for. */
export function fileStamps(db: Database): [id: number, size: number, mtime: number][] {
  return JSON.parse(
    db.value<string>('SELECT json_group_array(json_array(id, size, mtime)) FROM files WHERE size IS NOT NULL') ?? '[]',
  ) as [number, number, number][];
}

export function tagsIn(db: Database, file: number): string[] {
  return db.column('SELECT tag FROM tags WHERE file = ? ORDER BY position', file);
}

/** The pages with a tag, given in its folded form, or with one nested under it. */
export function filesTagged(db: Database, key: string): number[] {
  const sql = 'SELECT file FROM tags WHERE tag_key = ? OR (tag_key > ? AND tag_key < ?)';
  return db.column(sql, key, `${key}/`, `${key}0`);
}

export function linksIn(db: Database, source: number): [target: string, anchor: string | null, file: number | null][] {
  return db.tuples('SELECT target, anchor, file FROM links WHERE source = ? ORDER BY position', source);
}

/** The other pages that link to a file, by path. */
export function pagesLinkingTo(db: Database, file: number): number[] {
  return db.column(
    `SELECT id FROM files WHERE slug IS NOT NULL
     AND id IN (SELECT source FROM links WHERE file = ? AND source <> file) ORDER BY path`,
    file,
  );
}

/** A page's text, unless it cannot have an embed. */
export function textWithEmbeds(db: Database, file: number): string | undefined {
  return db.value("SELECT text FROM texts WHERE file = ? AND instr(text, '![')", file);
}
