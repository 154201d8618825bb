import { renameSync } from 'node:fs';
import { library } from '../../base/libraries.js';
import { pacer } from '../../base/pacer.js';
import type { Upload } from '../../files/upload.js';
import type { Action } from '../../store/history/outline.js';
import type { Vault } from '../../vault/vault.js';
import { describeAction, type Disk, stagedName } from './actions.js';
import { attempt } from './attempt.js';
import { prepareWrite, type Write } from './writes.js';

/** The file system flushes writes that arrive together in one go. */
const STAGED_AT_ONCE = 32;
/** With fewer, starting a thread costs more than it saves. */
const WRITES_WORTH_A_THREAD = 200;

export interface DiskChange {
  actions: Action[];
  uploads: Map<Action, Upload>;
  writes: Write[];
}

export interface StageJob extends Pick<Vault, 'root' | 'machineFolder'> {
  writes: Write[];
}

/** The next files are written while earlier ones are flushed. After a failure no more are begun. */
export async function stageWrites(disk: Disk, writes: Write[], journaled: Promise<unknown>): Promise<void> {
  const waiting: (() => Promise<void>)[] = [];
  const pause = pacer();
  for (const write of writes) {
    const doing = `write ${write.from ?? write.path}`;
    const stageIt = await attempt(doing, () => prepareWrite(disk, write));
    waiting.push(() => attempt(doing, stageIt));
    await pause();
  }
  await journaled;
  waiting.reverse();
  const lanes = Array.from({ length: Math.min(writes.length, STAGED_AT_ONCE) }, async () => {
    try {
      for (let next = waiting.pop(); next; next = waiting.pop()) await next();
    } finally {
      waiting.length = 0;
    }
  });
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
}

/** Says whether it worked. The thread has ended by then. */
function stageOnThread({ root, machineFolder }: Vault, writes: Write[], journaled: Promise<unknown>): Promise<boolean> {
  const workerData: StageJob = { root, machineFolder, writes: writes.map((write) => ({ ...write, before: null })) };
  return new Promise<boolean>((resolve) => {
    const { Worker } = library('node:worker_threads');
    const thread = new Worker(new URL('./stage-worker.js', import.meta.url), { workerData, execArgv: [] })
      .on('error', () => undefined)
      .on('exit', (code) => resolve(code === 0));
    journaled.then(
      () => thread.postMessage('journaled'),
      () => thread.terminate(),
    );
  }).catch(() => false);
}

/**
 * The files get all the space that they need here, before any of them changes. Many are staged on a thread, while this
 * one journals and indexes them. If that fails, or no thread can run, this one starts over, and so meets and names the
 * cause.
 */
export async function stageAll(
  vault: Vault,
  { actions, uploads, writes }: DiskChange,
  journaled: Promise<unknown>,
): Promise<void> {
  const usesThread = writes.length >= WRITES_WORTH_A_THREAD;
  const isStaged = usesThread && (await stageOnThread(vault, writes, journaled));
  await journaled;
  if (!isStaged) {
    if (usesThread) await attempt('record the change', () => vault.staging.reset());
    await stageWrites(vault, writes, journaled);
  }
  for (const [action, { file }] of uploads)
    await attempt(describeAction(action), () =>
      renameSync(file, vault.staging.at(stagedName(actions.indexOf(action)))),
    );
}
