import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { type PageRead, type ReadJob, readPages, type ReadRequest } from './read-page.js';

/** A batch is one transaction, so these bound both memory and the time for which the event loop is held. */
const BATCH_FILES = 400;
const BATCH_BYTES = 1_000_000;
/** With fewer batches, starting a thread costs more than it saves. */
const BATCHES_WORTH_A_THREAD = 3;
const BATCHES_AHEAD = 3;

function inBatches(requests: ReadRequest[]): ReadRequest[][] {
  const batches: ReadRequest[][] = [];
  let batch: ReadRequest[] = [];
  let bytes = 0;
  for (const request of requests) {
    if (batch.length === 0 || batch.length >= BATCH_FILES || bytes + request.size > BATCH_BYTES) {
      batches.push((batch = []));
      bytes = 0;
    }
    batch.push(request);
    bytes += request.size;
  }
  return batches;
}

/** Reads on a worker thread. Where none can run, as in a bundled app, every answer is `null`. */
class ReaderThread {
  #worker: Worker | null = null;
  readonly #waiting: ((pages: PageRead[] | null) => void)[] = [];

  constructor() {
    const giveUp = (): void => {
      this.#worker = null;
      for (const answer of this.#waiting.splice(0)) answer(null);
    };
    try {
      this.#worker = new Worker(new URL('./read-worker.js', import.meta.url), { execArgv: [] })
        .on('message', (pages: PageRead[]) => this.#waiting.shift()?.(pages))
        .on('error', giveUp)
        .on('exit', giveUp);
    } catch {
      giveUp();
    }
  }

  read(job: ReadJob): Promise<PageRead[] | null> {
    if (!this.#worker) return Promise.resolve(null);
    this.#worker.postMessage(job);
    return new Promise((answer) => this.#waiting.push(answer));
  }

  async stop(): Promise<void> {
    await this.#worker?.terminate();
  }
}

/** Reads pages in order, a batch at a time; many are read on a second thread while the caller stores the last. */
export async function* readInBatches({ root, maxBytes, requests }: ReadJob): AsyncGenerator<PageRead[]> {
  const jobs = inBatches(requests).map((batch) => ({ root, maxBytes, requests: batch }));
  const thread = jobs.length >= BATCHES_WORTH_A_THREAD ? new ReaderThread() : null;
  const underWay = jobs.slice(0, BATCHES_AHEAD).map((job) => thread?.read(job));
  try {
    for (const [i, job] of jobs.entries()) {
      if (i > 0) await nextTurn();
      const pages = (await underWay.shift()) ?? readPages(job);
      const later = jobs[i + BATCHES_AHEAD];
      if (later) underWay.push(thread?.read(later));
      yield pages;
    }
  } finally {
    await thread?.stop();
  }
}
