import { type AppState, type Backlink, type Page, vaultOps } from '@lore/engine';
import { linkLines, lines, mentionLines, titled } from './format.js';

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

/** Of the links that reached a page before it went, those that now lead nowhere and those that reach a namesake. */
export async function unresolvedAfterRemoval(state: AppState, backlinks: Backlink[]): Promise<string> {
  const problems = backlinks.length === 0 ? [] : await vaultOps.checkVault(state, { kind: 'missing-page' });
  const broken = new Set(problems.map(({ path, line }) => `${path}:${line}`));
  const where = (isBroken: boolean): string[] =>
    mentionLines(
      backlinks.map((source) => ({
        ...source,
        mentions: source.mentions.filter(({ line }) => broken.has(`${source.path}:${line}`) === isBroken),
      })),
    );
  return lines(unresolvedLines(where(true)), titled('Links that now reach another page of that name', where(false)));
}
