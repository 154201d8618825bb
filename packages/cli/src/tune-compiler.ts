import { createRequire } from 'node:module';
import type { Progress } from '@lore/engine';

/**
 * V8 flags, each with the number of pages to index from which it pays. A flag here must be safe to change while a
 * function is being compiled. `--max-inlined-bytecode-size` is not: V8 reads it twice, and aborts if the two differ.
 */
const FLAGS: [pages: number, flag: string][] = [
  // Left alone, the optimising compiler takes more processor time than it wins back.
  [1000, '--max-optimized-bytecode-size=2000'],
  [1000, '--max-inlined-bytecode-size-cumulative=0'],
  [1000, '--no-turbo-inline-array-builtins'],
  [1000, '--no-turbo-loop-peeling'],
  // Left alone, the heap grows to several times what is in use.
  [20_000, '--heap-growing-percent=25'],
];

/**
 * Sets V8 up for a long index. It does so late, since any flag spoils Node's code caches, and only on Node 20, where
 * these were measured. The engine cannot do this: flags hold for the whole process.
 */
export function tuneCompilerFor({ phase, done, total }: Progress): void {
  if (phase !== 'index' || done > 0 || !process.version.startsWith('v20.')) return;
  for (const [pages, flag] of FLAGS) {
    if (total >= pages)
      (createRequire(import.meta.url)('node:v8') as typeof import('node:v8')).setFlagsFromString(flag);
  }
}
