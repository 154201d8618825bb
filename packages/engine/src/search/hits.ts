import { lineStarts } from '../markdown/lines.js';
import type { Span } from '../markdown/note.js';
import type { StoredPage } from '../store/search-pages.js';
import type { Hit } from '../types/search.js';
import { PatternFinder, type Mark, type Pattern } from './patterns.js';
import type { RegexGuard } from './regex-guard.js';
import { snippetOf } from './snippet.js';
import { weigh, windowFrom, type WeighedMark } from './windows.js';

/** Matches further apart than this do not fit in one snippet. */
const WINDOW_LENGTH = 160;
const MOST_REGEX_MARKS = 100;
const IN_FRONTMATTER = 0.45;
/** A hit shows the title anyway. */
const IN_TITLE = 0.6;
/** The start of a line that reads as prose: not a heading, comment, image, rule or HTML. */
const PROSE = /^[ \t>]*(?!#{1,6}\s|%%|!\[|\[!\[|<|---|```|\|)\S/gm;

/** Where a page's own words begin. */
function openingOf({ text, bodyStart }: StoredPage): number {
  PROSE.lastIndex = bodyStart;
  return PROSE.exec(text)?.index ?? bodyStart + Math.max(0, text.slice(bodyStart).search(/\S/));
}

/** The best window of marks; of equals, the first. A window stays within its paragraph. */
function bestWindow({ text, bodyStart, headings, title }: StoredPage, marks: WeighedMark[]): Span | undefined {
  const paragraphEnd = /(?:\r\n|\r(?!\n)|\n)[ \t]*(?:[\r\n]|#{1,6} |---)|$/g;
  let best: Span | undefined;
  let [bestScore, limit, next] = [0, -1, 0];
  for (const [i, { start }] of marks.entries()) {
    if (start > limit) {
      paragraphEnd.lastIndex = start;
      limit = paragraphEnd.exec(text)?.index ?? text.length;
    }
    while ((headings[next]?.start ?? Infinity) <= start) next++;
    const heading = headings[next - 1];
    const window = windowFrom(marks, i, Math.min(limit, start + WINDOW_LENGTH));
    const isTitle = heading?.text === title && start < heading.start + heading.level + 1 + title.length;
    const factor = start < bodyStart ? IN_FRONTMATTER : isTitle ? IN_TITLE : 1;
    if (window.score * factor <= bestScore) continue;
    best = window;
    bestScore = window.score * factor;
  }
  return best;
}

/** Builds the hits of one query. */
export class HitMaker {
  readonly #finder: PatternFinder;

  constructor(
    patterns: Pattern[],
    private readonly regexes: RegExp[],
    private readonly guard: RegexGuard,
  ) {
    this.#finder = new PatternFinder(patterns);
  }

  /** Shows the page's best passage or, when `focus` is given, the best place within that span. */
  hit(page: StoredPage, score: number, focus: Span | null): Hit {
    const { slug, path, title, text } = page;
    const marks = weigh(text, this.#marksIn(text), this.#finder.patterns);
    const eligible = focus ? marks.filter(({ start }) => start >= focus.start && start < focus.end) : marks;
    let passage = bestWindow(page, eligible);
    if (!passage) {
      const start = focus?.start ?? openingOf(page);
      passage = { start, end: start };
    }
    const { start } = passage;
    const heading = page.headings.findLast((above) => above.start <= start);
    const line = (heading?.line ?? 1) + lineStarts(text.slice(heading?.start ?? 0, start)).length - 1;
    const shown = snippetOf(text, passage, marks);
    return { slug, path, title, score: Number(score.toPrecision(4)), heading: heading?.text ?? null, line, ...shown };
  }

  #marksIn(text: string): Mark[] {
    const marks = this.#finder.find(text);
    if (this.regexes.length === 0) return marks;
    this.guard.run(text.length, () => {
      for (const [i, regex] of this.regexes.entries()) {
        let left = MOST_REGEX_MARKS;
        for (const { index, 0: found } of text.matchAll(regex)) {
          marks.push({ start: index, end: index + found.length, pattern: this.#finder.patterns.length + i });
          if (--left === 0) break;
        }
      }
    });
    return marks.sort((a, b) => a.start - b.start);
  }
}
