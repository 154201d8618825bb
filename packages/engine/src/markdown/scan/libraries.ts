import { createRequire } from 'node:module';

interface Libraries {
  'decode-named-character-reference': typeof import('decode-named-character-reference');
  'github-slugger': typeof import('github-slugger');
  'gray-matter': typeof import('gray-matter');
  'micromark-util-html-tag-name': typeof import('micromark-util-html-tag-name');
  yaml: typeof import('yaml');
}

const loaded: Partial<Libraries> = {};

/** Loads a library on first use. Most notes need none of them. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return (loaded[name] ??= createRequire(import.meta.url)(name) as Libraries[Name]);
}
