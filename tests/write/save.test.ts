import fs from 'node:fs';
import { expect, test } from 'vitest';
import { filesIn, put, refuses, scratch, vault } from '../support/vault.js';

test('a save creates or replaces by path or slug, and never takes a namesake or alias', async () => {
  const v = await vault({ 'Notes/My Page.md': 'old', 'shop/Plum.md': '---\naliases: [Prune]\n---\n' });
  await v.savePage('notes/my-page', 'new');
  await v.savePage('Plum', 'plum');
  await v.savePage('Prune', 'prune');
  await v.savePage('notes/deep/Other', 'other');
  await refuses(v.savePage('Notes/My_Page', 'x'), 'ALREADY_EXISTS');
  expect(filesIn(v.dir)).toEqual({
    'Notes/My Page.md': 'new',
    'Notes/deep/Other.md': 'other',
    'Plum.md': 'plum',
    'Prune.md': 'prune',
    'shop/Plum.md': '---\naliases: [Prune]\n---\n',
  });
});

test.each(['a?b', 'CON', 'x /y', 'leaf.png', 'A.md/x', 'x'.repeat(300)])('the new name %s is refused', async (ref) => {
  const v = await vault({ 'A.md': '', 'leaf.png': 'image' });
  await refuses(v.savePage(ref, 'x'), 'INVALID_PATH');
  expect(filesIn(v.dir)).toEqual({ 'A.md': '', 'leaf.png': 'image' });
});

test('a page whose name is already unsafe can still be saved and moved', async () => {
  const v = await vault({ 'Why?.md': '' });
  await v.savePage('Why?', 'because');
  await v.movePath('Why?.md', 'a/');
  expect(filesIn(v.dir)).toEqual({ 'a/Why?.md': 'because' });
});

test('create gives a safe name that a link to the title finds, and never overwrites', async () => {
  const v = await vault({ 'red_pear.md': 'kept' });
  put(v.dir, { 'Unseen.md': 'kept' });
  for (const title of ['RED_PEAR', 'Red Pear', 'Unseen']) await refuses(v.createPage(title), 'ALREADY_EXISTS');
  await refuses(v.createPage('???'), 'INVALID_INPUT');
  expect((await v.createPage('../../Up')).path).toBe('Up.md');
  const page = await v.createPage('Lunch at 12:30?', { folder: 'a/b' });
  expect(page).toMatchObject({ path: 'a/b/Lunch at 1230.md', title: 'Lunch at 12:30?' });
  expect((await v.savePage('S', '[[Lunch at 12:30?]]')).links[0].path).toBe(page.path);
});

test('ifMatch is held against the disk', async () => {
  const v = await vault({ 'A.md': 'one' });
  const { version } = await v.loadPage('A');
  const saved = await v.savePage('A', 'two', { ifMatch: version });
  put(v.dir, { 'A.md': 'six' });
  await refuses(v.savePage('A', 'x', { ifMatch: saved.version }), 'CONFLICT');
  await refuses(v.deletePage('A', { ifMatch: saved.version }), 'CONFLICT');
  await refuses(v.savePage('Absent', 'x', { ifMatch: version }), 'CONFLICT');
  expect(filesIn(v.dir)).toEqual({ 'A.md': 'six' });
});

test('deleted pages go to the trash, where none replaces another', async () => {
  const v = await vault({ 'a/P.md': 'first' });
  expect(await v.deletePage('P')).toMatchObject({ path: 'a/P.md', trashPath: '.trash/a/P.md' });
  await v.savePage('a/P', 'second');
  await v.deletePage('P');
  expect(filesIn(v.at('.trash'))).toEqual({ 'a/P.md': 'first', 'a/P 2.md': 'second' });
  expect(await v.getPageList()).toEqual([]);
});

