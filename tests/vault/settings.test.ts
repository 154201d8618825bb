import { expect, test } from 'vitest';
import { open, put, refuses, vault } from '../support/vault.js';

const paths = async (v) => (await v.getPageList()).map((page) => page.path);

test("settings are versioned, last, and keep a host's values and unknown keys", async () => {
  const v = await vault({ '.lore/settings.json': '\ufeff{"version": 1, "later": true}' });
  await v.updateSettings({ historyLimit: 5, app: { theme: 'dark', zoom: 2 } });
  await v.updateSettings({ app: { zoom: null, pane: [1] } });
  expect(JSON.parse(v.read('.lore/settings.json'))).toEqual({
    version: 1,
    later: true,
    historyLimit: 5,
    app: { theme: 'dark', pane: [1] },
  });
  (await v.getSettings()).ignore.push('changing a result changes nothing');
  expect(await (await open(v.dir)).getSettings()).toMatchObject({
    historyLimit: 5,
    maxPageBytes: 16 * 2 ** 20,
    ignore: [],
  });
  expect((await v.getSettings()).ignore).toEqual([]);
  expect(v.read('.lore/.gitignore')).toContain('*\n!settings.json');
});

test.each([
  { ignroe: [] },
  { ignore: 'x' },
  { maxPageBytes: 0 },
  { ambiguousLinks: 'first' },
  { app: { big: 1n } },
  null,
])('%o is refused', async (patch) => {
  await refuses((await vault({})).updateSettings(patch), 'INVALID_INPUT');
});

test('ignore globs take effect at once', async () => {
  const v = await vault({
    'A.md': '',
    'Old (2020)/B.md': '',
    'x/C.draft.md': '',
    'node_modules/D.md': '',
    '.hidden/E.md': '',
  });
  await v.updateSettings({ ignore: ['old (2020)', '**/*.draft.md'] });
  expect(await paths(v)).toEqual(['A.md']);
  await refuses(v.savePage('Old (2020)/B.md', 'x'), 'INVALID_PATH');
  await v.updateSettings({ ignore: [] });
  expect(await paths(v)).toEqual(['A.md', 'Old (2020)/B.md', 'x/C.draft.md']);
});

test.each(['{"ignore": ["secret"],', '{"version": 2}', '{"writable": "Inbox"}'])(
  'broken settings %s allow reading only',
  async (json) => {
    const v = await vault({ 'A.md': '', 'secret/B.md': '', '.lore/settings.json': '{"ignore": ["secret"]}' });
    put(v.dir, { '.lore/settings.json': json });
    const again = await open(v.dir);
    expect(again.info.sync.warnings).toMatchObject([{ path: '.lore/settings.json' }]);
    expect(await paths(again)).toEqual(['A.md']);
    await refuses(again.savePage('A', 'x'), 'INVALID_INPUT');
    await refuses(again.updateSettings({ historyLimit: 3 }), 'INVALID_INPUT');
    expect(v.read('.lore/settings.json')).toBe(json);
  },
);

test('a page over the size limit can be linked to, but not read, written or left with a broken link', async () => {
  const v = await vault({ 'Big.md': `#big [[Small]] ${'x'.repeat(100)}`, 'Small.md': '[[Big]]' });
  await v.updateSettings({ maxPageBytes: 50 });
  expect((await v.syncVault()).warnings).toMatchObject([{ path: 'Big.md' }]);
  expect([await v.targets('Small'), await v.getTags()]).toEqual([['Big.md'], []]);
  await refuses(v.loadPage('Big'), 'TOO_LARGE');
  await refuses(v.savePage('New', 'x'.repeat(51)), 'TOO_LARGE');
  await refuses(v.renamePage('Small', 'Tiny'), 'TOO_LARGE');
  await v.renamePage('Big', 'Huge');
  await v.updateSettings({ maxPageBytes: null });
  expect([await v.getTags(), (await v.getStatus()).warnings]).toEqual([[{ tag: 'big', count: 1 }], []]);
});
