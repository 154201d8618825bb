import { parentPort } from 'node:worker_threads';
import { type ReadJob, readPages } from './read-page.js';

// Small buffers then share a few large blocks of memory, which cross to the main thread faster than thousands would.
Buffer.poolSize = 1 << 18;

parentPort?.on('message', (job: ReadJob) => parentPort?.postMessage(readPages(job)));
