import type { EditedPage, SavedPage } from '@lore/engine';
import type { Style } from './channel.js';
import { linesOf } from './escape.js';
import type { Output } from './output.js';

const DIFF_STYLES: Record<string, Style> = { '+': 'green', '-': 'red', '@': 'cyan' };
const DIFF_HEADER_LINES = 2;

/** `Saved Plants/Basil.md`. */
export function printSaved(out: Output, verb: string, page: SavedPage): void {
  out.result(page, ({ changeId, path, title }) =>
    out.line(changeId === null ? 'No change to' : verb, ' ', ['magenta', path ?? title]),
  );
}

function printDiff(out: Output, diff: string): void {
  linesOf(diff).forEach((line, at) => {
    const style = at < DIFF_HEADER_LINES ? 'bold' : DIFF_STYLES[line.charAt(0)];
    out.line(style ? [style, line] : line);
  });
}

export function noteDryRun(out: Output): void {
  out.note(['dim', 'Dry run: nothing was written.']);
}

/** The diff after a dry run or on request; otherwise one line. */
export function printEdited(out: Output, page: EditedPage, flags: { 'dry-run'?: true; diff?: true }): void {
  if (page.diff === '' || !(flags['dry-run'] || flags.diff)) return printSaved(out, 'Edited', page);
  out.result(page, ({ diff }) => {
    printDiff(out, diff);
    if (flags['dry-run']) noteDryRun(out);
  });
}
