import { checkChoice, checkOptions, checkText, optionalCount } from '../input.js';
import { readVault } from '../runtime/use-vault.js';
import type { AppState } from '../state.js';
import { listPages, pageEntry } from '../store/page-list.js';
import { namedPages } from '../store/search-pages.js';
import type { PageEntry } from '../types/page.js';
import type { SearchOptions, SearchResult, TitleSearchOptions } from '../types/search.js';
import { linkTargetsIn } from '../vault/link-targets.js';
import { pageFilter } from '../vault/pages.js';
import { searchText } from '../search/search-text.js';
import { rankTitles } from '../search/titles.js';

const DEFAULT_LIMIT = 10;

/**
 * Finds pages by keywords, a question or Obsidian's search operators, best first. Incomplete syntax is read as words;
 * only a regular expression that runs away fails, with `INVALID_INPUT`.
 *
 * ```ts
 * const { hits } = await vaultOps.searchVault(state, 'prune pears tag:garden -winter', { limit: 5 });
 * ```
 */
export function searchVault(state: AppState, query: string, options?: SearchOptions): Promise<SearchResult> {
  return readVault(state, (vault) => {
    const given = checkOptions(options);
    checkChoice('mode', given.mode, ['text']);
    return searchText(vault.index, checkText('query', query), {
      confines: pageFilter(given),
      match: checkChoice('match', given.match, ['auto', 'all', 'any']),
      limit: optionalCount('limit', given.limit) ?? DEFAULT_LIMIT,
      offset: optionalCount('offset', given.offset) ?? 0,
      linkTargets: linkTargetsIn(vault),
    });
  });
}

/**
 * Finds pages by file name, title, alias or path, for a quick switcher: exact matches first, then by beginning, by
 * words, and with slips or letters left out. Without text, it gives the most recently modified pages.
 */
export function searchTitles(state: AppState, text: string, options?: TitleSearchOptions): Promise<PageEntry[]> {
  return readVault(state, ({ index }) => {
    const limit = optionalCount('limit', checkOptions(options).limit) ?? DEFAULT_LIMIT;
    if (checkText('text', text).trim() !== '') return rankTitles(namedPages(index), text, limit).map(pageEntry);
    return listPages(index, { folder: '', tag: '', placeholders: 'exclude', sort: 'modified', limit, offset: 0 });
  });
}
