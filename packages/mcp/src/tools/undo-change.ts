import { type AppState, type Backlink, type Change, vaultOps } from '@lore/engine';
import { z } from 'zod';
import { unlessNotFound } from '../replies/errors.js';
import { lines } from '../replies/format.js';
import { lostBacklinks, type Source, sourcesOf, unresolvedAfterRemoval } from '../replies/incoming-links.js';
import { versionLine } from '../replies/versions.js';
import { changeLine, unresolvedIn, unresolvedLines } from '../replies/writes.js';
import { defineTool } from './tool.js';

/** Only a move touches several paths, and neither it nor its undoing breaks a link. */
function onlyPath(change: Change | undefined): string | undefined {
  return change?.paths.length === 1 ? change.paths[0] : undefined;
}

/** The links to the page that an undo will touch, which can only be asked for before it. */
interface AtRisk {
  backlinks: Backlink[];
  /** Only where the undo may remove the page. */
  sources: Source[];
}

async function linksAtRisk(state: AppState, changeId: string | undefined): Promise<AtRisk> {
  const change =
    changeId === undefined
      ? (await vaultOps.getHistory(state, { nextUndo: true }))[0]
      : (await vaultOps.getHistory(state)).find((each) => each.changeId === changeId);
  const path = onlyPath(change);
  if (path === undefined) return { backlinks: [], sources: [] };
  const mayRemove = change?.operation === 'create' || change?.operation === 'undo';
  return {
    backlinks: (await unlessNotFound(vaultOps.getBacklinks(state, path))) ?? [],
    sources: mayRemove ? await sourcesOf(state, path) : [],
  };
}

async function aftermath(state: AppState, undo: Change, { backlinks, sources }: AtRisk): Promise<string> {
  const path = onlyPath(undo);
  if (path === undefined) return unresolvedLines([]);
  // The undo has happened, so a page that cannot be read now is no reason to report a failure.
  const page = await vaultOps.loadPage(state, path).catch(() => null);
  return page?.path === path
    ? lines(versionLine(page.version, false), unresolvedIn(page), lostBacklinks(backlinks, page.backlinks))
    : unresolvedAfterRemoval(state, sources);
}

export const undoChange = defineTool({
  name: 'undo_change',
  description:
    'Take back a write, byte for byte. Fails if its files have changed since, so undo the newest first. Undoing an undo redoes.',
  effect: 'changes',
  input: {
    change_id: z
      .string()
      .optional()
      .describe("From a write's reply or get_overview; default the newest change, whoever made it"),
  },
  async run({ change_id: changeId }, { state }) {
    const atRisk = await linksAtRisk(state, changeId);
    const undo = await vaultOps.undo(state, { changeId });
    return lines(undo.summary, changeLine(undo.changeId), await aftermath(state, undo, atRisk));
  },
});
