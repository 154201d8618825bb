import { createRequire } from 'node:module';
import type { Progress } from '@lore/engine';

const MANY_PAGES = 1000;

const MODEST_OPTIMISING = [
  '--max-optimized-bytecode-size=3000',
  '--max-inlined-bytecode-size=100',
  '--max-inlined-bytecode-size-cumulative=200',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-loop-peeling',
];

/**
 * While Node 20 indexes a few thousand pages, its optimising compiler takes more processor time than it wins back.
 * These flags cut that. They are set late, since any flag spoils Node's code caches, and only on the version measured.
 * The engine cannot do this: flags hold for the whole process.
 */
export function tuneCompilerFor({ phase, done, total }: Progress): void {
  if (phase !== 'index' || done > 0 || total < MANY_PAGES || !process.version.startsWith('v20.')) return;
  const v8 = createRequire(import.meta.url)('node:v8') as typeof import('node:v8');
  v8.setFlagsFromString(MODEST_OPTIMISING.join(' '));
}
