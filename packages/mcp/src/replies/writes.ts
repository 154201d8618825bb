import type { Page } from '@lore/engine';
import { linkLines, lines, titled } from './format.js';

export function changeLine(changeId: string | null, dryRun: boolean = false): string {
  if (changeId !== null) return `Change id: ${changeId}`;
  return dryRun ? 'Dry run: nothing was written.' : 'Nothing changed, so there is no change id.';
}

export function unresolvedLines(items: string[]): string {
  return titled(`Unresolved links (${items.length})`, items) || 'Unresolved links: none';
}

/** The links in a page that lead nowhere, and those that may not lead where they were meant to. */
export function unresolvedIn({ links }: Page): string {
  const ambiguous = links.filter((link) => link.path !== null && link.ambiguous);
  return lines(
    unresolvedLines(linkLines(links.filter((link) => link.path === null))),
    titled('Ambiguous links (add the folder to be sure)', linkLines(ambiguous)),
  );
}
