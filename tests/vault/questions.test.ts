import fs from 'node:fs';
import { expect, test } from 'vitest';
import { refuses, vault } from '../support/vault.js';

test('getFolderTree starts at any folder that is there, in any letter case', async () => {
  const v = await vault({ 'Food/Sweet/Fig.md': '', 'Food/Sweet/Old/a.png': '', 'Food/Sweeter/Jam.md': '' });
  const whole = await v.getFolderTree();
  for (const folder of ['Food/Sweet', 'food/SWEET/', './Food//Sweet'])
    expect(await v.getFolderTree({ folder })).toEqual(whole.children[0].children[0]);
  for (const folder of ['', '.', '/', null]) expect(await v.getFolderTree({ folder })).toEqual(whole);
  fs.mkdirSync(v.at('Empty'));
  expect(await v.getFolderTree({ folder: 'Empty' })).toMatchObject({ path: 'Empty', pageCount: 0, children: [] });

  const missing = await refuses(v.getFolderTree({ folder: 'sweet' }), 'NOT_FOUND');
  expect(missing).toMatchObject({ advice: 'list-folders', candidates: ['Food/Sweet', 'Food/Sweeter'] });
  await refuses(v.getFolderTree({ folder: 'Food/Sweet/Fig.md' }), 'NOT_FOUND');
  await refuses(v.getFolderTree({ folder: '..' }), 'INVALID_PATH');
  await refuses(v.getFolderTree({ folder: 1 }), 'INVALID_INPUT');
});

test("createPage names the pages that the new file's name meant before", async () => {
  const v = await vault({ 'a/Pear.md': '---\naliases: [Poire]\n---\n[[Fig]]', 'b/pear.md': '', 'b/A-B.md': '' });
  const namesakes = async (title) => (await v.createPage(title)).namesakes;
  expect(await namesakes('Pear')).toEqual(['a/Pear.md', 'b/pear.md']);
  expect(await namesakes('Poire')).toEqual(['a/Pear.md']);
  expect(await namesakes('A/B')).toEqual(['b/A-B.md']);
  expect(await namesakes('Fig')).toEqual([]);
});

test('nextUndo is the change that each undo then takes back', async () => {
  const v = await vault({});
  expect(await v.getHistory({ nextUndo: true })).toEqual([]);
  for (const title of ['A', 'B', 'C']) await v.createPage(title);
  expect(await v.getHistory({ nextUndo: true, ref: 'A' })).toEqual([]);
  for (let left = 3; left > 0; left--) {
    const next = await v.getHistory({ nextUndo: true });
    expect(next).toMatchObject([{ changeId: (await v.undo()).undoes }]);
  }
  expect(await v.getHistory({ nextUndo: true })).toEqual([]);
});

test('loadPage holds ifMatch against the file as a save would', async () => {
  const v = await vault({ 'Home.md': '[[Fig]]' });
  const page = await v.loadPage('Home');
  expect(await v.loadPage('Home', { ifMatch: page.version.toUpperCase() })).toEqual(page);
  expect((await v.loadPage('Fig', { ifMatch: '' })).isPlaceholder).toBe(true);
  for (const [ref, ifMatch] of [
    ['Home', '00'],
    ['Home', ''],
    ['Fig', page.version],
  ])
    await refuses(v.loadPage(ref, { ifMatch }), 'CONFLICT');
});
