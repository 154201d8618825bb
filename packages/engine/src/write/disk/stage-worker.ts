import { once } from 'node:events';
import { library } from '../../base/libraries.js';
import { Staging } from '../../files/staging.js';
import { type StageJob, stageWrites } from './stage.js';

const thread = library('node:worker_threads');
const { root, machineFolder, writes } = thread.workerData as StageJob;
await stageWrites({ root, staging: new Staging(root, machineFolder) }, writes, once(thread.parentPort!, 'message'));
