import fs from 'node:fs';
import { expect, test } from 'vitest';
import { inProcess } from '../support/processes.js';
import { open, put, scratch, vault } from '../support/vault.js';

const notes = (count, text) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`n/${i}.md`, text]));

test('a deleted page goes, though another process stores an earlier reading of it during the walk', async () => {
  const before = `const { default: Database } = await import('better-sqlite3');
    const { readdirSync } = fs;
    let duringWalk;
    fs.readdirSync = (...args) => (duringWalk?.(), readdirSync(...args))`;
  const code = `await vaultOps.openVault(state, dir);
    fs.rmSync(dir + '/Gone.md');
    duringWalk = () => new Database(dir + '/.lore/lore.db').exec("UPDATE files SET fingerprint = 7").close();
    console.log((await vaultOps.syncVault(state)).removed);`;
  expect((await inProcess(put(scratch(), { 'Gone.md': '' }), code, { before }).ended).stdout).toBe('1');
});

test('a long sync goes on in the index that another operation has switched to', async () => {
  const v = await vault({ 'A.md': '' });
  put(v.dir, notes(700, '[[A]]'));
  const successor = scratch();
  await (await open(v.dir, { indexDir: successor })).closeVault();
  const { ino } = fs.statSync(`${successor}/lore.db`);
  let reading;
  const onProgress = ({ done }) => {
    if (done === 0 || reading) return;
    fs.rmSync(v.at('.lore'), { recursive: true });
    fs.renameSync(successor, v.at('.lore'));
    reading = v.getBacklinks('A');
  };
  expect(await v.syncVault({ onProgress })).toMatchObject({ unchanged: 701, warnings: [] });
  expect(await reading).toHaveLength(700);
  expect(fs.statSync(v.at('.lore/lore.db')).ino).toBe(ino);
});
