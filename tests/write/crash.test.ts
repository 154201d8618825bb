import fs from 'node:fs';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { AS_ORDINARY_USER, inProcess } from '../support/processes.js';
import { stride } from '../support/sweeps.js';
import { filesIn, open, put, refuses, scratch, vault } from '../support/vault.js';
import { atStep, copyOf, historyFile, killedAt, leftovers, withTyping } from './support.js';

const BEFORE = { 'A.md': 'a [[Pear]]\n', 'B.md': 'b [[Pear]]\n', 'Pear.md': 'me [[Pear]]\n' };
const AFTER = { 'A.md': 'a [[Plum]]\n', 'B.md': 'b [[Plum]]\n', 'new/Plum.md': 'me [[Plum]]\n' };
const MOVE = `vaultOps.movePath(state, 'Pear.md', 'new/Plum.md')`;

test('killed at any step, a move is wholly done or wholly undone, and keeps what was typed in between', async () => {
  const outcomes = new Set();
  for (let step = 1; ; step += stride(9)) {
    const dir = put(scratch(), BEFORE);
    if (!(await killedAt(step, dir, MOVE))) break;
    const typedIn = copyOf(dir);
    put(typedIn, withTyping(filesIn(typedIn)));

    const v = await open(dir);
    const done = (await v.getHistory()).length === 1;
    outcomes.add(done);
    expect([filesIn(dir), leftovers(dir), fs.existsSync(v.at('new'))], `step ${step}`).toEqual([
      done ? AFTER : BEFORE,
      [],
      done,
    ]);
    expect(await v.getBacklinks(done ? 'Plum' : 'Pear')).toHaveLength(2);
    if (done) await v.undo();
    expect(filesIn(dir)).toEqual(BEFORE);

    await open(typedIn);
    expect([filesIn(typedIn), leftovers(typedIn)], `step ${step}`).toEqual([withTyping(done ? AFTER : BEFORE), []]);
  }
  expect(outcomes).toEqual(new Set([false, true]));
});

test('a killed save or undo is ended by a process that was already running', async () => {
  for (const operation of [`vaultOps.savePage(state, 'A', 'saved')`, 'vaultOps.undo(state)']) {
    for (let step = 3, killed = true; killed; step += stride(11)) {
      const v = await vault(BEFORE);
      await v.movePath('Pear.md', 'new/Plum.md');
      killed = await killedAt(step, v.dir, operation);
      await v.updateSettings({});
      expect([AFTER, operation.includes('undo') ? BEFORE : { ...AFTER, 'A.md': 'saved' }]).toContainEqual(
        filesIn(v.dir),
      );
      expect(leftovers(v.dir)).toEqual([]);
    }
  }
});

test.each([{}, { '.lore/settings.json': '{"historyLimit": 5}' }])(
  'a change of the settings %j, killed at any step, is whole and leaves no file',
  async (settings) => {
    const limits = new Set();
    for (let step = 1; ; step += stride(3)) {
      const dir = put(scratch(), settings);
      if (!(await killedAt(step, dir, 'vaultOps.updateSettings(state, { historyLimit: 7 })'))) break;
      const staged = leftovers(dir);
      await open(dir, { readOnly: true });
      expect(leftovers(dir)).toEqual(staged);
      const v = await open(dir);
      limits.add((await v.getSettings()).historyLimit);
      expect([leftovers(dir), v.info.sync.warnings], `step ${step}`).toEqual([[], []]);
    }
    expect([...limits]).toEqual([Object.keys(settings).length > 0 ? 5 : 100_000, 7]);
  },
);

test('a failure at any step gives IO and changes nothing', async () => {
  const code = `await vaultOps.openVault(state, dir);
    const outcomes = [];
    for (globalThis.failAt = 1; outcomes.at(-1)?.[0] !== 'done'; failAt++) {
      [steps, globalThis.armed] = [0, true];
      const outcome = await ${MOVE}.then(() => 'done', (error) => error.code + ' ' + /disk is full/.test(error.message));
      armed = false;
      const { path, content } = await vaultOps.loadPage(state, 'A').then((page) => ({ path: page.links[0].path, content: page.content }));
      outcomes.push([outcome, path, content, fs.readdirSync(dir).join(), (await vaultOps.getHistory(state)).length]);
    }
    console.log(JSON.stringify(outcomes));`;
  const before = atStep('globalThis.failAt', `throw Object.assign(new Error('full'), { code: 'ENOSPC' })`, {
    flushes: false,
  });
  const dir = put(scratch(), BEFORE);
  const outcomes = JSON.parse((await inProcess(dir, code, { before }).ended).stdout).slice(0, -1);
  expect(outcomes.length).toBeGreaterThan(8);
  for (const outcome of outcomes)
    expect(outcome).toEqual(['IO true', 'Pear.md', BEFORE['A.md'], '.lore,A.md,B.md,Pear.md', 0]);
  expect(filesIn(dir)).toEqual(AFTER);
});

test('a write past a real file size limit gives IO and changes nothing', async () => {
  const dir = put(scratch(), BEFORE);
  const code = `await vaultOps.openVault(state, dir);
    console.log(await vaultOps.savePage(state, 'A', 'x'.repeat(3e6)).catch((error) => error.code));
    console.log((await vaultOps.savePage(state, 'C', 'small')).content);`;
  expect((await inProcess(dir, code, { shell: `trap '' XFSZ; ulimit -f 4000` }).ended).stdout).toBe('IO\nsmall');
  expect([filesIn(dir), leftovers(dir)]).toEqual([{ ...BEFORE, 'C.md': 'small' }, []]);
});

