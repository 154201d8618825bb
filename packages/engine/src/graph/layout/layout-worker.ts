import { parentPort, workerData } from 'node:worker_threads';
import { arrange, type LayoutJob } from './arrange.js';

for (const step of arrange(workerData as LayoutJob)) parentPort?.postMessage(step);
