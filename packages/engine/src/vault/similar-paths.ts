import { foldersInCommon, pageMatcher } from '../check/file-guesser.js';
import { fold, stemOf } from '../links/paths.js';
import { namedPages } from '../store/check.js';
import type { Database } from '../store/database.js';

/** The pages that a ref which named none may mean, best first: the check's good guesses, then partial names. */
export function similarPaths(db: Database, ref: string, limit: number): string[] {
  const pages = namedPages(db);
  const near = pageMatcher(pages, 'loose')
    .near(stemOf(ref))
    .map(({ item: { path }, cost }) => ({ path, cost, named: foldersInCommon(path, ref) }))
    .sort((a, b) => a.cost - b.cost || b.named - a.named);
  const partial = pages.filter(({ path }) => fold(stemOf(path)).includes(fold(stemOf(ref))));
  return [...new Set([...near, ...partial].map(({ path }) => path))].slice(0, limit);
}
