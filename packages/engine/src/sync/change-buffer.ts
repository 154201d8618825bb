/** Long enough for an editor's save through a temporary file to count as one change. */
const QUIET_MS = 120;
/** A file that is written without pause is still taken in this often. */
const LONGEST_WAIT_MS = 500;
/** While many new paths keep coming, as in a `git checkout`, they are held to make one batch, up to this long. */
const LONGEST_BURST_MS = 15_000;
const BURST_PATHS = 50;
const RETRY_MS = 1000;
/** Past this, walking the vault is as cheap, and covers events that the system dropped. */
const MOST_PATHS = 1000;

/** Gathers changed paths and hands them on in batches, one batch at a time. `null` stands for the whole vault. */
export class ChangeBuffer {
  #paths = new Set<string | null>();
  #firstAt = 0;
  #grewAt = 0;
  #timer: NodeJS.Timeout | undefined;
  #flushing: Promise<void> | null = null;
  #stopped = false;

  /** A batch whose `flush` rejects is tried again. */
  constructor(private readonly flush: (paths: string[] | null) => Promise<void>) {}

  add(path: string | null): void {
    if (this.#stopped) return;
    const now = performance.now();
    if (this.#paths.size === 0) this.#firstAt = now;
    if (!this.#paths.has(path)) this.#grewAt = now;
    this.#paths.add(path);
    const latest =
      this.#paths.size >= BURST_PATHS
        ? Math.min(this.#grewAt + LONGEST_WAIT_MS, this.#firstAt + LONGEST_BURST_MS)
        : Math.min(now + QUIET_MS, this.#firstAt + LONGEST_WAIT_MS);
    this.#schedule(latest - now);
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    clearTimeout(this.#timer);
    await this.#flushing;
  }

  #schedule(delay: number): void {
    clearTimeout(this.#timer);
    if (!this.#stopped) this.#timer = setTimeout(() => void (this.#flushing ??= this.#flushNow()), Math.max(0, delay));
  }

  async #flushNow(): Promise<void> {
    const paths = this.#paths;
    this.#paths = new Set();
    const everywhere = paths.has(null) || paths.size > MOST_PATHS;
    const delay = await this.flush(everywhere ? null : ([...paths] as string[])).then(
      () => QUIET_MS,
      () => (this.#paths.add(null), RETRY_MS),
    );
    this.#flushing = null;
    if (this.#paths.size > 0) this.#schedule(delay);
  }
}
