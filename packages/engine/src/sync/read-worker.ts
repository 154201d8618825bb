import { parentPort } from 'node:worker_threads';
import { type ReadJob, readPages } from './read-page.js';

parentPort?.on('message', (job: ReadJob) => parentPort?.postMessage(readPages(job)));
