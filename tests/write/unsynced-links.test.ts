import { expect, test } from 'vitest';
import { put, vault } from '../support/vault.js';

const TOMATO = '---\naliases: [Love apple]\n---\n# Tomato\n\n## Sowing\n\nIn March. ^when\n';
const places = ({ warnings }) => warnings.map(({ path, line }) => `${path}:${line}`);

test.each([
  ['a heading', '[[Tomato#Sowing]]', '## Sowing', '## Planting'],
  ['a block', '[[Tomato#^when]]', ' ^when', ''],
  ['an alias', '[[Love apple]]', 'Love apple', 'Pomodoro'],
  ['a heading, by a code fence,', '[[Tomato#Sowing]]', '# Tomato\n', '# Tomato\n```\n'],
])('a write that removes %s warns of a link made since the last sync', async (_what, link, find, text) => {
  const changed = TOMATO.replace(find, text);
  for (const write of [
    (v) => v.savePage('Tomato', changed),
    (v) => v.savePage('Tomato', changed, { dryRun: true }),
    (v) => v.editPage('Tomato', [{ op: 'replace', find, text }]),
    (v) => v.saveFile('Tomato.md', Buffer.from(changed)),
  ]) {
    const v = await vault({ 'Tomato.md': TOMATO, 'Old.md': '' });
    put(v.dir, { 'New.md': link, 'Old.md': `Later:\n${link}\n` });
    expect(places(await write(v))).toEqual(['New.md:1', 'Old.md:2']);
  }
});

test('a save warns when a new heading comes between those that a link made since the last sync names', async () => {
  const v = await vault({ 'P.md': '# Part\n## Section\n' });
  put(v.dir, { 'L.md': '[[P#Part#Section]]' });
  expect(places(await v.savePage('P', '# Part\n# Other\n## Section\n'))).toEqual(['L.md:1']);
});

test('a save warns when it removes a heading that was itself added since the last sync', async () => {
  const v = await vault({ 'Tomato.md': '# Tomato\n', 'Index.md': '[[Tomato#Sowing]]' });
  put(v.dir, { 'Tomato.md': TOMATO });
  expect(places(await v.savePage('Tomato', '# Tomato\n\nRed.\n'))).toEqual(['Index.md:1']);
});

test('a save that keeps every heading, block and alias does not look at the rest of the vault', async () => {
  const v = await vault({ 'Tomato.md': TOMATO });
  put(v.dir, { 'New.md': '' });
  await v.savePage('Tomato', TOMATO.replace('## Sowing', '## Soil\n\n## Sowing').replace('March', 'April'));
  expect((await v.syncVault()).added).toBe(1);
});

const ALIASED = '---\naliases: [Love apple]\n---\n';

test.each([
  ['a page', '[[Tomato]]', (v) => v.savePage('Near/Tomato.md', '')],
  ['a page with the name of an alias', '[[Love apple]]', (v) => v.createPage('Love apple')],
  ['a page with an alias', '[[Love apple]]', (v) => v.savePage('Near/Plum.md', ALIASED)],
  ['an alias', '[[Love apple]]', (v) => v.savePage('Near/Quince.md', ALIASED)],
  ['an attachment', '![[leaf.png]]', (v) => v.saveFile('Near/leaf.png', Buffer.from('b'))],
])('adding %s warns when it redirects a link made since the last sync', async (_what, link, write) => {
  const v = await vault({ 'Far/Tomato.md': TOMATO, 'Far/leaf.png': 'a', 'Near/Quince.md': '' });
  put(v.dir, { 'Near/New.md': link });
  const { warnings } = await write(v);
  expect(warnings).toEqual([
    { path: 'Near/New.md', line: 1, message: expect.stringMatching(/now reaches .* instead of Far\//) },
  ]);
});

test('a new page whose name and alias are its own does not look at the rest of the vault', async () => {
  const v = await vault({ 'Tomato.md': TOMATO });
  put(v.dir, { 'New.md': '' });
  await v.savePage('Plum', '---\naliases: [Plum, Gage]\n---\n');
  await v.savePage('Plum', '---\naliases: [Plum, Gage, Damson]\n---\n');
  expect((await v.syncVault()).added).toBe(1);
});
