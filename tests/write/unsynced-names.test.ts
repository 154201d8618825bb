import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { inProcess } from '../support/processes.js';
import { filesIn, put, refuses, scratch, vault } from '../support/vault.js';

const MANY = Object.fromEntries(Array.from({ length: 600 }, (_, i) => [`${i}.md`, '']));
/** Longer than a tick of the file system's clock. */
const TICK_MS = 80;

test.each([
  ['Pear.md', 'pear'],
  ['Pear.MD', 'Pear'],
  ['red_pear.markdown', 'Red Pear'],
  ['Cafe\u0301.md', 'Caf\u00e9'],
  ['🍐.MD', '🍐'],
  ['Notes/Pear.md', 'notes/pear'],
  ['my_notes/a/Pear.md', 'My Notes/a/Pear'],
])('%s, made since the last sync, keeps %s from being made', async (outside, wanted) => {
  const names = wanted.split('/');
  const [name, folder] = [names.pop(), names.join('/')];
  const v = await vault({ 'A.md': 'a' });
  put(v.dir, { [outside]: 'kept' });
  expect((await refuses(v.createPage(name, { folder }), 'ALREADY_EXISTS')).candidates).toEqual([outside]);
  await expect(v.savePage(wanted, 'x', { ifMatch: '' })).rejects.toThrow(outside);
  await refuses(folder ? v.movePath('A.md', wanted) : v.renamePage('A', name), 'ALREADY_EXISTS');
  expect(filesIn(v.dir)).toEqual({ 'A.md': 'a', [outside]: 'kept' });
});

test('a save does not bring back the old name of a page that was renamed to a namesake', async () => {
  const v = await vault({ 'red pear.md': 'kept', 'Plum.md': '' });
  fs.renameSync(v.at('red pear.md'), v.at('Red_Pear.md'));
  fs.rmSync(v.at('Plum.md'));
  await refuses(v.savePage('red pear', 'x'), 'ALREADY_EXISTS');
  await v.savePage('Plum', 'anew');
  expect(filesIn(v.dir)).toEqual({ 'Plum.md': 'anew', 'Red_Pear.md': 'kept' });
});

test('a folder keeps its spelling on disk, though it is empty or was renamed since the last sync', async () => {
  const v = await vault({ 'old/A.md': '' });
  fs.mkdirSync(v.at('Notes/Deep'), { recursive: true });
  fs.renameSync(v.at('old'), v.at('OLD'));
  expect((await v.savePage('notes/deep/B', '')).path).toBe('Notes/Deep/B.md');
  expect((await v.savePage('old/C', '')).path).toBe('OLD/C.md');
});

test('what is no page, or is gone, takes no name', async () => {
  const v = await vault({ '.lore/settings.json': '{"ignore": ["red_*"]}' });
  put(v.dir, { 'red_pear.md': '', 'Plum/A.md': '', 'fig_.md/A.md': '', 'Lime.md': '' });
  await refuses(v.createPage('lime'), 'ALREADY_EXISTS');
  fs.rmSync(v.at('Lime.md'));
  for (const title of ['Red Pear', 'plum', 'Fig', 'lime']) expect((await v.createPage(title)).path).toBe(`${title}.md`);
});

test("a large folder's kept listing gives way to an outside change", async () => {
  const v = await vault(MANY);
  for (const name of ['Pear', 'Plum']) {
    await v.createPage(`Before ${name}`);
    await sleep(TICK_MS);
    put(v.dir, { [`${name}.md`]: '' });
    await v.savePage('1', name);
    await refuses(v.createPage(name.toLowerCase()), 'ALREADY_EXISTS');
  }
});

test('a run of new pages in a large folder shares one listing, which expires', async () => {
  const before = `let [listings, now] = [0, 0];
    const real = fs.readdirSync;
    fs.readdirSync = (path, ...rest) => (path === dir && listings++, real(path, ...rest));
    performance.now = () => now;`;
  const code = `await vaultOps.openVault(state, dir);
    listings = 0;
    for (const title of ['A', 'B', 'C']) await vaultOps.createPage(state, title);
    const inRun = listings;
    now += 2000;
    await vaultOps.createPage(state, 'D');
    console.log([inRun, listings].join());`;
  expect((await inProcess(put(scratch(), MANY), code, { before }).ended).stdout).toBe('1,2');
});
