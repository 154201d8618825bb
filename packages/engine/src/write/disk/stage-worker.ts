import { on } from 'node:events';
import { library } from '../../base/libraries.js';
import { Staging } from '../../files/staging.js';
import { prepareWrites, stageWrites } from './stage-writes.js';
import type { StageMessage } from './staging-thread.js';

const port = library('node:worker_threads').parentPort!;
const messages = on(port, 'message');
const nextMessage = async (): Promise<StageMessage> => ((await messages.next()).value as [StageMessage])[0];

async function stageJob(): Promise<boolean> {
  const job = await nextMessage();
  if (typeof job !== 'object') return false;
  const { root, machineFolder, writes } = job;
  const prepared = await prepareWrites({ root, staging: new Staging(root, machineFolder) }, writes);
  if ((await nextMessage()) !== 'journaled') return false;
  await stageWrites(prepared);
  return true;
}

// It always answers, and is then stopped. A module that `NODE_OPTIONS` preloads can keep it from ending by itself.
port.postMessage(await stageJob().catch(() => false));
