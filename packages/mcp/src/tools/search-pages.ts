import { type Hit, vaultOps } from '@lore/engine';
import { z } from 'zod';
import { clip, lines, pageLabel, quote } from '../replies/format.js';
import { listing } from '../replies/listing.js';
import * as argument from './arguments.js';
import { checkFolderIfEmpty } from './folders.js';
import { defineTool } from './tool.js';

const DEFAULT_HITS = 10;
/** More than one reply can hold, so asking the engine for more would be wasted. */
const MAX_HITS = 200;

function describeHit(hit: Hit): string {
  const under = hit.heading === null || hit.heading === hit.title ? '' : `, under ${quote(hit.heading)}`;
  return lines(pageLabel(hit), hit.snippet !== '' && `  line ${hit.line}${under}: ${clip(hit.snippet, 600)}`);
}

export const searchPages = defineTool({
  name: 'search_pages',
  description:
    'Find pages by name, keywords or a whole question. Gives the best first, each with its best passage and line. Read a hit with get_page.',
  effect: 'reads',
  input: {
    query: z
      .string()
      .describe(
        'Words, or the operators "phrase", -not, OR, tag:x, path:x, file:x, [property:value], task-todo:x, links-to:x, /regex/',
      ),
    folder: argument.folder,
    tag: argument.tag,
    mode: z
      .enum(['text', 'semantic', 'hybrid'])
      .optional()
      .describe('Default text. semantic goes by meaning and hybrid by both, if the user has set up an embedder'),
    limit: argument.limit(DEFAULT_HITS),
    cursor: argument.cursor,
  },
  async run({ query, folder, tag, mode, limit: wanted = DEFAULT_HITS }, { state, cursors }) {
    const { offset } = cursors.position;
    const limit = Math.min(wanted, MAX_HITS);
    const { hits, relaxed, hasMore, corrections, notice } = await vaultOps.searchVault(state, query, {
      folder,
      tag,
      mode,
      limit,
      offset,
    });
    await checkFolderIfEmpty(state, folder, hits);
    const head = lines(
      notice,
      ...corrections.map(({ from, to }) => `No page has ${quote(from)}, so ${quote(to)} was searched for.`),
      hits.length === 0
        ? 'No pages found. Try fewer or other words, or no filter.'
        : `Pages, best first${relaxed ? ' (ranked on any of the words, so a hit may lack some)' : ''}:`,
    );
    return listing(cursors, { head, groups: [{ items: hits.map(describeHit) }], limit, window: { hasMore } });
  },
});
