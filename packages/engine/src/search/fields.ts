import { stemOf } from '../links/paths.js';
import type { Frontmatter } from '../types/page.js';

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

/** A page's text by column of the index. Structured-cloneable, so that a worker thread can make it. */
export interface SearchFields {
  names: string;
  labels: string;
  body: string;
}

export function searchFields(source: SearchSource): SearchFields {
  return {
    names: [stemOf(source.path), source.title, ...source.aliases].join('\n'),
    labels: [...source.headings, ...source.tags].join('\n'),
    body: source.text,
  };
}
