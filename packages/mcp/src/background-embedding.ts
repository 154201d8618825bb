import { type AppState, LoreError, vaultOps } from '@lore/engine';
import { log, logFailure } from './log.js';
import { count } from './replies/format.js';

/** An editor saves every few seconds, so changes are gathered for a moment. */
const GATHER_MS = 1000;
const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 5 * 60_000;

/** Keeps an open vault's vectors current: at once, after each change, and ever less often while the embedder fails. */
export class BackgroundEmbedding {
  readonly #state: AppState;
  readonly #stop = new AbortController();
  #timer: NodeJS.Timeout | undefined;
  #isRunning = false;
  #isBehind = true;
  #failures = 0;

  constructor(state: AppState) {
    this.#state = state.on('change', this.#onChange);
    this.#schedule(0);
  }

  stop(): void {
    this.#stop.abort();
    this.#state.off('change', this.#onChange);
    clearTimeout(this.#timer);
  }

  readonly #onChange = (): void => {
    this.#isBehind = true;
    this.#schedule(GATHER_MS);
  };

  #schedule(delayMs: number): void {
    if (this.#timer || this.#isRunning || this.#stop.signal.aborted) return;
    this.#timer = setTimeout(() => void this.#run(), delayMs).unref();
  }

  async #run(): Promise<void> {
    this.#timer = undefined;
    this.#isRunning = true;
    this.#isBehind = false;
    try {
      const { embedded, warnings } = await vaultOps.embedVault(this.#state, { signal: this.#stop.signal });
      this.#failures = 0;
      if (embedded > 0) log(`Embedded ${count(embedded, 'passage')}.`);
      for (const { path } of warnings) log(`The embedder refused a passage of ${JSON.stringify(path)}.`);
    } catch (error) {
      if (this.#failures++ === 0 && !this.#stop.signal.aborted) logEmbeddingFailure(error);
    }
    this.#isRunning = false;
    if (this.#failures > 0) this.#schedule(Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** (this.#failures - 1)));
    else if (this.#isBehind) this.#schedule(GATHER_MS);
  }
}

/** The embedder's own complaint may quote a note, so it stays out of the log. */
function logEmbeddingFailure(error: unknown): void {
  if (error instanceof LoreError) log(`Embedding failed (${error.code}) and will be retried; "lore embed" shows why.`);
  else logFailure('Embedding failed', error);
}
