import fs from 'node:fs';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { AS_ORDINARY_USER, inProcess } from '../support/processes.js';
import { filesIn, open, put, scratch, vault } from '../support/vault.js';
import { atStep, historyFile, leftovers } from './support.js';

/** Enough to be staged on a thread. */
const pagesWith = (text) => Object.fromEntries(Array.from({ length: 210 }, (_, i) => [`n/${i}.md`, text]));
const RENAME = [{ op: 'renameTag', from: 'a', to: 'b' }];
const KILL = `process.kill(process.pid, 'SIGKILL')`;

test('a change of hundreds of pages that one of them refuses names it, and leaves nothing', async () => {
  const files = pagesWith('#a');
  const dir = put(scratch(), files);
  const rename = `vaultOps.applyChanges(state, [{ op: 'renameTag', from: 'a', to: 'b' }]`;
  const code = `await vaultOps.openVault(state, dir, { indexDir: dir + '/.index' }); await ${rename}, { dryRun: true }); await vaultOps.closeVault(state);
    ${AS_ORDINARY_USER}
    await vaultOps.openVault(state, dir);
    fs.chmodSync(dir + '/n/99.md', 0o444);
    console.log(await ${rename}).catch((error) => error.message));`;
  expect((await inProcess(dir, code).ended).stdout).toBe(
    'Cannot write n/99.md: permission denied. Nothing was changed.',
  );
  expect([filesIn(dir), leftovers(dir)]).toEqual([files, []]);
});

test('one that the journal refuses leaves nothing', async () => {
  const v = await vault(pagesWith('#a'));
  await v.savePage('n/0', '#a ');
  const before = filesIn(v.dir);
  new Database(historyFile(v.dir))
    .exec("CREATE TRIGGER refuse BEFORE INSERT ON blobs BEGIN SELECT raise(ABORT, 'no room'); END")
    .close();
  await expect(v.applyChanges(RENAME)).rejects.toThrow('Cannot record the change: no room. Nothing was changed.');
  expect([filesIn(v.dir), leftovers(v.dir), (await v.getHistory()).length]).toEqual([before, [], 1]);
});

test.each([
  ['a dry run', RENAME, { dryRun: true }, '210'],
  ['a step that fails', [...RENAME, { op: 'delete', path: 'Missing.md' }], {}, 'NOT_FOUND'],
])('after %s on hundreds of pages, nothing has changed and the program can end', async (_, steps, options, said) => {
  const dir = put(scratch(), pagesWith('#a'));
  const code = `await vaultOps.openVault(state, dir);
    const applying = vaultOps.applyChanges(state, ${JSON.stringify(steps)}, ${JSON.stringify(options)});
    console.log(await applying.then(({ files }) => String(files.length), (error) => error.code));`;
  expect(await inProcess(dir, code).ended).toEqual({ code: 0, signal: null, stdout: said, stderr: '' });
  expect([filesIn(dir), leftovers(dir)]).toEqual([pagesWith('#a'), []]);
});

test('a full disk is named though a preloaded module keeps the thread alive, and the program can end', async () => {
  const dir = put(scratch(), pagesWith('#a'));
  const preload = `const fs = require('node:fs');
    const { linkSync } = fs;
    fs.linkSync = (from, to) => {
      if (from.endsWith('150.md')) throw Object.assign(new Error(), { code: 'ENOSPC' });
      linkSync(from, to);
    };
    process.on('uncaughtException', () => {});
    if (!require('node:worker_threads').isMainThread) setInterval(() => {}, 1000);`;
  const env = { NODE_OPTIONS: `--require ${put(scratch(), { 'preload.cjs': preload })}/preload.cjs` };
  const code = `await vaultOps.openVault(state, dir);
    console.log(await vaultOps.applyChanges(state, ${JSON.stringify(RENAME)}).catch((error) => error.message));`;
  const { stdout } = await inProcess(dir, code, { env }).ended;
  expect(stdout).toBe('Cannot write n/150.md: the disk is full. Nothing was changed.');
  expect([filesIn(dir), leftovers(dir)]).toEqual([pagesWith('#a'), []]);
});