test.each(['z/C.md', 'z'])('a denied write to %s takes the whole move back', async (closed) => {
  const files = { ...BEFORE, 'z/C.md': '[[Pear]]' };
  const dir = put(scratch(), files);
  const code = `${AS_ORDINARY_USER}
    await vaultOps.openVault(state, dir);
    fs.chmodSync(dir + '/${closed}', 0o555);
    console.log(await ${MOVE}.catch((error) => error.code + ' ' + error.message));
    fs.chmodSync(dir + '/${closed}', 0o755);`;
  expect((await inProcess(dir, code).ended).stdout).toBe(
    'IO Cannot write z/C.md: permission denied. Nothing was changed.',
  );
  expect([filesIn(dir), leftovers(dir)]).toEqual([files, []]);
});

test('an edit by another program in the midst of a move takes the move back', async () => {
  const dir = put(scratch(), BEFORE);
  const before = `const { renameSync } = fs;
    fs.renameSync = (from, to) => (to.endsWith('/A.md') && fs.writeFileSync(dir + '/B.md', 'typed'), renameSync(from, to))`;
  const code = `await vaultOps.openVault(state, dir); console.log(await ${MOVE}.catch((error) => error.code));`;
  expect((await inProcess(dir, code, { before }).ended).stdout).toBe('CONFLICT');
  expect(filesIn(dir)).toEqual({ ...BEFORE, 'B.md': 'typed' });
});

test('a folder on another file system is written through a file beside the page', async () => {
  const dir = put(scratch(), BEFORE);
  const before = `for (const name of ['renameSync', 'linkSync']) {
      const real = fs[name];
      fs[name] = (from, to) => { if (from.includes('/staging/') !== to.includes('/staging/')) throw Object.assign(new Error('far'), { code: 'EXDEV' }); real(from, to); };
    }`;
  await inProcess(
    dir,
    `await vaultOps.openVault(state, dir); await ${MOVE}; await vaultOps.savePage(state, 'N', 'n');`,
    { before },
  ).ended;
  expect([filesIn(dir), leftovers(dir)]).toEqual([{ ...AFTER, 'N.md': 'n' }, []]);
});

test.each(['../Outside.md', '.obsidian/plugins/x/main.js', '.git/hooks/pre-commit', 'link/Outside.md'])(
  'the path %s in the journal or history is refused',
  async (path) => {
    const parent = put(scratch(), { 'Outside.md': 'a [[Plum]]\n' });
    const first = await open(put(`${parent}/vault`, BEFORE));
    fs.symlinkSync(parent, first.at('link'));
    await first.movePath('Pear.md', 'new/Plum.md');
    const db = new Database(historyFile(first.dir));
    db.prepare(`UPDATE changes SET outline = json_set(outline, '$.files[0].to', ?)`).run(path);
    await refuses(first.undo(), 'INVALID_PATH');
    db.exec('UPDATE changes SET pending = 1').close();

    const v = await open(first.dir);
    expect(v.info.sync.warnings[0].message).toContain('dropped');
    expect(fs.readFileSync(`${parent}/Outside.md`, 'utf8')).toBe('a [[Plum]]\n');
    expect(fs.readdirSync(v.dir).sort()).toEqual(['.lore', 'A.md', 'B.md', 'link', 'new']);
  },
);

test('a disk that fills up after the notes were written gives them back without needing space', async () => {
  const dir = put(scratch(), BEFORE);
  const before = `const { renameSync } = fs;
    const { openSync } = fs;
    const full = () => Object.assign(new Error('full'), { code: 'ENOSPC' });
    fs.openSync = (path, flag, mode) => { if (globalThis.isFull && /^[wa]/.test(flag)) throw full(); return openSync(path, flag, mode); };
    fs.renameSync = (from, to) => {
      if (to.endsWith('/B.md')) { globalThis.isFull = true; throw full(); }
      renameSync(from, to);
    }`;
  const { mtimeMs } = fs.statSync(`${dir}/A.md`);
  const code = `await vaultOps.openVault(state, dir); console.log(await ${MOVE}.catch((error) => error.message));`;
  expect((await inProcess(dir, code, { before }).ended).stdout).toContain('Nothing was changed');
  expect([filesIn(dir), leftovers(dir), fs.statSync(`${dir}/A.md`).mtimeMs]).toEqual([BEFORE, [], mtimeMs]);
});

test('a killed move is finished even if a person has since deleted the moved page', async () => {
  const dir = put(scratch(), BEFORE);
  const before = `const { renameSync } = fs;
    fs.renameSync = (from, to) => (to.endsWith('/B.md') ? process.kill(process.pid, 'SIGKILL') : renameSync(from, to))`;
  await inProcess(dir, `await vaultOps.openVault(state, dir); await ${MOVE};`, { before }).ended;
  fs.rmSync(`${dir}/new/Plum.md`);
  await open(dir);
  expect(filesIn(dir)).toEqual({ 'A.md': AFTER['A.md'], 'B.md': AFTER['B.md'] });
});

test('a vault opens, with a warning, when the disk has no room for its latest changes', async () => {
  const v = await vault({ 'A.md': '#old' });
  put(v.dir, { 'A.md': '#newer' });
  const code = `const { prototype } = (await import('better-sqlite3')).default;
    const { prepare } = prototype;
    prototype.prepare = function (sql) {
      if (sql.startsWith('UPDATE files')) throw Object.assign(new Error('full'), { code: 'SQLITE_FULL' });
      return prepare.call(this, sql);
    };
    const { sync } = await vaultOps.openVault(state, dir);
    console.log(sync.warnings[0].message, (await vaultOps.getTags(state))[0].tag);`;
  expect((await inProcess(v.dir, code).ended).stdout).toMatch(/^The disk is full.* old$/);
});
