import { vaultOps } from '@lore/engine';
import { lines } from '../replies/format.js';
import { sourcesOf, unresolvedAfterRemoval } from '../replies/incoming-links.js';
import { ifMatchForEngine } from '../replies/versions.js';
import { changeLine } from '../replies/writes.js';
import * as argument from './arguments.js';
import { defineTool } from './tool.js';

export const deletePage = defineTool({
  name: 'delete_page',
  description: "Move a page to the vault's trash. Lists the links that this leaves unresolved.",
  effect: 'changes',
  input: { page: argument.page, if_match: argument.ifMatch },
  async run({ page, if_match }, { state }) {
    const sources = await sourcesOf(state, page);
    const ifMatch = await ifMatchForEngine(state, page, if_match);
    const { changeId, path, trashPath } = await vaultOps.deletePage(state, page, { ifMatch });
    return lines(
      `Deleted ${path}; its file is now ${trashPath}`,
      changeLine(changeId),
      await unresolvedAfterRemoval(state, sources),
    );
  },
});