test('a program that may open only 64 files can change hundreds', async () => {
  const dir = put(scratch(), pagesWith('#a'));
  const code = `await vaultOps.openVault(state, dir); await vaultOps.applyChanges(state, ${JSON.stringify(RENAME)});`;
  const { stderr } = await inProcess(dir, code, { shell: 'ulimit -n 64' }).ended;
  expect([stderr, filesIn(dir)]).toEqual(['', pagesWith('#b')]);
});

test('a flush that fails among others is named, and every copy is closed and removed', async () => {
  const files = Object.fromEntries(Object.entries(pagesWith('#a')).slice(0, 100));
  const dir = put(scratch(), files);
  const before = `const { fsync } = fs;
    const flushed = [];
    fs.fsync = (descriptor, done) =>
      flushed.push(descriptor) === 70 ? done(Object.assign(new Error(), { code: 'ENOSPC' })) : fsync(descriptor, done);`;
  const code = `await vaultOps.openVault(state, dir);
    flushed.length = 0;
    console.log(await vaultOps.applyChanges(state, ${JSON.stringify(RENAME)}).catch((error) => error.message));
    const isOpenCopy = (descriptor) => { try { return fs.fstatSync(descriptor).nlink === 0; } catch { return false; } };
    console.log(flushed.filter(isOpenCopy).length);`;
  const { stdout } = await inProcess(dir, code, { before }).ended;
  expect(stdout).toMatch(/^Cannot write n\/\d+\.md: the disk is full\. Nothing was changed\.\n0$/);
  expect([filesIn(dir), leftovers(dir)]).toEqual([files, []]);
});

test.each([
  [
    'while it is staged',
    '#a',
    `const { Worker } = await import('node:worker_threads');
     const { postMessage } = Worker.prototype;
     Worker.prototype.postMessage = function (message) {
       postMessage.call(this, message);
       if (message !== 'journaled') return;
       while (!fs.readdirSync(dir + '/.lore', { recursive: true }).some((name) => name.endsWith('staging/0')));
       ${KILL};
     }`,
  ],
  ['while its files are put in place', '#b', atStep(100, KILL)],
])('killed %s, it is whole or nothing', async (_, text, before) => {
  const dir = put(scratch(), pagesWith('#a'));
  const code = `await vaultOps.openVault(state, dir); globalThis.armed = true;
    await vaultOps.applyChanges(state, ${JSON.stringify(RENAME)});`;
  expect((await inProcess(dir, code, { before }).ended).signal).toBe('SIGKILL');
  const v = await open(dir);
  expect([filesIn(dir), leftovers(dir)]).toEqual([pagesWith(text), []]);
  expect(await v.getTags()).toEqual([{ tag: text.slice(1), count: 210 }]);
});

test('the history file gets back the room of versions that are kept as differences', async () => {
  const pages = Array.from({ length: 100 }, (_, i) => [`${i}.md`, `#t0\n${`Line of page ${i}.\n`.repeat(100)}`]);
  const v = await vault(Object.fromEntries(pages));
  for (let i = 0; i < 8; i++) await v.applyChanges([{ op: 'renameTag', from: `t${i}`, to: `t${i + 1}` }]);
  await v.closeVault();
  const vaultBytes = pages.reduce((sum, [, text]) => sum + text.length, 0);
  expect(fs.statSync(historyFile(v.dir)).size).toBeLessThan(8 * vaultBytes);
});

test('a query is pointed out in a page that has a NUL character before it', async () => {
  const v = await vault({ 'A.md': '#a', 'Q.md': 'x\0\n\n```dataview\nLIST FROM #a\n```\n' });
  expect((await v.applyChanges(RENAME)).warnings).toMatchObject([{ path: 'Q.md', line: 4 }]);
});
