import { setImmediate as nextTurn } from 'node:timers/promises';
import { createContext, Script } from 'node:vm';
import { codeOf, LoreError } from '../../errors.js';

const MOST_MS = 5000;
/** Dense Markdown on a slow machine is read faster than this. */
const CHARACTERS_PER_MS = 30;

/**
 * Stops a rendering that the limits let through but that takes far too long. It starts with five seconds in hand and
 * earns time back with each piece that it gets through, so a long page passes and a slow one is stopped early.
 */
export class TimeGuard {
  #leftMs = MOST_MS;
  readonly #script = new Script('work()');
  readonly #context = createContext();

  constructor(private readonly signal: AbortSignal) {}

  /** Runs `work` in a turn of the event loop of its own. It may be cut off anywhere, so it must not touch the vault. */
  async run<Result>(path: string, characters: number, work: () => Result): Promise<Result> {
    await nextTurn();
    this.signal.throwIfAborted();
    this.#context.work = work;
    const start = performance.now();
    try {
      return this.#script.runInContext(this.#context, { timeout: Math.max(1, Math.ceil(this.#leftMs)) }) as Result;
    } catch (cause) {
      if (!(cause instanceof RangeError) && codeOf(cause) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause;
      throw new LoreError(
        'TOO_LARGE',
        `Cannot render ${path}: it took too long and was stopped. Break up its longest paragraph, quote or list item.`,
        { cause },
      );
    } finally {
      this.#leftMs = Math.min(MOST_MS, this.#leftMs - (performance.now() - start) + characters / CHARACTERS_PER_MS);
    }
  }
}
