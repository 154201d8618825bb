import { findProblems } from '../check/find-problems.js';
import { checkChoice, checkOptions } from '../input.js';
import { readVault } from '../runtime/use-vault.js';
import type { AppState } from '../state.js';
import type { CheckOptions, Problem, ProblemKind } from '../types/check.js';
import { pageFilter } from '../vault/pages.js';

const KINDS = [
  'missing-page',
  'missing-attachment',
  'missing-anchor',
  'ambiguous-link',
  'slug-collision',
  'bad-frontmatter',
  'unreadable',
] as const;

/** An empty list, like none, asks for every kind. */
function checkKinds(kind: unknown): Set<ProblemKind> {
  const given: unknown[] = [kind ?? []].flat();
  return new Set(given.length === 0 ? KINDS : given.map((one) => checkChoice('kind', one ?? '', KINDS)));
}

/** Broken links, clashing names and files that cannot be read, by path and then line, each with its likely mend. */
export function checkVault(state: AppState, options?: CheckOptions): Promise<Problem[]> {
  return readVault(state, (vault) => {
    const given = checkOptions(options);
    return findProblems(vault, pageFilter({ folder: given.folder }).folder, checkKinds(given.kind));
  });
}
