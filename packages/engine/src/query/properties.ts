import { byCodePoint } from '../base/order.js';
import { fold } from '../base/paths.js';
import type { PropertyCount, PropertyType } from '../types/query.js';
import type { VaultView } from '../vault/view.js';
import { FileSet } from './file-set.js';
import { DateValue, typeOf, type Value } from './values/value.js';

interface Tally {
  count: number;
  inline: number;
  spellings: Map<string, number>;
  types: Map<PropertyType, number>;
}

function propertyType(value: Value): PropertyType {
  if (value instanceof DateValue) return value.form === 'day' ? 'date' : 'datetime';
  const type = typeOf(value);
  return type === 'string' ? 'text' : (type as PropertyType);
}

function add<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

function commonestFirst<Key extends string>(counts: Map<Key, number>): Key[] {
  return [...counts].sort((a, b) => b[1] - a[1] || byCodePoint(a[0], b[0])).map(([key]) => key);
}

/** Names that differ only in case are one property, as they are to a query. The caller holds a snapshot. */
export function countProperties(vault: VaultView): PropertyCount[] {
  const tallies = new Map<string, Tally>();
  for (const file of new FileSet(vault, true).files()) {
    const seen = new Set<string>();
    for (const [key, value] of file.properties) {
      const name = fold(key);
      if (seen.has(name)) continue;
      seen.add(name);
      const tally: Tally = tallies.get(name) ?? { count: 0, inline: 0, spellings: new Map(), types: new Map() };
      tallies.set(name, tally);
      tally.count++;
      if (!Object.hasOwn(file.stored.frontmatter, key)) tally.inline++;
      add(tally.spellings, key);
      if (value !== null && value !== '') add(tally.types, propertyType(value));
    }
  }
  return [...tallies.values()]
    .map(({ count, inline, spellings, types }) => ({
      key: commonestFirst(spellings)[0] ?? '',
      count,
      types: commonestFirst(types),
      inline,
    }))
    .sort((a, b) => b.count - a.count || byCodePoint(a.key, b.key));
}
