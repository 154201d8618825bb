import type { Frontmatter, JsonValue } from '../types/page.js';
import type { Quoting, Span } from './note.js';

/** The source of a value that holds text, without its quotes. */
export interface Scalar extends Span {
  quoting: Quoting;
}

/** What a block of YAML holds. Offsets are into the block. */
export interface YamlContent {
  data: Frontmatter;
  /** The values in which to look for links. */
  scalars: Scalar[];
}

export interface YamlProblem {
  offset: number;
  message: string;
}

/** The number, or its text where JSON would lose it: `.inf`, `.nan` and integers past 2^53. */
export function jsonNumber(value: number, source: string): number | string {
  const isInteger = !source.includes('.') && (!/e/i.test(source) || source.startsWith('0x'));
  // Adding zero turns -0, which JSON cannot hold either, into 0.
  return Number.isFinite(value) && (!isInteger || Number.isSafeInteger(value)) ? value + 0 : source;
}

/** Sets an own property, even one named `__proto__`. */
export function setProperty(object: Frontmatter, key: string, value: JsonValue): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}
