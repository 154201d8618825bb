import type { Resolver } from '../links/resolver.js';
import { nameKey } from '../links/slug.js';
import { hasReferences } from '../references/kinds.js';
import { type NewContents, removeContents, storeContents } from '../store/contents.js';
import type { Database } from '../store/database.js';
import { changeFiles, fileAt, type FileRow, setRead, setStamp, setUnread } from '../store/files.js';
import { hasLinks, type LinksOfFile, linksOpenToAliases, linksWithKey, relink, storeLinks } from '../store/links.js';
import { bumpRevision } from '../store/meta.js';
import { type Problem, problemsAt, replaceProblems } from '../store/problems.js';
import { hasText } from '../store/related.js';
import { storedAliases } from '../store/search-pages.js';
import { batchesOf } from './read-batches.js';
import { type PageRead, type PageUpdate, withoutText } from './read-page.js';
import type { Tally } from './tally.js';

export function warningOf({ path, line, message }: Problem): Tally['warnings'][number] {
  return { path, message: line === null ? message : `Line ${line}: ${message}` };
}

/** `size` is that of the old text, which is read back to remove its terms. */
type PendingUpdate = PageUpdate & NewContents & LinksOfFile & Pick<FileRow, 'size'>;

/** Store → resolve, within one transaction. Pages are written at `finish`, which leaves every link as a fresh index would have it. */
export class IndexBatch {
  readonly #db: Database;
  /** Name keys of the files, and of the aliases, that came or went. */
  readonly #fileKeys = new Set<string>();
  readonly #aliasKeys = new Set<string>();
  readonly #updates: PendingUpdate[] = [];
  readonly #touched: string[] = [];

  constructor(
    db: Database,
    private readonly resolver: Resolver,
    private readonly tally: Tally,
  ) {
    this.#db = db;
  }

  /** Gives the rows of the added files. */
  changeFiles(added: string[], removedPaths: string[]): FileRow[] {
    const removed = removedPaths.flatMap((path) => fileAt(this.#db, path) ?? []);
    for (const row of removed) this.empty(row);
    if (added.length + removed.length === 0) return [];
    const { attachments } = this.tally;
    for (const { path, slug, hash } of removed)
      if (slug === null && !hasReferences(path)) attachments.deleted.push({ path, slug, hash });
    for (const path of added) if (!hasReferences(path)) attachments.created.push({ path, hash: null });
    for (const path of removedPaths) this.#fileKeys.add(nameKey(path));
    // With no link stored, a new file has none to capture, so its key need not be worked out.
    if (hasLinks(this.#db)) for (const path of added) this.#fileKeys.add(nameKey(path));
    else if (added.length > 0) this.resolver.forgetAll();
    for (const path of added.concat(removedPaths)) this.#touched.push(path);
    return changeFiles(this.#db, added, removed);
  }

  /** Takes out all but the name of a file that is gone. */
  empty(row: FileRow): void {
    if (row.size === null && (row.slug !== null || !hasText(this.#db, row.id))) return;
    this.#swapAliases(storedAliases(this.#db, row.id), []);
    removeContents(this.#db, row.id);
    setUnread(this.#db, row.id);
    this.#setProblems(row.path, () => []);
    if (hasReferences(row.path))
      (row.slug === null ? this.tally.attachments : this.tally).deleted.push({
        path: row.path,
        slug: row.slug,
        hash: row.hash,
      });
    this.#touched.push(row.path);
  }

  /** `row` is the page's as it was before this run. */
  store(page: PageRead, row: FileRow): void {
    if (page.outcome === 'gone') return void this.changeFiles([], [page.path]);
    if (page.outcome === 'read') {
      const stillLeftOut =
        page.hash === null && row.hash === null && row.size === page.stamp.size && row.mtime === page.stamp.mtime;
      if (stillLeftOut) setStamp(this.#db, row.id, page.stamp);
      else this.#replace(row, page);
      if (row.size !== null || page.problems.length > 0) this.#setProblems(page.path, () => page.problems);
      return;
    }
    if (row.size === null) this.#replace(row, withoutText(page.path, page.stamp));
    else setStamp(this.#db, row.id, page.stamp);
    const failure = page.outcome === 'unreadable' ? [page.problem] : [];
    this.#setProblems(page.path, (before) => [...before.filter(({ kind }) => kind !== 'unreadable'), ...failure]);
  }

  finish(): void {
    if (this.#touched.length === 0) return;
    const db = this.#db;
    const { resolver } = this;
    for (const updates of batchesOf(this.#updates)) storeContents(db, updates, resolver);
    for (const { id, stamp, hash, contents } of this.#updates) setRead(db, id, stamp, hash, contents.title);
    for (const key of this.#fileKeys) resolver.forget(key);
    for (const key of this.#aliasKeys) resolver.forgetAliases(key);
    for (const key of this.#fileKeys) relink(db, resolver, linksWithKey(db, key));
    if (this.#aliasKeys.size > 0) relink(db, resolver, linksOpenToAliases(db, [...this.#aliasKeys]));
    storeLinks(db, resolver, this.#updates);
    bumpRevision(db, this.#touched);
  }

  #replace(row: FileRow, { stamp, hash, text, contents, search }: PageUpdate): void {
    const isNew = row.size === null;
    this.#swapAliases(isNew ? [] : storedAliases(this.#db, row.id), contents.aliases);
    this.#updates.push({
      id: row.id,
      size: row.size,
      isNew,
      stamp,
      hash,
      text,
      contents,
      search,
      source: row,
      links: contents.links,
    });
    this.#touched.push(row.path);
    (row.slug === null ? this.tally.attachments : this.tally)[isNew ? 'created' : 'updated'].push({
      path: row.path,
      hash,
    });
  }

  #swapAliases(before: string[], after: string[]): void {
    if (before.length === after.length && after.every((alias, i) => alias === before[i])) return;
    for (const alias of before.concat(after)) this.#aliasKeys.add(this.resolver.keyOf(alias));
  }

  #setProblems(path: string, next: (before: Problem[]) => Problem[]): void {
    const before = problemsAt(this.#db, path).filter(({ kind }) => kind !== 'symlink' && kind !== 'unlisted');
    this.tally.warnings.push(...replaceProblems(this.#db, before, next(before)).map(warningOf));
  }
}