test('a read-only vault refuses every write and is left untouched', async () => {
  const v = await vault({ 'A.md': 'a' }, { readOnly: true, indexDir: scratch() });
  const writes = [
    v.savePage('A', ''),
    v.createPage('B'),
    v.deletePage('A'),
    v.renamePage('A', 'B'),
    v.undo(),
    v.updateSettings({}),
  ];
  await Promise.all(writes.map((write) => refuses(write, 'READ_ONLY')));
  expect(fs.readdirSync(v.dir)).toEqual(['A.md']);
});

test('writable limits every file of a change, those with rewritten links too', async () => {
  const files = { 'Home.md': '[[Linked]]', 'Inbox/Linked.md': '', 'Inbox/Free.md': '', 'x/Inbox/A.md': '' };
  const v = await vault(files);
  await v.updateSettings({ writable: ['Inbox'] });
  await refuses(v.savePage('Home', ''), 'READ_ONLY');
  await refuses(v.deletePage('x/Inbox/A'), 'READ_ONLY');
  await refuses(v.movePath('Inbox/Free.md', 'Free.md'), 'READ_ONLY');
  await refuses(v.renamePage('Linked', 'Other', { dryRun: true }), 'READ_ONLY');
  expect((await refuses(v.renamePage('Linked', 'Other'), 'READ_ONLY')).message).toContain('Home.md');
  expect(filesIn(v.dir)).toEqual(files);
  await v.renamePage('Free', 'Freer');
  await v.deletePage('Freer');
  expect((await v.undo()).paths).toEqual(['Inbox/Freer.md']);
});

test('an append-only page can be made and added to, and nothing else', async () => {
  const v = await vault({ 'Pear.md': '', '.lore/settings.json': '{"appendOnly": ["log/**"]}' });
  await v.savePage('log/Day', '[[Pear]]\n');
  await v.savePage('log/Day', '[[Pear]]\nmore\n');
  const attempts = [
    v.savePage('LOG/day', 'less'),
    v.deletePage('Day'),
    v.movePath('log', 'old'),
    v.renamePage('Pear', 'Plum'),
    v.undo(),
  ];
  await Promise.all(attempts.map((attempt) => refuses(attempt, 'READ_ONLY')));
  expect(filesIn(v.dir)).toEqual({ 'Pear.md': '', 'log/Day.md': '[[Pear]]\nmore\n' });
});

test('an empty ifMatch only creates', async () => {
  const v = await vault({ 'S.md': '[[Wish]]' });
  put(v.dir, { 'Unseen.md': '' });
  await v.savePage('Wish', 'made', { ifMatch: '' });
  for (const ref of ['Wish', 'Unseen']) await refuses(v.savePage(ref, 'x', { ifMatch: '' }), 'CONFLICT');
  expect(filesIn(v.dir)).toEqual({ 'S.md': '[[Wish]]', 'Unseen.md': '', 'Wish.md': 'made' });
});

test("a file in the trash does not block a page's folder", async () => {
  const v = await vault({ 'a/P.md': 'p', '.trash/a': 'old' });
  expect((await v.deletePage('P')).trashPath).toBe('.trash/a 2/P.md');
});

test('a folder moves only if its ignored files stay ignored and are writable', async () => {
  const settings = { ignore: ['a/private', '**/*.key'], writable: ['**/*.md', 'e'] };
  const files = { 'a/N.md': '', 'a/private/X.md': '', 'b/N.md': '', 'b/x.key': '', 'c/N.md': '' };
  const v = await vault({ ...files, '.lore/settings.json': JSON.stringify(settings) });
  fs.mkdirSync(v.at('empty'));
  await refuses(v.movePath('a', 'z'), 'INVALID_PATH');
  await refuses(v.movePath('b', 'z'), 'READ_ONLY');
  await refuses(v.movePath('empty', 'z'), 'READ_ONLY');
  expect(filesIn(v.dir)).toEqual(files);
  await v.updateSettings({ writable: null });
  await v.movePath('b', 'z');
  expect(fs.readdirSync(v.at('z'))).toEqual(['N.md', 'x.key']);
});
