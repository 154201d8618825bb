import type { Vault } from '../vault/vault.js';
import { commit, type Outcome, type Plan } from '../write/commit.js';
import { Draft } from '../write/draft/draft.js';
import { mayBreakLinks } from '../write/links/may-break-links.js';
import type { Limits } from '../write/permissions.js';
import { type AppState, callerOf } from './app-state.js';
import { catchUpLocked } from './catch-up.js';
import { changeVault } from './use-vault.js';

export interface Mutation<Planned extends Plan, Result> {
  /**
   * Take in outside edits first, which anything that follows links needs. It costs a walk of the vault. Without it,
   * `plan` must not update the draft's index: the walk still follows if the draft may break a link.
   */
  catchUp: boolean;
  /** In place of those in the settings. */
  limits?: Limits;
  /** Runs under the write lock, and changes the draft. */
  plan(draft: Draft): Planned | Promise<Planned>;
  /** Makes the result, outside the lock. */
  describe(planned: Planned, outcome: Outcome, vault: Vault): Result | Promise<Result>;
}

/** The way in for every change to a vault's files: lock → draft → commit → describe. */
export function changeFiles<Planned extends Plan, Result>(
  state: AppState,
  mutation: Mutation<Planned, Result>,
): Promise<Result> {
  const change = async (vault: Vault): Promise<[Planned, Outcome]> => {
    if (mutation.catchUp) await catchUpLocked(vault);
    const draft = new Draft(vault, callerOf(state), mutation.limits);
    try {
      const planned = await mutation.plan(draft);
      if (!mutation.catchUp && mayBreakLinks(draft)) await catchUpLocked(vault);
      return [planned, await commit(draft, planned)];
    } finally {
      draft.close();
    }
  };
  return changeVault(state, change, (vault, [planned, outcome]) => mutation.describe(planned, outcome, vault));
}
