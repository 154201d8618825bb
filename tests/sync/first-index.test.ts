import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { inProcess } from '../support/processes.js';
import { open, put, scratch } from '../support/vault.js';

const PAGES = 1500;
const WHOLE = { pageCount: PAGES, linkCount: PAGES, placeholderCount: 1 };

function manyNotes() {
  return put(scratch(), Object.fromEntries(Array.from({ length: PAGES }, (_, i) => [`${i}.md`, `[[${i + 1}]] pear`])));
}

const holdThread = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

function journalMode(dir) {
  const db = new Database(`${dir}/.lore/lore.db`);
  try {
    return db.pragma('journal_mode', { simple: true });
  } finally {
    db.close();
  }
}

/** A progress listener that calls `act` once, after the first batch. */
function midway(act) {
  let acted = false;
  return ({ done }) => {
    if (done === 0 || acted) return;
    acted = true;
    act();
  };
}

test('it is built without the log, and has one when it is done', async () => {
  const dir = manyNotes();
  let during;
  await open(dir, { onProgress: midway(() => (during = journalMode(dir))) });
  expect([during, journalMode(dir)]).toEqual(['delete', 'wal']);
});

test.each([
  ['its first batch', 'done > 0'],
  ['a commit', 'done > 0 && (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 450), ++batches > 2)'],
])('one that is killed after %s is finished by the next open', async (_name, condition) => {
  const dir = manyNotes();
  const code = `let batches = 0;
    await vaultOps.openVault(state, dir, { onProgress: ({ done }) => ${condition} && process.kill(process.pid, 'SIGKILL') });`;
  expect((await inProcess(dir, code).ended).signal).toBe('SIGKILL');
  const v = await open(dir);
  expect(v.info).toMatchObject(WHOLE);
  if (condition.includes('batches')) expect(v.info.sync.added).toBeLessThan(PAGES);
  expect((await v.syncVault({ verify: true })).warnings).toEqual([]);
  expect(journalMode(dir)).toBe('wal');
});

test('a second state in the same process waits for it, and both then write', async () => {
  const dir = manyNotes();
  let opening;
  const first = await open(dir, { onProgress: midway(() => (opening = open(dir))) });
  const second = await opening;
  expect(second.info).toMatchObject({ ...WHOLE, sync: { added: 0, warnings: [] } });
  await second.savePage('Quince', '[[Plum]]');
  expect((await first.savePage('Plum', '')).backlinks).toHaveLength(1);
  expect(journalMode(dir)).toBe('wal');
});

test('processes that start together all get the whole index', async () => {
  const dir = manyNotes();
  const code =
    'const { pageCount, linkCount } = await vaultOps.openVault(state, dir); console.log(pageCount, linkCount)';
  const runs = await Promise.all([0, 0, 150, 400].map((delay) => sleep(delay).then(() => inProcess(dir, code).ended)));
  expect(runs.map(({ stdout, stderr }) => stdout + stderr)).toEqual(Array(4).fill(`${PAGES} ${PAGES}`));
  expect(journalMode(dir)).toBe('wal');
});

test('it starts again if .lore is deleted meanwhile', async () => {
  const dir = manyNotes();
  const v = await open(dir, { onProgress: midway(() => fs.rmSync(`${dir}/.lore`, { recursive: true })) });
  expect(v.info).toMatchObject(WHOLE);
  expect(await v.getBacklinks('7')).toHaveLength(1);
});

test('it does not write into the log of an index that has taken its place', async () => {
  const dir = manyNotes();
  const other = await open(dir, { indexDir: scratch() });
  const successor = path.dirname((await other.getStatus()).indexPath);
  await other.savePage('Quince', '[[7]]');
  let batches = 0;
  const onProgress = () => {
    // The wait makes the next batch end in a commit.
    if (++batches === 2) holdThread(850);
    if (batches !== 3) return;
    fs.rmSync(`${dir}/.lore`, { recursive: true });
    fs.renameSync(successor, `${dir}/.lore`);
  };
  const v = await open(dir, { onProgress });
  expect(v.info).toMatchObject({ pageCount: PAGES + 1, linkCount: PAGES + 1 });
  expect(await v.getBacklinks('7')).toHaveLength(2);
});

test("it waits for another program's read without holding up the thread or dropping a batch", async () => {
  const dir = manyNotes();
  const read = () => {
    const db = new Database(`${dir}/.lore/lore.db`);
    db.exec('BEGIN; SELECT * FROM files');
    setTimeout(() => db.close(), 1500);
  };
  const v = await open(dir, { onProgress: midway(read) });
  expect(v.info).toMatchObject({ ...WHOLE, sync: { added: PAGES } });
  expect(journalMode(dir)).toBe('wal');
});

test('its pages are trusted by the next open, and a renamed folder or attachment is not', async () => {
  const dir = put(manyNotes(), { 'a/Pear.md': '![[leaf.png]]', 'a/leaf.png': '', 'b/twig.png': '' });
  await sleep(150);
  await open(dir);
  fs.renameSync(`${dir}/a`, `${dir}/c`);
  fs.renameSync(`${dir}/b/twig.png`, `${dir}/b/bud.png`);
  const totals = [];
  const v = await open(dir, { onProgress: ({ total }) => totals.push(total) });
  expect(totals).toEqual([1, 1]);
  expect(await v.targets('Pear')).toEqual(['c/leaf.png']);
  expect((await v.savePage('New', '![[bud.png]] ![[twig.png]]')).links.map(({ path }) => path)).toEqual([
    'b/bud.png',
    null,
  ]);
});
