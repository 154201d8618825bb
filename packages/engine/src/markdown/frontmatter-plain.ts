import type { Frontmatter, JsonValue } from '../types/page.js';
import { jsonNumber, type Scalar, type YamlContent } from './frontmatter-values.js';
import { CR, SPACE } from './scan/characters.js';

/** Tabs, control characters, Unicode line ends and the byte-order mark have rules of their own. */
const UNUSUAL = /[^\n\r -~\u00a0-\u2027\u202a-\ufefe\uff00-\ufffd]/;
const KEY = /^([A-Za-z_\u00c0-\uffff][\w .\u00c0-\uffff-]{0,200}):(?: +|$)/;
const ITEM = /^( *)-(?: +|$)/;
const QUOTED = /^(?:"[^"\\]*"|'[^']*')$/;
const NOT_PLAIN = /^[,[\]{}#&*!|>'"%@`]|^[-?:](?: |$)|:(?: |$)| #/;
const FLOW_ITEM = / *("[^"\\]*" *|'[^']*' *|[^,[\]{}"' ][^,[\]{}]*)(?:,|$)/y;
const KEYWORD = /^(?:~|null|Null|NULL|true|True|TRUE|false|False|FALSE)$/;
const DECIMAL = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;
const OTHER_BASE = /^0[ox]/;

/**
 * Reads everyday frontmatter: `key: value` lines whose values are one-line scalars or flat lists of them. Gives `null`
 * for all else, valid or not. The `yaml` library is far slower, and most vaults never need to load it.
 */
export function readPlainYaml(block: string): YamlContent | null {
  if (UNUSUAL.test(block)) return null;
  const data: Frontmatter = {};
  const scalars: Scalar[] = [];
  /** The key whose value was left empty, so that list items may follow. */
  let listKey: string | null = null;
  let listIndent = -1;
  for (let start = 0, end; (end = block.indexOf('\n', start)) >= 0; start = end + 1) {
    const line = trimLineEnd(block.slice(start, end));
    if (line === '' || line[0] === '#') continue;
    const item = ITEM.exec(line);
    const match = item ?? KEY.exec(line);
    if (!match) return null;
    const source = line.slice(match[0].length);
    const value = (source[0] === '[' ? readList : readScalar)(source, start + match[0].length, scalars);
    if (value === undefined) return null;
    const name = match[1]!;
    if (item) {
      if (listKey === null || (listIndent >= 0 && listIndent !== name.length)) return null;
      listIndent = name.length;
      ((data[listKey] ??= []) as JsonValue[]).push(value);
    } else {
      // `in` also finds `__proto__` and its like.
      if (name in data || name.endsWith(' ') || KEYWORD.test(name)) return null;
      data[name] = value;
      listKey = source === '' ? name : null;
      listIndent = -1;
    }
  }
  return { data, scalars };
}

/** Reads `[a, "b"]`; `undefined` for anything harder. */
function readList(source: string, start: number, scalars: Scalar[]): JsonValue | undefined {
  if (!source.endsWith(']')) return undefined;
  const inside = trimLineEnd(source.slice(1, -1));
  const items: JsonValue[] = [];
  for (FLOW_ITEM.lastIndex = 0; FLOW_ITEM.lastIndex < inside.length;) {
    const match = FLOW_ITEM.exec(inside);
    if (!match) return undefined;
    const value = readScalar(trimLineEnd(match[1]!), start + 1 + inside.indexOf(match[1]!, match.index), scalars);
    if (value === undefined) return undefined;
    items.push(value);
  }
  return items;
}

/** Reads a value without escapes or a comment; `undefined` for anything harder. */
function readScalar(source: string, start: number, scalars: Scalar[]): JsonValue | undefined {
  if (source === '') return null;
  const end = start + source.length;
  if (QUOTED.test(source)) {
    scalars.push({ start: start + 1, end: end - 1, quoting: source[0] === '"' ? 'yaml-double' : 'yaml-single' });
    return source.slice(1, -1);
  }
  if (NOT_PLAIN.test(source) || OTHER_BASE.test(source)) return undefined;
  if (KEYWORD.test(source)) return /^[tf]/i.test(source) ? /^t/i.test(source) : null;
  if (DECIMAL.test(source)) return jsonNumber(Number(source), source);
  scalars.push({ start, end, quoting: 'yaml-plain' });
  return source;
}

/** `trimEnd` would also take spaces that YAML keeps, such as the no-break space. */
function trimLineEnd(line: string): string {
  let end = line.length;
  while (end > 0 && (line.charCodeAt(end - 1) === SPACE || line.charCodeAt(end - 1) === CR)) end--;
  return line.slice(0, end);
}
