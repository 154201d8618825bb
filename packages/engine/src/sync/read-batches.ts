import { Worker } from 'node:worker_threads';
import { type PageRead, type ReadJob, readPages, type ReadRequest } from './read-page.js';

/** A batch is stored without a pause, so these bound both memory and the time for which the event loop is held. */
const BATCH_FILES = 200;
const BATCH_BYTES = 500_000;
/** With fewer batches, starting a thread costs more than it saves. */
const BATCHES_WORTH_A_THREAD = 6;
export const PAGES_WORTH_A_THREAD = BATCHES_WORTH_A_THREAD * BATCH_FILES;
const BATCHES_AHEAD = 8;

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
export class ReaderThread {
  #started = false;
  #worker: Worker | null = null;
  readonly #waiting: ((pages: PageRead[] | null) => void)[] = [];

  /** Starting takes a tenth of a second, so it pays to call this as soon as there is known to be much to read. */
  start(): void {
    if (this.#started) return;
    this.#started = true;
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
    this.start();
    if (!this.#worker) return Promise.resolve(null);
    this.#worker.postMessage(job);
    return new Promise((answer) => this.#waiting.push(answer));
  }

  async stop(): Promise<void> {
    await this.#worker?.terminate();
  }
}

/** Reads pages in order, a batch at a time; many are read on a second thread while the caller stores the last. */
export class BatchReader {
  /** At most one batch. */
  readonly isSmall: boolean;
  readonly #jobs: ReadJob[];
  readonly #thread: ReaderThread | null;
  readonly #underWay: (Promise<PageRead[] | null> | undefined)[];

  constructor({ root, maxBytes, requests }: ReadJob, thread: ReaderThread = new ReaderThread()) {
    this.#jobs = inBatches(requests).map((batch) => ({ root, maxBytes, requests: batch }));
    this.isSmall = this.#jobs.length <= 1;
    this.#thread = this.#jobs.length >= BATCHES_WORTH_A_THREAD ? thread : null;
    this.#underWay = this.#jobs.slice(0, BATCHES_AHEAD).map((job) => this.#thread?.read(job));
  }

  async next(): Promise<PageRead[]> {
    const later = this.#jobs[BATCHES_AHEAD];
    if (later) this.#underWay.push(this.#thread?.read(later));
    const job = this.#jobs.shift();
    const pages = job ? ((await this.#underWay.shift()) ?? readPages(job)) : [];
    // The thread winds down while the last batch is stored.
    if (this.#jobs.length === 0) void this.stop();
    return pages;
  }

  async stop(): Promise<void> {
    await this.#thread?.stop();
  }
}
