import { createRequire } from 'node:module';
import { fold, isPagePath, stemOf } from '../links/paths.js';
import type { Database } from '../store/database.js';
import { allPaths } from '../store/files.js';

/** The pages whose names are nearest to a ref that named none, best first. */
export function similarPaths(db: Database, ref: string, limit: number): string[] {
  const { distance } = createRequire(import.meta.url)('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const wanted = fold(stemOf(ref)).slice(0, 200);
  const tolerance = Math.ceil(wanted.length / 3);
  const cost = (name: string): number => Math.min(distance(wanted, name), name.includes(wanted) ? tolerance : Infinity);
  return allPaths(db)
    .filter(isPagePath)
    .map((path) => ({ path, cost: cost(fold(stemOf(path))) }))
    .filter((page) => page.cost <= tolerance)
    .sort((a, b) => a.cost - b.cost || a.path.length - b.path.length)
    .slice(0, limit)
    .map(({ path }) => path);
}
