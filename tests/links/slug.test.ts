import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isSafeName, safeStem } from '../../packages/engine/src/links/file-name.js';
import { nameKey, plainSlug } from '../../packages/engine/src/links/slug.js';
import { vault } from '../support/vault.js';

test.each([
  ['Notes/My Page.md', 'notes/my-page'],
  ['C++.md', 'c-plus-plus'],
  ['C#.md', 'c-sharp'],
  ['Issue #4.md', 'issue-4'],
  ['Plan v1.2.MD', 'plan-v1.2'],
  ['Wait... what_.markdown', 'wait-what'],
  ["It's -- fine!.md", 'its-fine'],
  ['Cafe\u0301.md', 'café'],
  ['हिन्दी नोट.md', 'हिन्दी-नोट'],
  ['日本語/メモ.md', '日本語/メモ'],
  ['🗂️ hub.md', 'hub'],
  ['1️⃣ First.md', '1-first'],
  ['🍐/Note.md', 'note'],
])('the slug of %s is %s', (path, slug) => expect(plainSlug(path)).toBe(slug));

const slugsOf = async (v) => Object.fromEntries((await v.getPageList()).map((page) => [page.path, page.slug]));

test('the plain slug goes to the path that spells it, else to the shortest, and moves on when that goes', async () => {
  const v = await vault({ 'a b.md': '', 'a  b.md': '', 'a-b.md': '', 'a_b.md': '' });
  const before = await slugsOf(v);
  expect(before['a-b.md']).toBe('a-b');
  expect(before['a b.md']).toMatch(/^a-b--x[0-9a-f]{11}$/);
  await v.deletePage('a-b');
  expect(await slugsOf(v)).toEqual({ 'a b.md': 'a-b', 'a  b.md': before['a  b.md'], 'a_b.md': before['a_b.md'] });
});

test('every slug loads its page and works as a link', async () => {
  const paths = [
    '🍐.md',
    '🍎.md',
    'page.md',
    'Pear.md',
    'pear.markdown',
    'x/a b.md',
    'x/a_b.md',
    'ΟΔΟΣ.md',
    'constructor.md',
  ];
  const v = await vault(Object.fromEntries(paths.map((path) => [path, path])));
  const slugs = await slugsOf(v);
  for (const path of paths) expect((await v.loadPage(slugs[path])).content).toBe(path);
  await v.savePage('S', ['🍐.md', 'x/a_b.md', 'ΟΔΟΣ.md'].map((path) => `[[${slugs[path]}]]`).join(' '));
  expect(await v.targets('S')).toEqual(['🍐.md', 'x/a_b.md', 'ΟΔΟΣ.md']);
});

const anyTitle = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'aC#+. _-/:?Σς\u0301') }),
);

test('a name has the same key in any case and normal form, and with an extension', () => {
  const property = fc.property(anyTitle, (name) => {
    for (const form of [`${name}.md`, name.normalize('NFD'), name.toLowerCase()])
      expect(nameKey(form)).toBe(nameKey(name));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('any title gives a safe file name or none', () => {
  const property = fc.property(
    fc.oneof(anyTitle, fc.constantFrom('CON', 'nul.txt', 'COM1 .x', 'node_modules', 'é'.repeat(300))),
    (title) => {
      const stem = safeStem(title);
      expect(stem === '' || isSafeName(`${stem}.md`)).toBe(true);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 2000 });
});
