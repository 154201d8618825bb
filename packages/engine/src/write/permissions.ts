import { LoreError } from '../errors.js';
import { globTest } from '../files/globs.js';
import { tooLarge } from '../files/read.js';
import { SETTINGS_PATH } from '../files/settings.js';
import type { Vault } from '../vault/vault.js';
import { isInTrash, type Plan, type PlannedWrite, touchedFiles } from './plan.js';

export function checkNotReadOnly(vault: Vault): void {
  if (vault.readOnly)
    throw new LoreError('READ_ONLY', 'The vault is open read-only. Open it for writing to change it.');
}

/** Broken settings may be hiding a limit on writes, so none is allowed. */
export function checkSettingsAreSound({ settingsFile: { problem } }: Vault): void {
  if (problem) throw new LoreError('INVALID_INPUT', `Nothing is written until ${SETTINGS_PATH} is mended: ${problem}`);
}

function onlyAppends({ before, after }: PlannedWrite): boolean {
  return after !== null && (before === null || before.equals(after.subarray(0, before.length)));
}

/** Refuses a plan that the settings forbid for any file, a page whose links it would rewrite included. */
export function checkAllowed(vault: Vault, plan: Plan): void {
  const { writable, appendOnly, maxPageBytes } = vault.settings;
  const moved = new Set(touchedFiles({ move: plan.move, writes: [] }));
  const why = (path: string): string => (plan.move && !moved.has(path) ? ', and its links would have to change' : '');

  const isWritable = globTest(writable);
  const barred = touchedFiles(plan).find((path) => !isInTrash(path) && !isWritable(path));
  if (barred !== undefined) {
    throw new LoreError(
      'READ_ONLY',
      `${barred} is not writable${why(barred)}. The setting writable allows ${writable.join(', ') || 'nothing'}.`,
    );
  }

  const isAppendOnly = globTest(appendOnly);
  const altered = [...(plan.move?.files ?? []), ...plan.writes.filter((write) => !onlyAppends(write))];
  const guarded = altered.find(({ path }) => !isInTrash(path) && isAppendOnly(path));
  if (guarded) {
    throw new LoreError(
      'READ_ONLY',
      `${guarded.path} can only be added to at its end${why(guarded.path)}. See the setting appendOnly.`,
    );
  }

  for (const { path, after } of plan.writes)
    if (after && after.length > maxPageBytes) throw tooLarge(path, after.length, maxPageBytes);
}
