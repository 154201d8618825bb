import fs from 'node:fs';
import { createHash } from 'node:crypto';
import { AppState, findVault, vaultOps } from '@lore/engine';
import { expect, onTestFinished, test, vi } from 'vitest';
import { filesIn, put, refuses, scratch, vault } from '../support/vault.js';

const GARDEN = {
  'Home.md': '# Start\n[[Pear]] and [[Plum]]\n\nAgain [[Pear#Care]] [[#Start]] [[Quince]] #Garden',
  'fruit/Pear.md': '---\ntitle: The pear\naliases: Poire\ntags: [garden/trees]\n---\n## Care\n[[Plum]] [[Quince]]',
  'fruit/stone/Plum.md': '#garden #gardening',
  'fruit/leaf.png': '',
  'shop/List.md': '#garden [[shop/Bags]]',
};

test('a page has every documented field', async () => {
  const v = await vault(GARDEN);
  const link = { anchor: null, label: null, embed: false, line: 7, ambiguous: false };
  expect(await v.loadPage('poire')).toEqual({
    slug: 'fruit/pear',
    path: 'fruit/Pear.md',
    title: 'The pear',
    isPlaceholder: false,
    modified: new Date(fs.statSync(v.at('fruit/Pear.md')).mtimeMs).toISOString(),
    content: GARDEN['fruit/Pear.md'],
    frontmatter: { title: 'The pear', aliases: 'Poire', tags: ['garden/trees'] },
    tags: ['garden/trees'],
    aliases: ['Poire'],
    wordCount: 3,
    headings: [{ level: 2, text: 'Care', line: 6 }],
    links: [
      { ...link, target: 'Plum', slug: 'fruit/stone/plum', path: 'fruit/stone/Plum.md', status: 'page', via: 'name' },
      { ...link, target: 'Quince', slug: 'quince', path: null, status: 'placeholder', via: null },
    ],
    backlinks: [
      {
        slug: 'home',
        path: 'Home.md',
        title: 'Start',
        mentions: [
          { line: 2, context: '[[Pear]] and [[Plum]]' },
          { line: 4, context: 'Again [[Pear#Care]] [[#Start]] [[Quince]] #Garden' },
        ],
      },
    ],
    version: createHash('sha256').update(GARDEN['fruit/Pear.md']).digest('hex'),
  });
  expect(await v.getBacklinks('Home')).toEqual([]);
  expect(v.info).toMatchObject({ path: v.dir, pageCount: 4, linkCount: 8, placeholderCount: 2, sync: { added: 4 } });
});

test.each([
  [undefined, 'home fruit/pear fruit/stone/plum shop/list'],
  [{ folder: 'Fruit/' }, 'fruit/pear fruit/stone/plum'],
  [{ folder: 'fru' }, ''],
  [{ tag: '#GARDEN', offset: 1, limit: 2 }, 'fruit/pear fruit/stone/plum'],
  [{ tag: 'garden/trees' }, 'fruit/pear'],
  [{ sort: 'title' }, 'shop/list fruit/stone/plum home fruit/pear'],
  [{ sort: 'backlinks', limit: 2 }, 'fruit/stone/plum fruit/pear'],
  [{ sort: 'backlinks', placeholders: 'only' }, 'quince shop/bags'],
  [{ folder: 'shop', placeholders: 'include' }, 'shop/list shop/bags'],
])('the page list with %j', async (options, slugs) => {
  const v = await vault(GARDEN);
  expect((await v.getPageList(options)).map((page) => page.slug).join(' ')).toBe(slugs);
});

test('the newest page sorts first', async () => {
  const v = await vault(GARDEN);
  fs.utimesSync(v.at('shop/List.md'), 4e9, 4e9);
  await v.syncVault();
  expect(await v.getPageList({ sort: 'modified', limit: 1 })).toMatchObject([
    { path: 'shop/List.md', modified: '2096-10-02T07:06:40.000Z' },
  ]);
});

test('tags and the folder tree are counted', async () => {
  const v = await vault(GARDEN);
  expect(await v.getTags()).toEqual([
    { tag: 'garden', count: 3 },
    { tag: 'garden/trees', count: 1 },
    { tag: 'gardening', count: 1 },
  ]);
  expect(await v.getFolderTree()).toMatchObject({
    path: '',
    pageCount: 4,
    children: [
      { name: 'fruit', pageCount: 2, attachmentCount: 1, children: [{ path: 'fruit/stone', pageCount: 1 }] },
      { name: 'shop', children: [] },
    ],
  });
});

test('a ref is a path, slug, name or alias, and a doubtful one lists candidates', async () => {
  const v = await vault({ ...GARDEN, 'a/Twin.md': '', 'b/Twin.md': '' });
  for (const ref of ['fruit/Pear.md', './FRUIT/pear', 'fruit/pear', 'Pear', 'pear.md', 'POIRE']) {
    expect((await v.loadPage(ref)).path).toBe('fruit/Pear.md');
  }
  expect((await refuses(v.loadPage('twin'), 'AMBIGUOUS')).candidates).toEqual(['a/Twin.md', 'b/Twin.md']);
  expect((await refuses(v.loadPage('Lisst'), 'NOT_FOUND')).candidates[0]).toBe('shop/List.md');
  await refuses(v.loadPage('fruit/leaf.png'), 'NOT_FOUND');
});

