import { renameSync } from 'node:fs';
import type { Upload } from '../../files/upload.js';
import type { Action } from '../../store/history/outline.js';
import type { Vault } from '../../vault/vault.js';
import { describeAction, stagedName } from './actions.js';
import { attempt } from './attempt.js';
import { prepareWrites, stageWrites } from './stage-writes.js';
import type { StagingThread } from './staging-thread.js';
import type { Write } from './writes.js';

export interface DiskChange {
  actions: Action[];
  uploads: Map<Action, Upload>;
  writes: Write[];
  thread: StagingThread;
}

/**
 * The files get all the space that they need here, before any of them changes. Many are staged on a thread. If that
 * fails, or no thread can run, this one starts over, and so meets and names the cause.
 */
export async function stageAll(
  vault: Vault,
  { actions, uploads, writes, thread }: DiskChange,
  journaled: Promise<unknown>,
): Promise<void> {
  const usesThread = thread.expect(writes.length);
  const isStaged = usesThread && (await thread.stage(vault, writes, journaled));
  await journaled;
  if (!isStaged) {
    if (usesThread) await attempt('record the change', () => vault.staging.reset());
    await stageWrites(await prepareWrites(vault, writes));
  }
  for (const [action, { file }] of uploads)
    await attempt(describeAction(action), () =>
      renameSync(file, vault.staging.at(stagedName(actions.indexOf(action)))),
    );
}
