import type { JsonValue } from '../../types/page.js';
import type { Splice } from './source.js';
import type { Entry, Token, YamlSource } from './yaml-source.js';
import { flowYaml } from './yaml-text.js';

/** Edits of frontmatter that is one `{key: value, …}`, as JSON is. */

/** An entry's own tokens, and the comma or brace on each side. */
function partsOf(yaml: YamlSource, entry: Entry): { before: Token; own: Token[]; after: Token } {
  const { tokens } = yaml;
  const start = entry.key.range[0];
  const end = (entry.value ?? entry.key).range[1];
  const first = tokens.findLastIndex((token) => token.start < start && /^(?:comma|flow-map-start)$/.test(token.type));
  const last = tokens.findIndex((token) => token.start >= end && /^(?:comma|flow-map-end)$/.test(token.type));
  return { before: tokens[first]!, own: tokens.slice(first + 1, last), after: tokens[last]! };
}

export function addEntry(yaml: YamlSource, key: string, value: JsonValue): Splice[] {
  const { items, range } = yaml.map!;
  const pair = flowYaml(new Map([[key, value]])).slice(1, -1);
  const last = items.at(-1);
  return [last ? yaml.insert(partsOf(yaml, last).own.at(-1)!.end, `, ${pair}`) : yaml.insert(range[0] + 1, pair)];
}

export function removeEntry(yaml: YamlSource, entry: Entry): Splice[] {
  const { before, own, after } = partsOf(yaml, entry);
  const pair = { start: own[0]!.start, end: own.at(-1)!.end };
  const comma = [before, after].find(({ type }) => type === 'comma');
  if (!comma) return [{ ...pair, text: '' }];
  const spaces = yaml.text.slice(comma.end).search(/[^ ]/);
  const withSpaces = { ...comma, end: yaml.text[comma.end + spaces] === '#' ? comma.end : comma.end + spaces };
  const [left, right] = comma === before ? [comma, pair] : [pair, withSpaces];
  const between = yaml.text.slice(left.end, right.start);
  return [{ start: left.start, end: right.end, text: between.includes('#') ? between : '' }];
}

export function changeEntry(yaml: YamlSource, entry: Entry, _key: string, _old: JsonValue, value: JsonValue): Splice[] {
  const keyEnd = entry.key.range[1];
  const [colon, ...rest] = partsOf(yaml, entry).own.filter(({ start }) => start >= keyEnd);
  if (!colon) return [yaml.insert(keyEnd, `: ${flowYaml(value)}`)];
  const head = rest[0]?.type === 'anchor' ? rest.shift()! : colon;
  const start = rest[0]?.start ?? head.end;
  const text = flowYaml(value, rest[0]?.type === 'double-quoted-scalar' ? 'QUOTE_DOUBLE' : undefined);
  return [{ start, end: rest.at(-1)?.end ?? start, text: rest[0] ? text : ` ${text}` }];
}
