import { LoreError } from '../base/errors.js';
import { absoluteWithin, LORE_FOLDER } from '../files/safe-path.js';
import { abandonedUploads, removeAbandonedUploads } from '../files/upload.js';
import type { ChangeRow, History } from '../store/history/history.js';
import { type Outline, pathsIn } from '../store/history/outline.js';
import { applySurvey } from '../sync/apply-survey.js';
import { surveyFiles } from '../sync/survey.js';
import type { Warning } from '../types/vault.js';
import type { Vault } from '../vault/vault.js';
import type { InterruptedChange } from './disk/finish.js';
import type { Write } from './disk/writes.js';
import { checkedOutline, damagedRecord } from './stored-outline.js';

/** An outline's writes, with the bytes that `bytesOf` has for each hash. */
export function writesOf({ files, inPlace }: Outline, bytesOf: (hash: string) => Buffer | null): Write[] {
  const bytes = (hash: string | null): Buffer => {
    const found = hash === null ? null : bytesOf(hash);
    if (!found) throw damagedRecord();
    return found;
  };
  return files
    .filter(({ written }) => written)
    .map(({ from, to, before, after }, position) => ({
      position,
      from,
      path: to ?? '',
      before: from === null ? null : bytes(before),
      after: bytes(after),
      inPlace: inPlace && from !== null,
    }));
}

export async function interruptedChange(
  vault: Vault,
  { actions }: Outline,
  writes: Write[],
): Promise<InterruptedChange> {
  const { InterruptedChange } = await import('./disk/finish.js');
  return new InterruptedChange(vault, actions, writes);
}

/** Does what is left of a journaled change, around any edits made since. Gives a warning for each part that it cannot do. */
export async function finishChange(vault: Vault, change: InterruptedChange, outline: Outline): Promise<Warning[]> {
  vault.staging.ensure();
  await change.finish();
  vault.reloadSettings(true);
  await applySurvey(vault, surveyFiles(vault, pathsIn(outline.files)));
  return change.warnings;
}

async function recoverChange(vault: Vault, history: History, row: ChangeRow): Promise<void> {
  const outline = checkedOutline(vault.root, row);
  const change = await interruptedChange(
    vault,
    outline,
    writesOf(outline, (hash) => history.bytes(hash)),
  );
  change.removeTemporaryFiles();
  if (!change.hasBegun) {
    change.drop();
    history.drop(row.sequence);
    const message = `An interrupted change was dropped, and the files left as they are: ${row.summary}.`;
    return void vault.notices.push({ path: '', message });
  }
  const warnings = await finishChange(vault, change, outline);
  history.finish(row.sequence, { undoes: row.undoes, outline }, vault.settings);
  vault.notices.push({ path: '', message: `An interrupted change was completed: ${row.summary}.` }, ...warnings);
}

function unlessNewer<Result>(work: () => Result, otherwise: Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof LoreError && error.code === 'READ_ONLY') return otherwise;
    throw error;
  }
}

/** Whether `recover` has work to do. What a newer release began is that release's to end. */
export function needsRecovery(vault: Vault): boolean {
  const { history, staging } = vault;
  const isAnyPending = (): boolean => (history.existing()?.pending().length ?? 0) > 0;
  return (
    !vault.readOnly &&
    unlessNewer(
      () => history.hasFirstFormat || isAnyPending() || staging.names().length + abandonedUploads(vault).length > 0,
      false,
    )
  );
}

function migrate(vault: Vault): void {
  vault.staging.takeOver(absoluteWithin(vault.root, `${LORE_FOLDER}/staging`));
  const path = vault.history.migrate();
  if (path !== null)
    vault.notices.push({ path, message: 'The undo history was damaged and is kept here. A new one has begun.' });
}

/**
 * Ends what a killed process left: a change that has touched a file is finished, and any other is dropped.
 * The caller holds the write lock, so no pending change belongs to a living process.
 */
export async function recover(vault: Vault): Promise<void> {
  if (!needsRecovery(vault)) return;
  if (vault.history.hasFirstFormat) migrate(vault);
  for (const row of vault.history.existing()?.pending() ?? []) {
    const history = vault.history.writable();
    try {
      await recoverChange(vault, history, row);
    } catch (error) {
      if (!(error instanceof LoreError) || !error.code.startsWith('INVALID_')) throw error;
      history.drop(row.sequence);
      vault.notices.push({ path: '', message: `An interrupted change was dropped unfinished. ${error.message}` });
    }
  }
  await vault.staging.reset();
  removeAbandonedUploads(vault);
}
