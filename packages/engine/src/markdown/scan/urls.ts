import { codeAt, isAsciiLetter, matchEnd } from './characters.js';

const AUTOLINK =
  /<(?:[a-z][a-z\d+.-]{1,31}:[!-;=?-~\u0080-\uffff]*|[\w.#$%&'*+/=?^`{|}~-]+@[a-z\d](?:[a-z\d.-]*[a-z\d])?)>/iy;
const BEFORE_WWW = /[ \t\n(*_[\]~]/;
const PLAIN_DOMAIN = /[a-z\d][a-z\d.-]{0,254}(?![\w.\u0080-\uffff-])/iy;
// A domain has at most 255 characters. The bound also keeps a run of `_www.` linear.
const DOMAIN = /(?:[^\s\p{P}\p{S}]|[._-]){1,255}/uy;
const PUNCTUATION = /^[\p{P}\p{S}\p{Cc}]/u;
const URL_STOP = /[\s<]|\](?=[([])/g;
const TRAILING = '!"\')*,.:;?]_~';
const TRAIL = /[!"')*,.:;?\]_~]{0,255}(?:[\s<]|$|\][([])/y;

/** The end of the `<https://…>` or `<name@host>` at `start`, else -1. */
export function autolinkEnd(text: string, start: number): number {
  return matchEnd(AUTOLINK, text, start);
}

/** The end of the bare URL whose `http://`, `https://` or `www.` runs from `start` to `prefixEnd`, else -1. */
export function bareUrlEnd(text: string, start: number, prefixEnd: number): number {
  const isWww = text[prefixEnd - 1] === '.';
  if (isWww ? start > 0 && !BEFORE_WWW.test(text[start - 1]!) : isAsciiLetter(codeAt(text, start - 1))) return -1;
  if (!isDomain(text, isWww ? start : prefixEnd)) return -1;
  const stop = matchEnd(URL_STOP, text, prefixEnd);
  let end = stop < 0 ? text.length : stop - 1;
  while (TRAILING.includes(text[end - 1]!)) end--;
  return end;
}

/** GFM's rule: it starts with a letter or digit, and its last two parts hold no `_`. */
function isDomain(text: string, start: number): boolean {
  if (matchEnd(PLAIN_DOMAIN, text, start) >= 0) return true;
  let end = matchEnd(DOMAIN, text, start);
  if (end < 0 || PUNCTUATION.test(text[start]!)) return false;
  if (matchEnd(TRAIL, text, end) >= 0) while (text[end - 1] === '.' || text[end - 1] === '_') end--;
  return !text.slice(start, end).split('.').slice(-2).join('').includes('_');
}
