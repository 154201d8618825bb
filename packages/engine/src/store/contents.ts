import { fold } from '../base/paths.js';
import type { Resolver } from '../links/resolver.js';
import type { UnclosedBlock } from '../markdown/note.js';
import type { SearchFields } from '../words/fields.js';
import type { Database } from './database.js';
import { type LinkRecord, removeLinks } from './links.js';
import { addInlineFields, removeInlineFields } from './properties.js';
import { addQueryReferences, type QueryRecord, removeQueryReferences } from './queries.js';
import { addTasks, type TaskRecord } from './tasks.js';
import { changeText, storedFields, storedSource } from './text-index.js';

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
  changeText(db, id, storedFields(db, id), null);
  db.run('DELETE FROM aliases WHERE file = ?', id);
  db.run('DELETE FROM tags WHERE file = ?', id);
  removeRows(db, id);
  removeLinks(db, id);
}

/** Stores all but the links, which wait until every alias in the batch is known. `files` must still have the old title. */
export function storeContents(
  db: Database,
  { id, isNew }: { id: number; isNew: boolean },
  text: string | Uint8Array,
  page: PageContents,
  resolver: Resolver,
): void {
  const old = isNew ? null : storedSource(db, id);
  changeText(db, id, old && storedFields(db, id, old), page.search);
  if (!isNew) removeRows(db, id);
  db.run(
    'INSERT INTO texts VALUES (?, ?, ?, ?, ?, CAST(? AS TEXT))',
    id,
    page.bodyStart,
    page.frontmatter,
    page.headings,
    page.blockIds,
    text,
  );
  changeList(db, LISTS.aliases, id, [old?.aliases, page.aliases], (alias) => resolver.keyOf(alias));
  changeList(db, LISTS.tags, id, [old?.tags, page.tags], fold);
  addInlineFields(db, id, page.inlineFields);
  for (const { line, kind } of page.unclosed)
    db.run('INSERT OR IGNORE INTO open_blocks VALUES (?, ?, ?)', id, line, kind);
  addQueryReferences(db, id, page.queries);
  addTasks(db, id, page.tasks);
}
