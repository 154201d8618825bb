import { expect, test } from 'vitest';
import { filesIn, put, vault } from '../support/vault.js';

const aliased = (alias) => `---\naliases: [${alias}]\n---\n`;

test.each([
  [['P.md', 'a/P.md'], 'a/S.md', '[[P]]', 'P.md', 'path', false],
  [['P.md', 'a/P.md'], 'a/S.md', '[x](P.md)', 'a/P.md', 'path', false],
  [['P.md', 'a/P.md'], 'a/S.md', '[[./p]]', 'a/P.md', 'path', false],
  [['P.md', 'a/P.md'], 'a/S.md', '[x](/P.md)', 'P.md', 'path', false],
  [['b/P.md'], 'a/S.md', '[[../b/P]]', 'b/P.md', 'path', false],
  [['b/P.md'], 'a/S.md', '[x](P.md)', 'b/P.md', 'name', false],
  [['x/b/P.md', 'x/ab/P.md'], 'S.md', '[[b/P]]', 'x/b/P.md', 'name', false],
  [['b/P.md', 'long/er/P.md'], 'long/S.md', '[[P]]', 'long/er/P.md', 'name', true],
  [['b/P.md', 'a/P.md', 'aa/P.md'], 'c/S.md', '[[P]]', 'a/P.md', 'name', true],
  [['x/My Notes/My Page.md'], 'S.md', '[[my_notes/my-page]]', 'x/My Notes/My Page.md', 'slug', false],
  [['P.markdown'], 'S.md', '[[P]]', 'P.markdown', 'slug', false],
  [['Obsidian.md.md'], 'S.md', '[[Obsidian.md]]', 'Obsidian.md.md', 'path', false],
  [['ΟΔΟΣ.md'], 'S.md', '[[ΟΔΟΣ]]', 'ΟΔΟΣ.md', 'path', false],
  [['i/Leaf.PNG'], 'S.md', '![[leaf.png]]', 'i/Leaf.PNG', 'name', false],
  [[], 'S.md', '[[#Top]]', 'S.md', 'path', false],
])('among %j, %s holding %s reaches %s', async (files, source, text, path, via, ambiguous) => {
  const v = await vault({ ...Object.fromEntries(files.map((file) => [file, ''])), [source]: text });
  expect((await v.loadPage(source)).links).toMatchObject([{ path, via, ambiguous }]);
});

test.each([
  ['[[/P]]', 'placeholder'],
  ['[[./P]]', 'placeholder'],
  ['[[leaf]]', 'placeholder'],
  ['[[Node.js]]', 'placeholder'],
  ['[[🍎]]', 'placeholder'],
  ['[[gone.pdf]]', 'missing'],
  ['[x](script.py)', 'missing'],
  ['[x](b/)', 'missing'],
  ['[[../../Outside]]', 'missing'],
  ['[[.obsidian/app]]', 'missing'],
])('%s is %s', async (text, status) => {
  const v = await vault({ 'b/P.md': '', 'leaf.png': '', '🍐.md': '', 'a/S.md': text });
  expect(await v.targets('a/S')).toEqual([status]);
  expect(v.info.placeholderCount).toBe(status === 'placeholder' ? 1 : 0);
});

test('an alias answers only when no name does, and is followed as it comes and goes', async () => {
  const v = await vault({ 'S.md': '[[Poire]] [[Plum]]', 'Plum.md': '', 'Pear.md': '' });
  await v.savePage('Pear', aliased('poire, Plum'));
  expect(await v.targets('S')).toEqual(['Pear.md', 'Plum.md']);
  expect((await v.getBacklinks('Pear')).map((b) => b.path)).toEqual(['S.md']);
  await v.savePage('Pear', '');
  expect(await v.getBacklinks('Pear')).toEqual([]);
  expect((await v.getPageList({ placeholders: 'only' })).map((page) => page.title)).toEqual(['Poire']);
});

test('the setting can leave ambiguous links unresolved, and back', async () => {
  const v = await vault({ 'S.md': '[[P]]', 'a/P.md': '', 'b/P.md': '' });
  await v.updateSettings({ ambiguousLinks: 'unresolved' });
  expect((await v.loadPage('S')).links).toMatchObject([{ status: 'missing', ambiguous: true, via: null }]);
  expect(await v.getBacklinks('a/P')).toEqual([]);
  await v.updateSettings({ ambiguousLinks: null });
  expect(await v.getBacklinks('a/P')).toHaveLength(1);
});

test.each([
  ['S.md', '[[new/Other Page]]', 'new/other-page', 'new/Other Page.md'],
  ['a/S.md', '[[./Near]]', 'a/near', 'a/Near.md'],
  ['a/S.md', '[x](Near%20By.md)', 'a/Near By', 'a/Near By.md'],
  ['S.md', '[[What: why?]]', 'what-why', 'What why.md'],
  ['S.md', '[[🍐]]', '🍐', '🍐.md'],
  ['Notes/S.md', '[[notes/New]]', 'notes/new', 'Notes/New.md'],
])('saving the placeholder in %s, %s, makes the link resolve', async (source, text, ref, path) => {
  const v = await vault({ [source]: text });
  expect(await v.loadPage(ref)).toMatchObject({
    isPlaceholder: true,
    path: null,
    version: null,
    backlinks: [{ path: source }],
  });
  await v.savePage(ref, 'text');
  expect(filesIn(v.dir)[path]).toBe('text');
  expect(await v.targets(source)).toEqual([path]);
});

test('a placeholder never shares a slug with a page', async () => {
  const v = await vault({ 'S.md': '[[./a b]]' });
  put(v.dir, { 'a-b.md': '' });
  await v.syncVault();
  const slugs = (await v.getPageList({ placeholders: 'include' })).map((page) => page.slug);
  expect(new Set(slugs).size).toBe(3);
});

test('each of many namesakes is found by its folder, its slug and from nearby', async () => {
  const paths = Array.from({ length: 30 }, (_, i) => `docs/Part ${i}/index.md`);
  const v = await vault(
    Object.fromEntries(paths.map((path, i) => [path, `[[index]] [[part ${29 - i}/index]] [[part_7/index]]`])),
  );
  for (const [i, path] of paths.entries()) expect(await v.targets(path)).toEqual([path, paths[29 - i], paths[7]]);
});
