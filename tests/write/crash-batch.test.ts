import fs from 'node:fs';
import { expect, test } from 'vitest';
import { inProcess } from '../support/processes.js';
import { stride } from '../support/sweeps.js';
import { filesIn, open, put, scratch } from '../support/vault.js';
import { atStep, copyOf, killedAt, leftovers, withTyping } from './support.js';

const BEFORE = {
  'A.md': 'a #old\n\nmore\n',
  'B.md': 'b\n',
  'Gone.md': 'gone\n',
  'S.md': '[[A]] [[B]] ![[i.png]]\n',
  'pics/i.png': 'image\n',
};
const STEPS = [
  { op: 'move', from: 'A.md', to: 'T.md' },
  { op: 'move', from: 'B.md', to: 'A.md' },
  { op: 'move', from: 'T.md', to: 'B.md' },
  { op: 'delete', path: 'Gone' },
  { op: 'save', ref: 'new/N', content: 'n\n' },
  { op: 'move', from: 'pics', to: 'new/media' },
  { op: 'renameTag', from: 'old', to: 'new' },
];
const AFTER = {
  'A.md': 'b\n',
  'B.md': 'a #new\n\nmore\n',
  'S.md': '[[B]] [[A]] ![[i.png]]\n',
  'new/N.md': 'n\n',
  'new/media/i.png': 'image\n',
};
const APPLY = `vaultOps.applyChanges(state, ${JSON.stringify(STEPS)})`;
const SWEEP_MS = 600_000;

const typedLines = (dir) =>
  fs
    .readdirSync(dir, { recursive: true })
    .filter((name) => !name.startsWith('.lore') && fs.statSync(`${dir}/${name}`).isFile())
    .filter((name) => fs.readFileSync(`${dir}/${name}`, 'utf8').endsWith('typed\n')).length;

test.each([false, true])(
  'killed at any step, a mixed change is whole or nothing, with writeInPlace %s',
  async (writeInPlace) => {
    const outcomes = new Set();
    for (let step = 1; ; step += stride(writeInPlace ? 13 : 11)) {
      const dir = put(scratch(), { ...BEFORE, '.lore/settings.json': JSON.stringify({ writeInPlace }) });
      if (!(await killedAt(step, dir, APPLY))) break;
      const typedIn = copyOf(dir);
      const typed = Object.keys(filesIn(typedIn)).length;
      put(typedIn, withTyping(filesIn(typedIn)));

      const v = await open(dir);
      const done = (await v.getHistory()).length === 1;
      outcomes.add(done);
      expect([filesIn(dir), leftovers(dir)], `step ${step}`).toEqual([done ? AFTER : BEFORE, []]);
      expect(await v.getTags()).toEqual([{ tag: done ? 'new' : 'old', count: 1 }]);
      if (done) await v.undo();
      expect([filesIn(dir), fs.existsSync(v.at('new'))], `step ${step}`).toEqual([BEFORE, false]);

      await open(typedIn);
      expect([typedLines(typedIn), leftovers(typedIn)], `step ${step}`).toEqual([typed, []]);
    }
    expect(outcomes).toEqual(new Set([false, true]));
  },
  SWEEP_MS,
);

test(
  'an undo of it, and the recovery of that, can be killed at any step too',
  async () => {
    const made = await open(put(scratch(), BEFORE));
    await made.applyChanges(STEPS);
    await made.closeVault();
    for (let step = 1, killed = true; killed; step += stride(13)) {
      const dir = copyOf(made.dir);
      killed = await killedAt(step, dir, 'vaultOps.undo(state)');
      const before = `globalThis.armed = true; ${atStep(1 + (step % 9), `process.kill(process.pid, 'SIGKILL')`)}`;
      await inProcess(dir, 'await vaultOps.openVault(state, dir)', { before }).ended;
      const isUndone = (await (await open(dir)).getHistory()).length === 2;
      expect([filesIn(dir), leftovers(dir)], `step ${step}`).toEqual([isUndone ? BEFORE : AFTER, []]);
    }
  },
  SWEEP_MS,
);

test('a full disk at any step of it changes nothing', async () => {
  const code = `await vaultOps.openVault(state, dir);
    const files = () => fs.readdirSync(dir, { recursive: true }).filter((name) => !name.startsWith('.lore/')).sort()
      .map((name) => (fs.statSync(dir + '/' + name).isFile() ? name + fs.readFileSync(dir + '/' + name) : name)).join();
    const start = files();
    const outcomes = [];
    for (globalThis.failAt = 1; outcomes.at(-1) !== 'done'; failAt++) {
      [steps, globalThis.armed] = [0, true];
      const outcome = await ${APPLY}.then(() => 'done', (error) => error.code);
      armed = false;
      outcomes.push(outcome === 'done' || files() === start ? outcome : files());
    }
    console.log(JSON.stringify(outcomes));`;
  const before = atStep('globalThis.failAt', `throw Object.assign(new Error('full'), { code: 'ENOSPC' })`, {
    flushes: false,
  });
  const dir = put(scratch(), BEFORE);
  const outcomes = JSON.parse((await inProcess(dir, code, { before }).ended).stdout);
  expect(outcomes.length).toBeGreaterThan(20);
  expect([[...new Set(outcomes)], filesIn(dir)]).toEqual([['IO', 'done'], AFTER]);
});

test(
  'killed at any step, a large file is replaced or not, and the old one is kept',
  async () => {
    const [old, fresh] = ['o', 'n'].map((letter) => letter.repeat(1_100_000));
    for (let step = 1, killed = true; killed; step += stride(6)) {
      const dir = put(scratch(), { 'film.mp4': old });
      killed = await killedAt(step, dir, `vaultOps.saveFile(state, 'film.mp4', Buffer.alloc(${fresh.length}, 'n'))`);
      const v = await open(dir);
      const done = (await v.getHistory()).length === 1;
      expect(v.read('film.mp4') === (done ? fresh : old), `step ${step}`).toBe(true);
      if (done) expect(v.read('.trash/film.mp4') === old).toBe(true);
      expect(leftovers(dir), `step ${step}`).toEqual([]);
    }
  },
  SWEEP_MS,
);

test('a page that was cut off while being written in place is finished', async () => {
  const dir = put(scratch(), { 'A.md': 'the old and longer text', '.lore/settings.json': '{"writeInPlace": true}' });
  const before = `const { writeFileSync } = fs;
    fs.writeFileSync = (file, bytes, ...rest) => {
      if (typeof file !== 'number') return writeFileSync(file, bytes, ...rest);
      fs.writeSync(file, bytes, 0, 5);
      process.kill(process.pid, 'SIGKILL');
    }`;
  await inProcess(dir, `await vaultOps.openVault(state, dir); await vaultOps.savePage(state, 'A', 'a new text');`, {
    before,
  }).ended;
  expect(filesIn(dir)).toEqual({ 'A.md': 'a newld and longer text' });
  expect((await open(dir)).read('A.md')).toBe('a new text');
});
