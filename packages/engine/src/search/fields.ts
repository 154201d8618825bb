import { stemOf } from '../links/paths.js';
import type { Frontmatter, JsonValue } from '../types/page.js';
import { TermWriter } from './term-writer.js';
import { GAP } from './words.js';

/** What is searchable in one page. */
export interface SearchSource {
  path: string;
  title: string;
  aliases: string[];
  tags: string[];
  /** The text of each heading, as `texts.headings` stores it. */
  headings: string[];
  frontmatter: Frontmatter;
  /** The whole text, frontmatter included. */
  text: string;
  bodyStart: number;
}

/** A page's terms in UTF-8, separated by spaces, as four parts of one array: few objects cross from the worker thread. */
export interface SearchFields {
  terms: Uint8Array;
  /** The end of the file name, title and aliases. */
  namesEnd: number;
  /** The end of the headings and tags. */
  labelsEnd: number;
  /** The end of the frontmatter's values and the body. The unstemmed words and each `wholeNameTerm` follow. */
  bodyEnd: number;
}

const LONGEST_NAME_TERM = 200;
const ICON = /^[\u2190-\u2bff\u{1f000}-\u{1faff}]/u;

let writer: TermWriter | undefined;

/** One term for a whole name, the same for names that differ only in case, punctuation, word endings or an icon. */
export function wholeNameTerm(terms: string[]): string {
  const words = terms.filter((term) => term !== GAP && !ICON.test(term));
  return `#${(words.length > 0 ? words : terms).join('+')}`.slice(0, LONGEST_NAME_TERM).toWellFormed();
}

/** The strings and numbers in a property's value, at any depth. */
export function valuesOf(value: JsonValue, found: string[] = []): string[] {
  if (typeof value === 'string' || typeof value === 'number') found.push(String(value));
  else if (typeof value === 'object' && value !== null) for (const inner of Object.values(value)) valuesOf(inner, found);
  return found;
}

/** Equal sources give equal fields: removing a page from the index depends on it. */
export function searchFields(source: SearchSource): SearchFields {
  writer ??= new TermWriter();
  writer.startPage();
  const names = new Map<string, string>();
  for (const name of new Set([stemOf(source.path), source.title, ...source.aliases])) {
    names.set(wholeNameTerm(writer.termsOf(name).split(' ')), name);
  }
  const title = source.title.toWellFormed();
  const namesEnd = writer.column([...names.values()]);
  const labelsEnd = writer.column(source.headings.filter((heading) => heading.toWellFormed() !== title).concat(source.tags));
  const bodyEnd = writer.column(valuesOf(source.frontmatter).concat(source.text.slice(source.bodyStart)));
  return { terms: writer.endPage([...names.keys()].join(' ')), namesEnd, labelsEnd, bodyEnd };
}

export function columnsOf({ terms, namesEnd, labelsEnd, bodyEnd }: SearchFields): Record<'names' | 'labels' | 'body' | 'spellings', Uint8Array> {
  return {
    names: terms.subarray(0, namesEnd),
    labels: terms.subarray(namesEnd, labelsEnd),
    body: terms.subarray(labelsEnd, bodyEnd),
    spellings: terms.subarray(bodyEnd),
  };
}
