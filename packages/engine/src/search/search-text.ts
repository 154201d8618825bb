import type { Database } from '../store/database.js';
import type { PageFilter } from '../store/page-list.js';
import { storedPage } from '../store/search-pages.js';
import type { SearchOptions, SearchResult } from '../types/search.js';
import { HitMaker } from './hits.js';
import { PageSieve, type LinkTargets } from './page-sieve.js';
import { parseQuery } from './parse-query.js';
import { wantedLeaves } from './query.js';
import { rankByText } from './rank-by-text.js';

export interface SearchRequest extends Required<Pick<SearchOptions, 'match' | 'limit' | 'offset'>> {
  confines: PageFilter;
  linkTargets: LinkTargets;
}

/** Parses, sifts, ranks, and reads the text of the returned pages only. The caller holds a snapshot. */
export function searchText(db: Database, text: string, request: SearchRequest): SearchResult {
  const { match, limit, offset } = request;
  const query = parseQuery(text);
  const sieve = new PageSieve(db, query.filters, request.confines, request.linkTargets);
  const { pages, relaxed, corrections, patterns } = rankByText(db, query, sieve, { match, count: offset + limit + 1 });
  const regexes = query.filters.flatMap(wantedLeaves).flatMap((leaf) => (leaf.type === 'regex' ? leaf.regex : []));
  const maker = new HitMaker(patterns, regexes, sieve.guard);
  const hits = pages.slice(offset, offset + limit).map(({ id, score }) => {
    const page = storedPage(db, id);
    return maker.hit(page, Number(score.toPrecision(4)), sieve.focusIn(page));
  });
  return { hits, relaxed, hasMore: pages.length > offset + limit, corrections };
}
