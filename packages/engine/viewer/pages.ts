import type { Picture, PictureNode } from '../src/graph/formats/picture.js';

/** A node with its neighbours. Every list of pages here has the most important first. */
export interface Page extends PictureNode {
  rank: number;
  targets: Page[];
  sources: Page[];
}

export function pagesOf({ nodes, edges }: Picture): Page[] {
  const pages = nodes.map((node, rank): Page => ({ ...node, rank, targets: [], sources: [] }));
  for (const [from, to] of [...edges].sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    const [source, target] = [pages[from], pages[to]];
    if (!source || !target) continue;
    source.targets.push(target);
    target.sources.push(source);
  }
  return pages;
}

export function withNeighbours(page: Page): Page[] {
  return [page, ...[...new Set([...page.targets, ...page.sources])].sort((a, b) => a.rank - b.rank)];
}

function folded(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** Gives a search for the pages that have every word in their title or path, without case or accents, best first. */
export function searchAmong(pages: Page[]): (query: string) => Page[] {
  const entries = pages.map((page) => ({ page, title: folded(page.title), path: folded(page.path ?? '') }));
  return (query) => {
    const phrase = folded(query).trim();
    const words = phrase.split(/\s+/);
    const closeness = (title: string): number =>
      Number(title === phrase) + Number(title.startsWith(phrase)) + Number(words.every((word) => title.includes(word)));
    return entries
      .filter(({ title, path }) => words.every((word) => title.includes(word) || path.includes(word)))
      .sort((a, b) => closeness(b.title) - closeness(a.title))
      .map(({ page }) => page);
  };
}
