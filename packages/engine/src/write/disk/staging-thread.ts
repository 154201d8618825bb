import type { Worker } from 'node:worker_threads';
import { library } from '../../base/libraries.js';
import type { Vault } from '../../vault/vault.js';
import type { Write } from './writes.js';

/** With fewer, starting a thread costs more than it saves. */
const WRITES_WORTH_A_THREAD = 200;

interface StageJob extends Pick<Vault, 'root' | 'machineFolder'> {
  writes: Write[];
}

/** The thread gets a job, and then word that it is in the journal. `end` can take the place of either. */
export type StageMessage = StageJob | 'journaled' | 'end';

/** Stages the files of one large change, while the main thread journals and indexes them. */
export class StagingThread {
  #worker: Worker | undefined;
  #succeeded: Promise<boolean> | undefined;

  /** Says whether so many writes are worth a thread, and starts it if so. Starting takes a while, so tell it early. */
  expect(writeCount: number): boolean {
    if (writeCount < WRITES_WORTH_A_THREAD) return false;
    this.#succeeded ??= new Promise<boolean>((resolve) => {
      const { Worker } = library('node:worker_threads');
      this.#worker = new Worker(new URL('./stage-worker.js', import.meta.url), { execArgv: [] })
        .on('message', (isStaged: boolean) => {
          resolve(isStaged);
          void this.#worker?.terminate();
        })
        .on('error', () => undefined)
        .on('exit', () => resolve(false));
    }).catch(() => false);
    return true;
  }

  /** Says whether it worked. Either way, the thread writes nothing more. */
  async stage({ root, machineFolder }: Vault, writes: Write[], journaled: Promise<unknown>): Promise<boolean> {
    this.#send({ root, machineFolder, writes: writes.map((write) => ({ ...write, before: null })) });
    journaled.then(
      () => this.#send('journaled'),
      () => this.end(),
    );
    return this.#succeeded ?? false;
  }

  /** A thread that still waits for a message would keep the process alive. */
  end(): void {
    this.#send('end');
  }

  #send(message: StageMessage): void {
    this.#worker?.postMessage(message);
  }
}
