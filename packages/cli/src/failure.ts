import { inspect } from 'node:util';
import { LoreError } from '@lore/engine';
import { linesOf } from './terminal/escape.js';
import type { Output } from './terminal/output.js';

export interface Failure {
  code: string;
  message: string;
  candidates?: string[];
}

/** Where the engine's advice names its own options, the same advice in flags. */
const ADVICE_IN_FLAGS: [engine: RegExp, cli: string][] = [
  [/as ifMatch, or set force\.$/, 'as --if-match (see "lore show PAGE --field version"), or add --force.'],
  [/or set all\.$/, 'or add --all.'],
  [/Open it for writing to change it\.$/, 'Leave out --read-only to change it.'],
  [
    /^(There is no page "[^"#]+#[^"]+"\.) Search for it, or list the pages\.$/,
    '$1 For a section, name the page and add --heading.',
  ],
  [/Search for it, or list the pages\.$/, 'Look for it with "lore search" or "lore list".'],
  [/Move the page instead\.$/, 'Use "lore mv" instead.'],
  [/Save or create it first\.$/, 'Create it first, with "lore new".'],
  [/The history lists those that are kept\.$/, '"lore history" lists those that are kept.'],
  [/ for lore and lore-mcp, or pass one to openVault\.$/, ', or give --embed-url and --embed-model.'],
  [/^date must be /, '--date must be '],
];

/** `ENOENT: no such file or directory, open 'x'` becomes `Cannot use x: no such file or directory.` */
function systemMessage({ message, path }: NodeJS.ErrnoException): string {
  const reason = /^\w+: ([^,]+)/.exec(message)?.[1] ?? message;
  return `Cannot use ${path ?? 'a file or folder'}: ${reason}.`;
}

export function describeFailure(error: unknown, interrupted: boolean): Failure {
  // A signal ends a job with its own reason, or by closing the vault under it.
  if (interrupted && (!(error instanceof LoreError) || error.code === 'NO_VAULT'))
    return { code: 'INTERRUPTED', message: 'Interrupted.' };
  if (error instanceof LoreError) {
    const { code, candidates } = error;
    const message = ADVICE_IN_FLAGS.reduce((text, [engine, cli]) => text.replace(engine, cli), error.message);
    return candidates.length > 0 ? { code, message, candidates } : { code, message };
  }
  const [reason] = linesOf(error instanceof Error ? error.message : String(error));
  if (error instanceof Error && 'syscall' in error)
    return { code: 'IO', message: systemMessage(error as NodeJS.ErrnoException) };
  return { code: 'INTERNAL', message: `Unexpected failure: ${reason} (set LORE_DEBUG=1 for details)` };
}

/** Several candidates read better one to a line than inside the message. */
function printMessage(out: Output, { message, candidates = [] }: Failure): void {
  const [first] = candidates;
  if (first === undefined || (candidates.length === 1 && message.includes(first)))
    return out.note(['red', 'lore: '], message);
  const withoutList = message.replace(/(names \d+ pages): .*(\. Give the path of one)\.$/s, '$1$2:');
  const question = `${message.replace(` Did you mean ${first}?`, '')} Did you mean:`;
  out.note(['red', 'lore: '], message.endsWith('Give the path of one.') ? withoutList : question);
  for (const path of candidates) out.note('  ', ['magenta', path]);
}

export function printFailure(out: Output, failure: Failure, error: unknown): void {
  out.result({ error: failure }, () => printMessage(out, failure));
  if (process.env.LORE_DEBUG) for (const line of linesOf(inspect(error))) out.note(line);
  out.flush();
}
