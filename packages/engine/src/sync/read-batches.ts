import type { Worker } from 'node:worker_threads';
import { library } from '../libraries.js';
import { type PageRead, type ReadJob, readPage } from './read-page.js';

/** A batch is stored without a pause, so these bound both memory and the time for which the event loop is held. */
const BATCH_FILES = 200;
const BATCH_BYTES = 500_000;
/** With fewer batches, starting a thread costs more than it saves. */
const BATCHES_WORTH_A_THREAD = 6;
const BATCHES_AHEAD = 8;

/** How much there is to read. */
export interface Workload {
  pages: number;
  bytes: number;
}

function inBatches({ pages, bytes }: Workload): number {
  return Math.max(pages / BATCH_FILES, bytes / BATCH_BYTES);
}

export function isOneBatch(workload: Workload): boolean {
  return inBatches(workload) <= 1;
}

export function isWorthAThread(workload: Workload): boolean {
  return inBatches(workload) >= BATCHES_WORTH_A_THREAD;
}

/** Reads the batch that starts at the job's page number `from`; empty at the job's end. */
export function readBatch(job: ReadJob, from: number): PageRead[] {
  const pages: PageRead[] = [];
  let bytes = 0;
  for (const path of job.paths.slice(from, from + BATCH_FILES)) {
    const page = readPage(job, path);
    pages.push(page);
    if (page.outcome !== 'gone' && (bytes += page.stamp.size) >= BATCH_BYTES) break;
  }
  return pages;
}

/** Reads one job on a worker thread. Where none can run, as in a bundled app, every answer is `null`. */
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
      const { Worker } = library('node:worker_threads');
      this.#worker = new Worker(new URL('./read-worker.js', import.meta.url), { execArgv: [] })
        .on('message', (pages: PageRead[]) => this.#waiting.shift()?.(pages))
        .on('error', giveUp)
        .on('exit', giveUp);
    } catch {
      giveUp();
    }
  }

  /** Asks for the first batch of `job`, or without one for the next batch. */
  read(job: ReadJob | null): Promise<PageRead[] | null> {
    this.start();
    if (!this.#worker) return Promise.resolve(null);
    this.#worker.postMessage(job);
    return new Promise((answer) => this.#waiting.push(answer));
  }

  async stop(): Promise<void> {
    await this.#worker?.terminate();
  }
}

/** Reads pages in order, a batch at a time; with a thread, later batches are read while the caller stores the last. */
export class BatchReader {
  /** How many pages it has given. */
  done = 0;
  readonly #underWay: Promise<PageRead[] | null>[] = [];

  constructor(
    private readonly job: ReadJob,
    private readonly thread: ReaderThread | null,
  ) {
    for (let i = 0; thread && i < BATCHES_AHEAD; i++) this.#underWay.push(thread.read(i === 0 ? job : null));
  }

  get isFinished(): boolean {
    return this.done === this.job.paths.length;
  }

  async next(): Promise<PageRead[]> {
    if (this.thread) this.#underWay.push(this.thread.read(null));
    const pages = (await this.#underWay.shift()) ?? readBatch(this.job, this.done);
    this.done += pages.length;
    // The thread winds down while the last batch is stored.
    if (this.isFinished) void this.stop();
    return pages;
  }

  async stop(): Promise<void> {
    await this.thread?.stop();
  }
}
