import { mapped } from '../base/mapped.js';
import { fold } from '../base/paths.js';
import type { Resolver } from '../links/resolver.js';
import type { UnclosedBlock } from '../markdown/note.js';
import type { SearchFields } from '../words/fields.js';
import type { Database } from './database.js';
import { type LinkRecord, removeLinks } from './links.js';
import { addInlineFields, removeInlineFields } from './properties.js';
import { addQueryReferences, type QueryRecord, removeQueryReferences } from './queries.js';
import { addTasks, type TaskRecord } from './tasks.js';
import { changeTexts, storedFields, storedSource } from './text-index.js';

/** What the index derives from one page's text. */
export interface PageContents {
  title: string;
  bodyStart: number;
  /** These three are JSON, as the schema describes. */
  frontmatter: string;
  headings: string;
  blockIds: string;
  /** JSON; `null` for a page that has none. */
  inlineFields: string | null;
  aliases: string[];
  tags: string[];
  tasks: TaskRecord[];
  links: LinkRecord[];
  queries: QueryRecord[];
  unclosed: UnclosedBlock[];
}

/** A page's new text, and all that is derived from it. With `isNew`, nothing of it is stored yet. */
export interface NewContents {
  id: number;
  isNew: boolean;
  text: string | Uint8Array;
  contents: PageContents;
  search: SearchFields;
}

function removeRows(db: Database, id: number): void {
  removeInlineFields(db, id);
  db.run('DELETE FROM texts WHERE file = ?', id);
  db.run('DELETE FROM tasks WHERE file = ?', id);
  db.run('DELETE FROM open_blocks WHERE file = ?', id);
  removeQueryReferences(db, id);
}

const LISTS = {
  aliases: {
    remove: 'DELETE FROM aliases WHERE file = ? AND position = ?',
    add: 'INSERT INTO aliases VALUES (?, ?, ?, ?)',
  },
  tags: { remove: 'DELETE FROM tags WHERE file = ? AND position = ?', add: 'INSERT INTO tags VALUES (?, ?, ?, ?)' },
};

/** Writes only the items that differ. */
function changeList(
  db: Database,
  { remove, add }: (typeof LISTS)['tags'],
  id: number,
  [before = [], after]: [string[] | undefined, string[]],
  keyOf: (item: string) => string,
): void {
  for (let i = 0; i < before.length || i < after.length; i++) {
    const item = after[i];
    if (item === before[i]) continue;
    if (i < before.length) db.run(remove, id, i);
    if (item !== undefined) db.run(add, id, i, item, keyOf(item));
  }
}

/** Clears a page that has been looked at. */
export function removeContents(db: Database, id: number): void {
  changeTexts(db, [{ id, before: storedFields(db, id), after: null }]);
  db.run('DELETE FROM aliases WHERE file = ?', id);
  db.run('DELETE FROM tags WHERE file = ?', id);
  removeRows(db, id);
  removeLinks(db, id);
}

function addRows(db: Database, { id, text, contents }: NewContents): void {
  const { bodyStart, frontmatter, headings, blockIds } = contents;
  db.run(
    'INSERT INTO texts VALUES (?, ?, ?, ?, ?, CAST(? AS TEXT))',
    id,
    bodyStart,
    frontmatter,
    headings,
    blockIds,
    text,
  );
  addInlineFields(db, id, contents.inlineFields);
  for (const { line, kind } of contents.unclosed)
    db.run('INSERT OR IGNORE INTO open_blocks VALUES (?, ?, ?)', id, line, kind);
  addQueryReferences(db, id, contents.queries);
  addTasks(db, id, contents.tasks);
}

/**
 * Stores all but the links, which wait until every alias in the batch is known. `files` must still have the old titles.
 * It goes table by table, which is faster than page by page.
 */
export function storeContents(db: Database, pages: NewContents[], resolver: Resolver): void {
  const olds = mapped(pages, ({ id, isNew }) => (isNew ? null : storedSource(db, id)));
  changeTexts(
    db,
    mapped(pages, ({ id, search }, i) => {
      const old = olds[i];
      return { id, before: old ? storedFields(db, id, old) : null, after: search };
    }),
  );
  for (const { id, isNew } of pages) if (!isNew) removeRows(db, id);
  for (const page of pages) addRows(db, page);
  const keyOf = (alias: string): string => resolver.keyOf(alias);
  pages.forEach(({ id, contents }, i) => {
    changeList(db, LISTS.aliases, id, [olds[i]?.aliases, contents.aliases], keyOf);
    changeList(db, LISTS.tags, id, [olds[i]?.tags, contents.tags], fold);
  });
}
