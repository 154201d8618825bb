import { mapped } from '../base/mapped.js';
import { stemOf } from '../base/paths.js';
import { isPdfPath } from '../base/pdf.js';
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
  /** The display text of each link, by its position in the table `links`; `''` for none. */
  linkLabels?: string[];
  /** What each link points at, in the same order. */
  linkTargets?: string[];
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
  isEnglish: boolean;
  /** The terms of each link's display text, a line for each link. Empty where it only repeats the link's target. */
  linkTexts: string;
}

const LONGEST_NAME_TERM = 200;
const ICON = /^[\u2190-\u2bff\u{1f000}-\u{1faff}]/u;
/** As stems. English prose has one of them in every 50 bytes or so; lists, code and addresses thin them out. */
const ENGLISH_WORDS = [' the ', ' and ', ' with ', ' you ', ' this '].map((word) => Buffer.from(word));
const MOST_BYTES_PER_ENGLISH_WORD = 800;
const NOT_A_LETTER = /[\0-/:-@[-`{-\x7f]+/g;

let writer: TermWriter | undefined;

/** One term for a whole name, the same for names that differ only in case, punctuation, word endings or an icon. */
export function wholeNameTerm(terms: string[]): string {
  const parts = terms.filter((term) => term !== GAP && term !== '');
  const words = parts.filter((term) => !ICON.test(term));
  return `#${(words.length > 0 ? words : parts).join('+')}`.slice(0, LONGEST_NAME_TERM).toWellFormed();
}

/** The strings and numbers in a property's value, at any depth. */
export function valuesOf(value: JsonValue, found: string[] = []): string[] {
  if (typeof value === 'string' || typeof value === 'number') found.push(String(value));
  else if (typeof value === 'object' && value !== null)
    for (const inner of Object.values(value)) valuesOf(inner, found);
  return found;
}

/** Equal sources give equal fields: removing a page from the index depends on it. */
export function searchFields(source: SearchSource): SearchFields {
  writer ??= new TermWriter();
  writer.startPage();
  const wholeNames = writeNames(writer, [stemOf(source.path), source.title, ...source.aliases]);
  const namesEnd = writer.end;

  const title = source.title.toWellFormed();
  // A PDF's headings only number its pages.
  const headings = isPdfPath(source.path) ? [] : source.headings;
  for (const heading of headings) if (heading.toWellFormed() !== title) writer.add(heading, namesEnd);
  for (const tag of source.tags) writer.add(tag, namesEnd);
  const labelsEnd = writer.end;

  for (const value of valuesOf(source.frontmatter)) writer.add(value, labelsEnd);
  writer.add(source.text.slice(source.bodyStart), labelsEnd);
  const bodyEnd = writer.end;
  const isEnglish = writer.hasAtLeast(
    (bodyEnd - labelsEnd) / MOST_BYTES_PER_ENGLISH_WORD,
    ENGLISH_WORDS,
    Math.max(0, labelsEnd - 1),
  );
  const terms = writer.endPage(wholeNames);
  return { terms, namesEnd, labelsEnd, bodyEnd, isEnglish, linkTexts: linkTextsOf(writer, source) };
}

function lettersOf(text: string): string {
  return text.replace(NOT_A_LETTER, '').toLowerCase();
}

/** Call it once the page has ended, so that its other fields do not depend on its links. */
function linkTextsOf(writer: TermWriter, { linkLabels = [], linkTargets = [] }: SearchSource): string {
  const lines = mapped(linkLabels, (label, i) => {
    if (label === '' || lettersOf(label) === lettersOf(stemOf(linkTargets[i] ?? ''))) return '';
    writer.dropFrom(0);
    writer.add(label, 0);
    return writer.termsFrom(0);
  });
  return lines.join('\n').trimEnd();
}

/** Writes each name that differs from the earlier ones in its terms, and gives their `wholeNameTerm`s. */
function writeNames(writer: TermWriter, names: string[]): string {
  const wholeNames = new Set<string>();
  for (const name of new Set(names)) {
    const start = writer.end;
    writer.add(name, 0);
    const whole = wholeNameTerm(writer.termsFrom(start).split(' '));
    if (wholeNames.has(whole)) writer.dropFrom(start);
    wholeNames.add(whole);
  }
  return [...wholeNames].join(' ');
}

export function columnsOf({
  terms,
  namesEnd,
  labelsEnd,
  bodyEnd,
}: SearchFields): Record<'names' | 'labels' | 'body', Uint8Array> {
  return {
    names: terms.subarray(0, namesEnd),
    labels: terms.subarray(namesEnd, labelsEnd),
    body: terms.subarray(labelsEnd, bodyEnd),
  };
}

export function spellingsOf({ terms, bodyEnd }: SearchFields): Uint8Array {
  return terms.subarray(bodyEnd);
}
