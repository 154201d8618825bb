import type { Database } from './database.js';

/** Terms in a row. With `prefix`, the last one only has to begin a term. */
export interface Phrase {
  terms: string[];
  prefix?: boolean;
}

/** A question to the text index. No list in it may be empty. */
export type TermQuery =
  Phrase | { inNames: Phrase } | { all: TermQuery[] } | { any: TermQuery[] } | { near: Phrase[]; within: number };

/** What an occurrence counts for in each column. */
export type ColumnWeights = [names: number, labels: number, body: number];

/** Sorts after every character, so it closes a range of words with one beginning. */
const LAST_CHARACTER = '\u{10ffff}';

/** Every term is quoted, so none is read as FTS5 syntax. */
export function expression(query: TermQuery): string {
  if ('all' in query) return `(${query.all.map(expression).join(' AND ')})`;
  if ('any' in query) return `(${query.any.map(expression).join(' OR ')})`;
  if ('inNames' in query) return `names : ${expression(query.inNames)}`;
  if ('near' in query) return `NEAR(${query.near.map(expression).join(' ')}, ${query.within})`;
  return `"${query.terms.join(' ').replaceAll('"', '""')}"${query.prefix ? '*' : ''}`;
}

export function pagesMatching(db: Database, query: TermQuery): number[] {
  return db.column('SELECT rowid FROM search WHERE search MATCH ?', expression(query));
}

export function isMatched(db: Database, query: TermQuery): boolean {
  return db.value('SELECT 1 FROM search WHERE search MATCH ? LIMIT 1', expression(query)) !== undefined;
}

/** The pages in the text index, as of the last commit. FTS5 keeps the number as the first varint of its averages record. */
export function countTexts(db: Database): number {
  let count = 0;
  for (const byte of db.value<Uint8Array>('SELECT block FROM search_data WHERE id = 1') ?? []) {
    count = count * 0x80 + (byte & 0x7f);
    if (byte < 0x80) break;
  }
  return count;
}

/** Whether over half of the pages match. FTS5's BM25 then gives a phrase no weight at all. */
export function isInMostPages(db: Database, phrase: Phrase): boolean {
  const sql = 'SELECT 1 FROM search WHERE search MATCH ? LIMIT 1 OFFSET ?';
  return db.value(sql, expression(phrase), countTexts(db) >> 1) !== undefined;
}

/** Each matching page, then its BM25 score under each set of weights. */
export function scorePages(db: Database, query: TermQuery, ...weights: ColumnWeights[]): [number, ...number[]][] {
  const scores = weights.map(() => '-bm25(search, ?, ?, ?)').join(', ');
  return db.tuples(`SELECT rowid, ${scores} FROM search WHERE search MATCH ?`, ...weights.flat(), expression(query));
}

/** The pages that have a name whose `wholeNameTerm` is one of these. */
export function pagesNamed(db: Database, names: string[]): number[] {
  if (names.length === 0) return [];
  const any = names.map((name) => ({ terms: [name] }));
  return db.column('SELECT rowid FROM spellings WHERE spellings MATCH ?', expression({ any }));
}

/** The vault's unstemmed words with this beginning and a length in this range, in code-point order. */
export function spellingsFrom(
  db: Database,
  beginning: string,
  shortest: number,
  longest: number,
): [word: string, pages: number][] {
  // Whole names begin with `#`, and so sort before every word.
  return db.tuples(
    'SELECT term, doc FROM spelling_terms WHERE term >= ? AND term < ? AND length(term) BETWEEN ? AND ?',
    beginning || 'a',
    beginning + LAST_CHARACTER,
    shortest,
    longest,
  );
}
