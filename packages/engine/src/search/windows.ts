import type { Span } from '../markdown/note.js';
import type { Mark, Pattern } from './patterns.js';

/** A mark with its worth as evidence. Marks with one `key` show the same word of the query. */
export interface WeighedMark extends Span {
  key: string;
  weight: number;
}

/** A stretch of text from its first mark to its last. */
export interface Window extends Span {
  score: number;
}

const COMPLETED_WORD = 0.6;
const IN_ADDRESS = 0.3;
const IN_MARKUP = 0.85;
const MARKUP = '`[(/\\-_=.#?&%+:';
const SIDE_BY_SIDE = 0.25;
const MOST_MARKS = 40;
const ADDRESS = /(?::\/\/|\]\()[^\s)]*$/;
const LONGEST_ADDRESS = 200;

/** A word is worth more the rarer it is in this text, and less inside markup or a link's address than in prose. */
export function weigh(text: string, marks: Mark[], patterns: Pattern[]): WeighedMark[] {
  const keys = patterns.map(({ tokens, text: typed }) => tokens.map(({ term }) => term).join(' ') || typed);
  const counts = new Map<number, number>();
  for (const { pattern } of marks) counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  const weighed: WeighedMark[] = [];
  for (const { start, end, pattern } of marks) {
    const key = keys[pattern] ?? `/${pattern}`;
    const last = weighed.at(-1);
    if (last?.start === start && last.key === key) continue;
    let weight = 1 + 1 / (counts.get(pattern) ?? 1);
    if (patterns[pattern]?.likeness === 'prefix') weight = COMPLETED_WORD;
    if (MARKUP.includes(text[start - 1] ?? ' ')) {
      weight *= ADDRESS.test(text.slice(Math.max(0, start - LONGEST_ADDRESS), start)) ? IN_ADDRESS : IN_MARKUP;
    }
    weighed.push({ start, end, key, weight });
  }
  return weighed;
}

/** The window that opens with the mark at `from` and takes the marks that end by `limit`. Each word counts once. */
export function windowFrom(marks: WeighedMark[], from: number, limit: number, mostMarks = MOST_MARKS): Window {
  const first = marks[from] as WeighedMark;
  const best = new Map<string, number>();
  let { end } = first;
  let score = 0;
  for (let i = from; i < marks.length && i < from + mostMarks; i++) {
    const mark = marks[i] as WeighedMark;
    if (i > from && mark.end > limit) break;
    const known = best.get(mark.key);
    if (known !== undefined && known >= mark.weight) continue;
    if (i > from && known === undefined && mark.start <= (marks[i - 1] as WeighedMark).end + 1)
      score += SIDE_BY_SIDE * mark.weight;
    score += mark.weight - (known ?? 0);
    best.set(mark.key, mark.weight);
    end = Math.max(end, mark.end);
  }
  return { start: first.start, end, score };
}
