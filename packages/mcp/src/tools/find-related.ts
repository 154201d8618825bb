import { vaultOps } from '@lore/engine';
import { clip, pageLabel } from '../replies/format.js';
import { listing } from '../replies/listing.js';
import * as argument from './arguments.js';
import { defineTool } from './tool.js';

const DEFAULT_PAGES = 10;
/** All that the engine gives. */
const MAX_PAGES = 200;

export const findRelated = defineTool({
  name: 'find_related',
  description:
    'Pages like a given one, by shared distinctive words, tags and links, with the reasons. Use it to find what to link or merge.',
  effect: 'reads',
  input: { page: argument.page, limit: argument.limit(DEFAULT_PAGES), cursor: argument.cursor },
  async run({ page, limit = DEFAULT_PAGES }, { state, cursors }) {
    const pages = await vaultOps.findRelated(state, page, { limit: MAX_PAGES });
    const head =
      pages.length === 0 ? 'No page has anything distinctive in common with it.' : 'Related pages, best first:';
    const items = pages.map((related) => `${pageLabel(related)}\n  ${clip(related.reasons.join('; '), 600)}`);
    return listing(cursors, { head, groups: [{ items }], limit });
  },
});
