import { stemOf } from '../links/paths.js';
import type { Frontmatter, JsonValue } from '../types/page.js';
import { TermWriter } from './term-writer.js';
import { GAP, termsOf } from './words.js';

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

/** A page's terms in UTF-8, separated by spaces. Structured-cloneable, so that a worker thread can make them. */
export interface SearchFields {
  /** File name, title and aliases. */
  names: Uint8Array;
  /** Headings and tags. */
  labels: Uint8Array;
  /** The body and the frontmatter's values. */
  body: Uint8Array;
  /** The unstemmed words, and the `wholeNameTerm` of each name. */
  spellings: Uint8Array;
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
export function valuesOf(value: JsonValue): string[] {
  if (typeof value === 'object') return value === null ? [] : Object.values(value).flatMap(valuesOf);
  return typeof value === 'string' || Number.isFinite(value) ? [String(value)] : [];
}

/** Equal sources give equal fields: removing a page from the index depends on it. */
export function searchFields(source: SearchSource): SearchFields {
  const written = new Set([stemOf(source.path), source.title, ...source.aliases]);
  const names = [...written].map((text) => ({ text, terms: termsOf(text) }));
  const distinctNames = new Map(names.map(({ text, terms }) => [terms.join(' '), text]));
  writer ??= new TermWriter();
  writer.startPage();
  return {
    names: writer.column(distinctNames.values()),
    labels: writer.column([
      ...source.headings.filter((heading) => heading.toWellFormed() !== source.title.toWellFormed()),
      ...source.tags,
    ]),
    body: writer.column([...valuesOf(source.frontmatter), source.text.slice(source.bodyStart)]),
    spellings: writer.takeSpellings(new Set(names.map(({ terms }) => wholeNameTerm(terms)))),
  };
}
