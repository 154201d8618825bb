import { inspect } from 'node:util';
import { LoreError } from '@lore/engine';
import { linesOf } from './terminal/escape.js';
import type { Output } from './terminal/output.js';

export interface Failure {
  code: string;
  message: string;
  candidates?: string[];
}

/** The engine's messages name its own options; these are the flags for them. */
const FLAG_ADVICE: Record<string, string> = {
  VERSION_REQUIRED: 'Add --if-match VERSION (from "lore show PAGE --field version"), or --force.',
};

export function describeFailure(error: unknown, interrupted: boolean): Failure {
  // A signal ends a job with its own reason, or by closing the vault under it.
  if (interrupted && (!(error instanceof LoreError) || error.code === 'NO_VAULT'))
    return { code: 'INTERRUPTED', message: 'Interrupted.' };
  if (error instanceof LoreError) {
    const { code, message, candidates } = error;
    return candidates.length > 0 ? { code, message, candidates } : { code, message };
  }
  const [reason] = linesOf(error instanceof Error ? error.message : String(error));
  if (error instanceof Error && 'syscall' in error) return { code: 'IO', message: `${reason}.` };
  return { code: 'INTERNAL', message: `Unexpected failure: ${reason} (set LORE_DEBUG=1 for details)` };
}

export function printFailure(out: Output, failure: Failure, error: unknown): void {
  out.result({ error: failure }, () => {
    const { code, message, candidates = [] } = failure;
    out.note(['red', 'lore: '], message);
    const unnamed = candidates.filter((path) => !message.includes(path));
    if (unnamed.length > 0) out.note(['dim', unnamed.length < candidates.length ? 'Or one of:' : 'Did you mean:']);
    for (const path of unnamed) out.note(`  ${path}`);
    if (FLAG_ADVICE[code]) out.note(FLAG_ADVICE[code]);
  });
  if (process.env.LORE_DEBUG) for (const line of linesOf(inspect(error))) out.note(line);
  out.flush();
}
