import { nameKey } from '../links/slug.js';
import { addContents, aliasesOf, type PageContents, removeContents } from '../store/contents.js';
import type { Database } from '../store/database.js';
import { changeFiles, fileAt, type FileRow, setStamp } from '../store/files.js';
import { insertLinks, type LinkRecord, linksOpenToAlias, linksWithKey, relink } from '../store/links.js';
import { bumpRevision } from '../store/meta.js';
import { type Problem, problemsAt, replaceProblems } from '../store/problems.js';
import type { Vault } from '../vault/vault.js';
import { contentsOf, type PageRead } from './read-page.js';
import type { Tally } from './tally.js';

export function warningOf({ path, line, message }: Problem): Tally['warnings'][number] {
  return { path, message: line === null ? message : `Line ${line}: ${message}` };
}

/** Store → resolve, within one transaction. After `finish`, every link in the index is as a fresh index would have it. */
export class IndexBatch {
  readonly #db: Database;
  /** Name keys of the files, and of the aliases, that came or went. */
  readonly #fileKeys = new Set<string>();
  readonly #aliasKeys = new Set<string>();
  readonly #newLinks: [FileRow, LinkRecord[]][] = [];
  #changed = false;

  constructor(
    private readonly vault: Vault,
    private readonly tally: Tally,
  ) {
    this.#db = vault.index;
  }

  changeFiles(added: string[], removedPaths: string[]): void {
    const removed = removedPaths.flatMap((path) => fileAt(this.#db, path) ?? []);
    for (const row of removed) {
      if (row.slug === null || row.size === null) continue;
      this.#swapAliases(aliasesOf(this.#db, row.id), []);
      removeContents(this.#db, row.id);
      this.#setProblems(row.path, () => []);
      this.tally.deleted.push({ path: row.path, slug: row.slug, hash: row.hash });
    }
    changeFiles(this.#db, added, removed);
    for (const path of [...added, ...removedPaths]) this.#fileKeys.add(nameKey(path));
    this.#changed ||= added.length + removed.length > 0;
  }

  store(page: PageRead): void {
    const row = fileAt(this.#db, page.path);
    if (!row) return;
    if (page.outcome === 'gone') return this.changeFiles([], [page.path]);
    setStamp(this.#db, row.id, page.stamp);

    if (page.outcome === 'read') {
      const stillLeftOut =
        page.hash === null && row.hash === null && row.size === page.stamp.size && row.mtime === page.stamp.mtime;
      if (!stillLeftOut) this.#replace(row, page.hash, page.contents);
      if (row.size !== null || page.problems.length > 0) this.#setProblems(page.path, () => page.problems);
      return;
    }
    if (row.size === null) this.#replace(row, null, contentsOf(page.path, ''));
    const failure = page.outcome === 'unreadable' ? [page.problem] : [];
    this.#setProblems(page.path, (before) => [...before.filter(({ kind }) => kind !== 'unreadable'), ...failure]);
  }

  finish(): void {
    if (!this.#changed) return;
    const db = this.#db;
    const resolver = this.vault.resolver();
    for (const key of this.#fileKeys) relink(db, resolver, linksWithKey(db, key));
    for (const key of this.#aliasKeys) if (!this.#fileKeys.has(key)) relink(db, resolver, linksOpenToAlias(db, key));
    for (const [source, links] of this.#newLinks) insertLinks(db, resolver, source, links);
    bumpRevision(db);
  }

  #replace(row: FileRow, hash: string | null, contents: PageContents): void {
    const isNew = row.size === null;
    this.#swapAliases(isNew ? [] : aliasesOf(this.#db, row.id), contents.aliases);
    if (!isNew) removeContents(this.#db, row.id);
    addContents(this.#db, row.id, hash, contents);
    this.#newLinks.push([row, contents.links]);
    if (isNew) this.tally.created.push({ path: row.path, hash });
    else this.tally.updated.push(row.path);
    this.#changed = true;
  }

  #swapAliases(before: string[], after: string[]): void {
    if (before.length === after.length && before.every((alias, i) => alias === after[i])) return;
    for (const alias of [...before, ...after]) this.#aliasKeys.add(nameKey(alias));
  }

  #setProblems(path: string, next: (before: Problem[]) => Problem[]): void {
    const before = problemsAt(this.#db, path).filter(({ kind }) => kind !== 'symlink' && kind !== 'unlisted');
    this.tally.warnings.push(...replaceProblems(this.#db, before, next(before)).map(warningOf));
  }
}
