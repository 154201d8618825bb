import type { Frontmatter, JsonValue } from '../types/page.js';
import { onOneLine } from './scan/characters.js';

export function titleOf(data: Frontmatter): string | null {
  return textOf(data.title) || null;
}

export function aliasesOf(data: Frontmatter): string[] {
  return listOf(data, /^alias(?:es)?$/i);
}

/** Without `#`. In a string such as `#a #b`, each `#` starts a tag. */
export function tagsOf(data: Frontmatter): string[] {
  const tags = listOf(data, /^tags?$/i);
  if (!tags.some((tag) => tag.includes('#'))) return tags;
  return tags
    .flatMap((tag) => tag.split(/(?:^|\s)#/))
    .map((tag) => tag.trim())
    .filter(Boolean);
}

/** The items of each list or comma-separated string whose key matches. */
function listOf(data: Frontmatter, keys: RegExp): string[] {
  const names: string[] = [];
  for (const key in data) {
    if (!keys.test(key)) continue;
    const value = data[key];
    for (const item of Array.isArray(value) ? value : textOf(value).split(',')) {
      const name = textOf(item);
      if (name !== '') names.push(name);
    }
  }
  return names;
}

function textOf(value: JsonValue | undefined): string {
  return value === undefined || typeof value === 'object' ? '' : onOneLine(String(value));
}