test('a page is loaded from the disk, not the index', async () => {
  const v = await vault(GARDEN);
  put(v.dir, { 'Home.md': '[[List]]', 'New.md': 'new' });
  fs.rmSync(v.at('fruit/Pear.md'));
  expect(await v.targets('Home')).toEqual(['shop/List.md']);
  expect((await v.loadPage('New')).content).toBe('new');
  await refuses(v.loadPage('Pear'), 'NOT_FOUND');
});

test('no ref or path leads out of the vault or into a dot-folder', async () => {
  const outside = put(scratch(), { 'Private.md': 'private' });
  const v = await vault({ 'A.md': '', '.obsidian/x.md': 'hidden' });
  fs.symlinkSync(outside, v.at('out'));
  fs.symlinkSync(`${outside}/Private.md`, v.at('Link.md'));
  for (const path of [
    '../x',
    'a/../../x',
    '..\\x',
    `${outside}/Private.md`,
    'C:\\x',
    'out/Private.md',
    'Link.md',
    '.obsidian/x.md',
    'a\0',
  ]) {
    await refuses(v.loadPage(path), 'INVALID_PATH');
    await refuses(v.savePage(path, 'x'), 'INVALID_PATH');
    await refuses(v.deletePage(path), 'INVALID_PATH');
    await refuses(v.movePath('A.md', path), 'INVALID_PATH');
    await refuses(v.movePath(path, 'B.md'), 'INVALID_PATH');
  }
  await refuses(v.createPage('x', { folder: 'out' }), 'INVALID_PATH');
  fs.symlinkSync(outside, v.at('.trash'));
  await refuses(v.deletePage('A'), 'INVALID_PATH');
  expect(filesIn(outside)).toEqual({ 'Private.md': 'private' });
});

test('wrong arguments are named', async () => {
  const v = await vault(GARDEN);
  expect((await refuses(v.getPageList({ limit: -1 }), 'INVALID_INPUT')).message).toContain('limit');
  await refuses(v.getPageList({ sort: 'size' }), 'INVALID_INPUT');
  await refuses(v.loadPage(7), 'INVALID_INPUT');
  await refuses(v.loadPage(''), 'INVALID_INPUT');
  await refuses(v.savePage('Home'), 'INVALID_INPUT');
  await refuses(vaultOps.loadPage('Home'), 'INVALID_INPUT');
});

test('a state opens, switches and closes vaults, and shows none of its insides', async () => {
  const state = new AppState();
  const [one, two] = [put(scratch(), { 'One.md': '' }), put(scratch(), { 'Two.md': '' })];
  await refuses(vaultOps.getPageList(state), 'NO_VAULT');
  await refuses(vaultOps.openVault(state, `${one}/One.md`), 'NO_VAULT');
  fs.symlinkSync(two, `${one}/link`);
  void vaultOps.openVault(state, one);
  expect(await vaultOps.getPageList(state)).toMatchObject([{ path: 'One.md' }]);
  await refuses(vaultOps.openVault(state, `${one}/absent`), 'NO_VAULT');
  expect((await vaultOps.openVault(state, `${one}/link`)).path).toBe(two);
  expect(Reflect.ownKeys(state)).toEqual([]);

  const saving = vaultOps.savePage(state, 'Late', 'kept');
  await vaultOps.closeVault(state);
  await vaultOps.closeVault(state);
  expect((await saving).content).toBe('kept');
  await refuses(vaultOps.loadPage(state, 'Late'), 'NO_VAULT');
});

test('the nearest marked folder upward is the vault', () => {
  const dir = put(scratch(), { 'v/.obsidian/app.json': '', 'v/a/b/P.md': '' });
  expect(findVault(`${dir}/v/a/b`)).toBe(`${dir}/v`);
  expect(findVault(dir)).toBeNull();
});

test('a flag is true or false', async () => {
  const v = await vault({ 'A.md': '' });
  const calls = {
    dryRun: () => v.renamePage('A', 'B', { dryRun: 0 }),
    force: () => v.editPage('A', [{ op: 'append', text: 'x' }], { force: 'no' }),
    verify: () => v.syncVault({ verify: 1 }),
    watch: () => v.openVault(v.dir, { watch: 'false' }),
    readOnly: () => v.openVault(v.dir, { readOnly: '' }),
  };
  for (const [name, call] of Object.entries(calls))
    expect((await refuses(call(), 'INVALID_INPUT')).message).toContain(`${name} must be true or false`);
});

test('another spelling that the disk accepts leads into no folder that is left out', async () => {
  // Each folder stands in for the one that Windows would find under its name.
  const v = await vault({});
  put(v.dir, { 'GIT~1/config': '', 'NODE_MODULES/P.md': '' });
  const { native } = fs.realpathSync;
  const spy = vi
    .spyOn(fs.realpathSync, 'native')
    .mockImplementation((path) => native(path).replace('GIT~1', '.git').replace('NODE_MODULES', 'node_modules'));
  onTestFinished(() => spy.mockRestore());
  await refuses(v.savePage('GIT~1/P', ''), 'INVALID_PATH');
  await refuses(v.loadPage('NODE_MODULES/P'), 'NOT_FOUND');
});
