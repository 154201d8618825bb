import fs from 'node:fs';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { splitFrontmatter } from '../../packages/engine/src/markdown/frontmatter.js';
import { readPlainYaml } from '../../packages/engine/src/markdown/frontmatter-plain.js';
import { warmUp } from '../../packages/engine/src/sync/warm-up.js';
import { inProcess } from '../support/processes.js';
import { open, put, recordEvents, scratch, vault } from '../support/vault.js';

const notes = (count, text) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`n/${i}.md`, text(i)]));
const orchard = () =>
  vault({ 'A.md': '[[3]] [[fruit 3]]', ...notes(900, (i) => `---\naliases: [fruit ${i}]\n---\n#pear [[A]]`) });

/** Waits until some of the pages that link to A are out of the index, and gives how many are left. */
async function partlyRemoved(v) {
  for (; ; await nextTurn()) {
    const { length } = await v.getBacklinks('A');
    if (length < 900) return length;
  }
}

test('many pages are removed in batches, between which the event loop runs', async () => {
  const v = await orchard();
  const events = recordEvents(v);
  fs.rmSync(v.at('n'), { recursive: true });
  const syncing = v.syncVault();
  expect(await partlyRemoved(v)).toBeGreaterThan(0);
  expect(await syncing).toMatchObject({ removed: 900, unchanged: 1 });
  expect(events).toHaveLength(900);
  expect(await v.targets('A')).toEqual(['placeholder', 'placeholder']);
  expect(await v.found('pear')).toEqual([]);
});

test('an interrupted removal tells of what it did, and pages that come back are read again', async () => {
  const v = await orchard();
  const events = recordEvents(v);
  const interrupt = new AbortController();
  fs.renameSync(v.at('n'), v.at('.away'));
  const syncing = v.syncVault({ signal: interrupt.signal });
  await partlyRemoved(v);
  interrupt.abort();
  await expect(syncing).rejects.toMatchObject({ name: 'AbortError' });
  expect(events).toHaveLength(900 - (await v.getBacklinks('A')).length);
  fs.renameSync(v.at('.away'), v.at('n'));
  await v.syncVault();
  const fresh = await open(v.dir, { indexDir: scratch() });
  expect(await v.getBacklinks('A')).toHaveLength(900);
  expect(await v.targets('A')).toEqual(['n/3.md', 'n/3.md']);
  expect(await v.searchVault('fruit')).toEqual(await fresh.searchVault('fruit'));
});

test('a new page takes over the name that a removed page had as an alias', async () => {
  const v = await vault(notes(300, (i) => (i === 0 ? '---\naliases: [Quince]\n---' : '[[Quince]]')));
  fs.rmSync(v.at('n'), { recursive: true });
  put(v.dir, { 'A.md': '[[Quince]]', 'Quince.md': '' });
  await v.syncVault();
  expect(await v.getBacklinks('Quince')).toHaveLength(1);
});

test('large pages are read only one ahead of the one being stored', async () => {
  const dir = put(
    scratch(),
    notes(4, () => ' '.repeat(5e6)),
  );
  const before = `const { default: threads } = await import('node:worker_threads');
    let [sent, stored, mostAhead] = [0, 0, 0];
    threads.Worker = class extends threads.Worker {
      constructor(...args) { super(...args); this.on('message', () => (mostAhead = Math.max(mostAhead, ++sent - stored))); }
      postMessage(job) { job ? super.postMessage(job) : setTimeout(() => (stored++, super.postMessage(job)), 200); }
    }`;
  const code = 'await vaultOps.openVault(state, dir); console.log(sent, mostAhead <= 2)';
  expect((await inProcess(dir, code, { before }).ended).stdout).toBe('4 true');
});

test('each page keeps its own text and words, though the scanning thread uses its memory again', async () => {
  const files = notes(2500, (i) => `word${i} 梨 ${`pear${i % 7} `.repeat(i % 1000 === 500 ? 200_000 : i % 300)}`);
  const v = await vault(files);
  const db = new Database(v.at('.lore/lore.db'), { readonly: true });
  const texts = db.prepare('SELECT path, text FROM files JOIN texts ON file = id').all();
  const pagesWith = db.prepare('SELECT path FROM search JOIN files ON id = search.rowid WHERE search MATCH ?');
  const found = Object.keys(files).map((_, i) => pagesWith.all(`word${i}`).map(({ path }) => path));
  db.close();
  expect(texts).toHaveLength(2500);
  expect(texts.filter(({ path, text }) => text !== files[path]).map(({ path }) => path)).toEqual([]);
  expect(found).toEqual(Object.keys(files).map((path) => [path]));
});

test('the scanning thread warms up on a sound note, which needs no YAML library', () => {
  const [page] = warmUp();
  expect(page).toMatchObject({
    outcome: 'read',
    problems: [],
    contents: { aliases: ['Birne', 'Poire'], unclosed: [] },
  });
  const text = page.text.toString();
  const { start, end } = splitFrontmatter(text).span;
  expect(readPlainYaml(text.slice(start, end))).not.toBeNull();
});

test.each([
  ['cannot start', "constructor() { throw new Error('no threads'); }"],
  [
    'dies midway',
    'sent = 0; postMessage(...args) { super.postMessage(...args); if (++this.sent === 9) this.terminate(); }',
  ],
])('a scanning thread that %s is done without', async (_name, members) => {
  const dir = put(
    scratch(),
    notes(2000, (i) => `[[${i + 1}]]`),
  );
  const before = `const { default: threads } = await import('node:worker_threads');
    threads.Worker = class extends threads.Worker { ${members} }`;
  const code = `const { linkCount, placeholderCount } = await vaultOps.openVault(state, dir);
    console.log(linkCount, placeholderCount, (await vaultOps.getBacklinks(state, '1900'))[0].path)`;
  expect((await inProcess(dir, code, { before }).ended).stdout).toBe('2000 1 n/1899.md');
});

test('a page is read again if a passing fault kept it from being scanned', async () => {
  const dir = put(scratch(), { 'A.md': 'quinces' });
  await sleep(150);
  const before = `const { default: Module } = await import('node:module');
    const { require } = Module.prototype;
    Module.prototype.require = function (name) {
      if (name === 'porter2') throw new Error('too many open files');
      return require.call(this, name);
    }`;
  const code = 'console.log((await vaultOps.openVault(state, dir)).sync.warnings[0].message)';
  expect((await inProcess(dir, code, { before }).ended).stdout).toContain('too many open files');
  expect(await (await open(dir)).found('quince')).toEqual(['A.md']);
});
