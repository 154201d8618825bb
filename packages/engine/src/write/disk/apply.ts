import { allEnded } from '../../base/all-ended.js';
import { codeOf, LoreError, reasonOf } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { pacer } from '../../base/pacer.js';
import { folderOf, nameOf } from '../../base/paths.js';
import { folderNames } from '../../files/folder-names.js';
import type { Vault } from '../../vault/vault.js';
import { pathsOfAction } from '../stored-outline.js';
import { describeAction, flushFoldersOf, perform, type Reversal } from './actions.js';
import { attempt } from './attempt.js';
import { type DiskChange, stageAll } from './stage.js';
import { WaveCounter, wavesOf } from './waves.js';
import { placeWrite } from './writes.js';

async function performAll(vault: Vault, { actions, writes }: DiskChange, reversals: Reversal[]): Promise<void> {
  const pause = pacer();
  const waves = wavesOf(actions);
  const counter = new WaveCounter(vault.staging);
  const isCounted = waves.length > 1 || (writes.length > 0 && actions.some((action) => action.do !== 'makeFolder'));
  await attempt('record the change', () => counter.prepare());
  reversals.push(() => counter.remove());
  let position = 0;
  for (const [finished, wave] of waves.entries()) {
    for (const action of wave) {
      reversals.push(await attempt(describeAction(action), () => perform(vault, action, position++)));
      await pause();
    }
    // A wave must reach the disk before anything that builds on it.
    await flushFoldersOf(vault.root, wave.flatMap(pathsOfAction));
    if (!isCounted) continue;
    await attempt('record the change', () => counter.change(finished, finished + 1));
    reversals.push(() => counter.change(finished + 1, finished));
  }
}

/**
 * Stage → act → write, for a change that is going into the journal. `meanwhile` starts once it is there, and no file
 * changes until that has succeeded too. After a failure, `reversals` has the way back.
 */
export async function applyToDisk(
  vault: Vault,
  change: DiskChange,
  reversals: Reversal[],
  { journaled, meanwhile }: { journaled: Promise<unknown>; meanwhile: () => Promise<unknown> },
): Promise<void> {
  const pause = pacer();
  const paths = change.writes.map(({ path }) => path);
  const listings = [...groupBy(change.actions.length === 0 ? paths : [], folderOf)].map(([folder, inFolder]) =>
    folderNames(vault, folder).expect(inFolder.map(nameOf)),
  );
  await allEnded([stageAll(vault, change, journaled), journaled.then(meanwhile)]);
  await performAll(vault, change, reversals);
  for (const write of change.writes) {
    await attempt(`write ${write.path}`, () => placeWrite(vault, write, reversals));
    await pause();
  }
  for (const keepListing of listings) keepListing();
  await flushFoldersOf(vault.root, paths);
}

/**
 * Says whether it took all back. It stops at a file that another program has changed since it was written, as taking
 * back the rest could leave a moved text in no file. `finish` then makes the change whole.
 */
export async function rollBack(reversals: Reversal[], failure: unknown, finish: () => Promise<void>): Promise<boolean> {
  try {
    for (const reverse of reversals.toReversed()) await reverse();
    return true;
  } catch (cause) {
    if (codeOf(cause) === 'CONFLICT') {
      try {
        await finish();
        return false;
      } catch {
        // The journal still has the change.
      }
    }
    const first = reasonOf((failure as Error).cause ?? failure);
    const message = `A change stopped halfway (${first}) and could not be taken back (${reasonOf(cause)}). Lore finishes it when it next can.`;
    throw new LoreError('IO', message, { cause });
  }
}
