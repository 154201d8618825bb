import type { SearchFields } from '../search/fields.js';
import type { Database } from './database.js';

export const TEXT_INDEX_SCHEMA = `
CREATE VIRTUAL TABLE search USING fts5(names, labels, body, content='', contentless_delete=1);
`;

export function addText(db: Database, fileId: number, { names, labels, body }: SearchFields): void {
  db.run('INSERT INTO search (rowid, names, labels, body) VALUES (?, ?, ?, ?)', fileId, names, labels, body);
}

/** Only for a page that was added, and before its rows in other tables change. */
export function removeText(db: Database, fileId: number): void {
  db.run('DELETE FROM search WHERE rowid = ?', fileId);
}

/** Ends each write transaction. */
export function finishTextBatch(db: Database): void {
  db.run("INSERT INTO search (search) VALUES ('flush')");
}
