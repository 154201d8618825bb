import { LoreError, vaultOps } from '@lore/engine';
import { z } from 'zod';
import { unlessNotFound } from '../replies/errors.js';
import { lines } from '../replies/format.js';
import { lostBacklinks } from '../replies/incoming-links.js';
import { isPartialVersion, versionLine } from '../replies/versions.js';
import { changeLine, unresolvedIn } from '../replies/writes.js';
import * as argument from './arguments.js';
import { defineTool } from './tool.js';

function versionMissing(path: string): LoreError {
  return new LoreError(
    'VERSION_REQUIRED',
    `${path} exists, so if_match is needed to replace it. Nothing was written.\n` +
      'Next: Read the whole page with get_page and pass its version; or use edit_page to change part of it, or create_page for another page.',
  );
}

function versionPartial(path: string): LoreError {
  return new LoreError(
    'VERSION_REQUIRED',
    `This version came without the whole text of ${path}, so a save could drop what you have not seen. Nothing was written.\n` +
      'Next: Use edit_page, which takes this version. Or call get_page with only the page: if it fits in one reply, save with the version from there.',
  );
}

export const savePage = defineTool({
  name: 'save_page',
  description:
    "Replace a page's whole text, or write a page that does not exist yet. Prefer edit_page for anything less than a rewrite.",
  effect: 'changes',
  input: {
    page: argument.page,
    content: z.string().describe('The complete text, frontmatter included'),
    if_match: argument.version.describe('The version from reading the whole page; needed if the page exists'),
  },
  async run({ page: ref, content, if_match: ifMatch }, { state }) {
    const before = await unlessNotFound(vaultOps.loadPage(state, ref));
    const path = before?.path ?? null;
    if (path !== null && ifMatch === undefined) throw versionMissing(path);
    if (path !== null && ifMatch !== undefined && isPartialVersion(ifMatch)) throw versionPartial(path);
    const backlinks = before?.path ? before.backlinks : [];
    // With no version, the page must still have no file when it is saved.
    const page = await vaultOps.savePage(state, path ?? ref, content, { ifMatch: ifMatch ?? '' });
    return lines(
      `${path === null ? 'Created' : 'Saved'} ${page.path}`,
      changeLine(page.changeId),
      versionLine(page.version, true),
      unresolvedIn(page),
      lostBacklinks(backlinks, page.backlinks),
    );
  },
});
