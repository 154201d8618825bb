import { byCodePoint } from '../../base/order.js';
import { fold, withoutPageExtension } from '../../base/paths.js';
import { fileName, numberIn, textOf } from './convert.js';
import { lengthOf, parseDate, parseDuration } from './dates.js';
import { DateValue, described, Duration, FileValue, isEmpty, LinkValue, reject, Tag, typeOf } from './value.js';
import type { Value } from './value.js';

/** `fold`, except for text too long to be a name, as normalising a run of accents takes quadratic time. */
export function foldName(name: string): string {
  return name.length > 4096 ? name : fold(name);
}

export function tagKey(tag: string): string {
  return foldName(tag.startsWith('#') ? tag.slice(1) : tag);
}

/** The amount that `value` stands for beside `other`: text is read as a date beside a date, and so on. */
function amountOf(value: Value, other: Value): number | null {
  if (value instanceof DateValue) return other instanceof Duration || typeof other === 'number' ? null : value.ms;
  if (typeof value !== 'string') return numberIn(value);
  if (other instanceof DateValue) return parseDate(value)?.ms ?? null;
  const duration = other instanceof Duration && parseDuration(value);
  return duration ? lengthOf(duration) : numberIn(value);
}

function linkEquals(link: LinkValue, other: Value): boolean {
  if (typeof other === 'string') return link.written === other;
  if (other instanceof LinkValue)
    return link.file?.path === other.file?.path && (link.file !== null || link.parts.target === other.parts.target);
  if (!(other instanceof FileValue)) return false;
  if (link.file || other.exists) return link.file?.path === other.path;
  return `/${fold(withoutPageExtension(other.path))}`.endsWith(`/${foldName(withoutPageExtension(link.parts.target))}`);
}

/** `==`. */
export function equals(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a === null || b === null || (typeof a === 'string' && typeof b === 'string')) return false;
  if (a instanceof LinkValue) return linkEquals(a, b);
  if (b instanceof LinkValue) return linkEquals(b, a);
  if (a instanceof Tag || b instanceof Tag) return typeOf(a) === typeOf(b) && tagKey(textOf(a)) === tagKey(textOf(b));
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, at) => equals(item, b[at] ?? null));
  if (a instanceof Map && b instanceof Map)
    return a.size === b.size && [...a].every(([key, item]) => b.has(key) && equals(item, b.get(key) ?? null));
  const amount = amountOf(a, b);
  return amount === null ? typeOf(a) === typeOf(b) && textOf(a) === textOf(b) : amount === amountOf(b, a);
}

/** For `<` and the like: below 0 when `a` is less. */
export function compare(a: Value, b: Value): number {
  if (typeOf(a) === 'string' && typeOf(b) === 'string') return byCodePoint(textOf(a), textOf(b));
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  const [first, second] = [amountOf(a, b), amountOf(b, a)];
  if (first === null || second === null) return reject(`${described(a)} cannot be compared with ${described(b)}`);
  return first - second;
}

/** The same text for values that belong in one group: links to one file, or one tag in two spellings. */
export function identityOf(value: Value): string {
  if (value instanceof LinkValue) return value.file ? identityOf(value.file) : `link ${value.parts.target}`;
  if (value instanceof Tag) return `string ${tagKey(value.text)}`;
  if (value instanceof DateValue) return `date ${value.ms}`;
  if (value instanceof Duration) return `duration ${lengthOf(value)}`;
  if (!Array.isArray(value)) return `${typeOf(value)} ${textOf(value)}`;
  return `[${value.map(identityOf).reduce((all, item) => `${all}${item.length} ${item}`, '')}`;
}

/** Worked out once for each value, which is several times faster than `Intl.Collator` and the same on every machine. */
export type SortKey = number | string | null;

const NEEDS_MORE_THAN_LOWER_CASE = /[\d\u0080-\uffff]/;
/** Later characters hardly ever decide an order. */
const SORTED_LENGTH = 1000;

function shownText(value: Value): string {
  if (Array.isArray(value)) return value.map(shownText).join('\0');
  if (value instanceof LinkValue) return textOf(value.parts.label ?? value.parts.target);
  return value instanceof FileValue ? fileName(value) : textOf(value);
}

/** Text sorts without case or accents, and with `2` before `10`. A link sorts by the text that it shows. */
export function sortKey(value: Value): SortKey {
  if (isEmpty(value)) return null;
  if (Array.isArray(value) && value.length === 1) return sortKey(value[0] ?? null);
  if (value instanceof DateValue) return value.ms;
  const number = typeof value === 'boolean' ? Number(value) : numberIn(value);
  if (number !== null) return number;
  const text = shownText(value).slice(0, SORTED_LENGTH).toLowerCase();
  if (!NEEDS_MORE_THAN_LOWER_CASE.test(text)) return text;
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/0*(\d+)/g, (_, digits: string) => `0${String.fromCharCode(digits.length)}${digits}`);
}

/** Numbers and dates come before text. Empty values come last in either direction. */
export function byKey(a: SortKey, b: SortKey, descending: boolean = false): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  const isLess = typeof a === typeof b ? a < b : typeof a === 'number';
  return isLess === descending ? 1 : -1;
}
