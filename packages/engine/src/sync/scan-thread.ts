import type { Worker } from 'node:worker_threads';
import { library } from '../base/libraries.js';
import type { PageRead, ReadJob } from './read-page.js';

/** Reads and scans one job's pages on a worker thread, a few batches ahead of the caller, who stores them. */
export class ScanThread {
  #started = false;
  #worker: Worker | null = null;
  readonly #arrived: PageRead[][] = [];
  #wake = (): void => undefined;

  /** Starting takes a tenth of a second, so it pays to call this as soon as there is known to be much to scan. */
  start(): void {
    if (this.#started) return;
    this.#started = true;
    const giveUp = (): void => {
      this.#worker = null;
      this.#wake();
    };
    const receive = (pages: PageRead[]): void => {
      this.#arrived.push(pages);
      this.#wake();
    };
    try {
      const { Worker } = library('node:worker_threads');
      this.#worker = new Worker(new URL('./scan-worker.js', import.meta.url), { execArgv: [] })
        .on('message', receive)
        // An error is followed by the exit, and only that comes after the last batch.
        .on('error', () => undefined)
        .on('exit', giveUp);
    } catch {
      giveUp();
    }
  }

  begin(job: ReadJob): void {
    this.start();
    this.#worker?.postMessage(job);
  }

  /** The next batch; `null` once the thread has ended, or where none can run, as in a bundled app. */
  async next(): Promise<PageRead[] | null> {
    if (this.#worker && this.#arrived.length === 0) await new Promise<void>((wake) => (this.#wake = wake));
    return this.#arrived.shift() ?? null;
  }

  /** Call it when a batch has been stored, to make room for another. Its pages' bytes are then overwritten. */
  release(): void {
    this.#worker?.postMessage(null);
  }

  async stop(): Promise<void> {
    await this.#worker?.terminate();
  }
}
