import { columnsOf, searchFields, type SearchFields, type SearchSource, spellingsOf } from '../words/fields.js';
import type { Database } from './database.js';
import { noteSpellings } from './known-spellings.js';
import { changeLinkTexts, LINK_TEXTS_SCHEMA, storedLinkTexts } from './link-texts.js';
import { ENGLISH_PAGE } from './search-terms.js';
import { storedAliases, storedFrontmatter, storedPage, storedTags } from './search-pages.js';

/**
 * Lore cuts and stems words itself, so FTS5 only splits at spaces. Neither table stores text. They do without
 * `contentless_delete`, which leaves a deleted row in the totals that BM25 reads, so that scores drift with each edit.
 * Large, seldom merged segments spare a first index from writing its terms twice.
 */
export const TEXT_INDEX_SCHEMA = `
CREATE VIRTUAL TABLE search USING fts5(names, labels, body, language, content='', tokenize="ascii tokenchars '+#'");
INSERT INTO search (search, rank) VALUES ('hashsize', 8000000), ('automerge', 8);

-- Unstemmed words, for completing and correcting a query, and whole names.
CREATE VIRTUAL TABLE spellings USING fts5(
  words, content='', detail=none, columnsize=0, tokenize="ascii tokenchars '+#'"
);
INSERT INTO spellings (spellings, rank) VALUES ('hashsize', 8000000), ('automerge', 8);
CREATE VIRTUAL TABLE spelling_terms USING fts5vocab(spellings, row);
${LINK_TEXTS_SCHEMA}

-- PDFs get their rows in texts and above after a sync, and not from it. A stamp is a file's size and times.
CREATE TABLE pdfs (
  file INTEGER PRIMARY KEY REFERENCES files ON DELETE CASCADE,
  read_stamp TEXT,     -- of the version whose text is stored
  awaited_stamp TEXT,  -- of a version that a search has waited for
  hash TEXT
) STRICT;
`;

export function storedSource(db: Database, id: number): SearchSource {
  const { path, title, text, bodyStart, headings } = storedPage(db, id);
  return {
    path,
    title,
    text,
    bodyStart,
    aliases: storedAliases(db, id),
    tags: storedTags(db, id),
    headings: headings.map((heading) => heading.text),
    frontmatter: storedFrontmatter(db, id),
  };
}

/** What the text index has for a page. Ask before its rows in other tables change, as the terms are worked out from them. */
export function storedFields(
  db: Database,
  fileId: number,
  source: SearchSource = storedSource(db, fileId),
): SearchFields {
  return { ...searchFields(source), linkTexts: storedLinkTexts(db, fileId) };
}

/** A page's terms. `before` is from `storedFields`; `null` stands for no text. */
export interface TextChange {
  id: number;
  before: SearchFields | null;
  after: SearchFields | null;
}

const ENGLISH = ENGLISH_PAGE.terms.join();

function writeTerms(db: Database, command: 'delete' | null, id: number, fields: SearchFields): void {
  const { names, labels, body } = columnsOf(fields);
  const sql = 'INSERT INTO search (search, rowid, names, labels, body, language) VALUES (?, ?, ?, ?, ?, ?)';
  db.run(sql, command, id, names, labels, body, fields.isEnglish ? ENGLISH : '');
}

function changeSpellings(db: Database, { id, before, after }: TextChange): void {
  const old = before && spellingsOf(before);
  const now = after && spellingsOf(after);
  if (old && now && Buffer.compare(old, now) === 0) return;
  if (old) db.run("INSERT INTO spellings (spellings, rowid, words) VALUES ('delete', ?, ?)", id, old);
  if (!now) return;
  db.run('INSERT INTO spellings (rowid, words) VALUES (?, ?)', id, now);
  noteSpellings(db, now);
}

/** Adds, replaces or removes pages' terms, one table at a time. */
export function changeTexts(db: Database, changes: TextChange[]): void {
  for (const { id, before, after } of changes) {
    if (before) writeTerms(db, 'delete', id, before);
    if (after) writeTerms(db, null, id, after);
  }
  for (const change of changes) changeSpellings(db, change);
  for (const { id, before, after } of changes) changeLinkTexts(db, id, before?.linkTexts ?? '', after?.linkTexts ?? '');
}

/** Has FTS5 write the terms that it holds in memory now, which shortens the commit. It does so at any savepoint. */
export function flushText(db: Database): void {
  db.driver.exec('SAVEPOINT terms; RELEASE terms');
}
