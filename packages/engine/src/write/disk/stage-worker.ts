import { once } from 'node:events';
import { library } from '../../base/libraries.js';
import { Staging } from '../../files/staging.js';
import { type StageJob, stageWrites } from './stage.js';

const { workerData, parentPort } = library('node:worker_threads');
const { root, machineFolder, writes } = workerData as StageJob;
await stageWrites({ root, staging: new Staging(root, machineFolder) }, writes, once(parentPort!, 'message'));
