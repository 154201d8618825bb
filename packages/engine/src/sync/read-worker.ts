import { library } from '../libraries.js';
import { readBatch } from './read-batches.js';
import type { ReadJob } from './read-page.js';

// Small buffers then share a few large blocks of memory, which cross to the main thread faster than thousands would.
Buffer.poolSize = 1 << 18;

const { parentPort } = library('node:worker_threads');
let job: ReadJob | null = null;
let done = 0;

// The first message brings the job, and each asks for one more batch.
parentPort?.on('message', (first: ReadJob | null) => {
  job ??= first;
  const pages = job ? readBatch(job, done) : [];
  done += pages.length;
  parentPort.postMessage(pages);
});
