import { createRequire } from 'node:module';
import type { Context, Script } from 'node:vm';
import { codeOf, LoreError } from '../errors.js';

const BASE_MS = 2000;
/** A sound expression reads far more than this in a millisecond. */
const CHARACTERS_PER_MS = 10_000;

/** The time that one query's regular expressions may take: two seconds, and more for each text that they read. */
export class RegexGuard {
  #leftMs = BASE_MS;
  #sandbox: { script: Script; context: Context } | undefined;

  /** Runs `work` over that many characters. It may be cut off anywhere, so it must not touch the index. */
  run<Result>(characters: number, work: () => Result): Result {
    if (!this.#sandbox) {
      const vm = createRequire(import.meta.url)('node:vm') as typeof import('node:vm');
      this.#sandbox = { script: new vm.Script('work()'), context: vm.createContext() };
    }
    const { script, context } = this.#sandbox;
    context.work = work;
    // Time saved on earlier texts is not handed on, or a late runaway would get all of it.
    this.#leftMs = Math.min(this.#leftMs, BASE_MS) + characters / CHARACTERS_PER_MS;
    const start = process.cpuUsage();
    try {
      return script.runInContext(context, { timeout: Math.max(1, Math.ceil(this.#leftMs)) }) as Result;
    } catch (cause) {
      const isTooMuch = cause instanceof RangeError || cause instanceof SyntaxError;
      if (!isTooMuch && codeOf(cause) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause;
      throw new LoreError(
        'INVALID_INPUT',
        'The regular expression took too long and was stopped. ' +
          'Avoid repeats within repeats, such as (a+)+, or add a word or path: so that it reads fewer pages.',
        { cause },
      );
    } finally {
      // Processor time, so that a busy machine does not use up a sound expression's allowance.
      this.#leftMs -= process.cpuUsage(start).user / 1000;
    }
  }
}
