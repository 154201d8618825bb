import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IS_LONG, runs } from '../support/sweeps.js';
import { filesIn, open, put } from '../support/vault.js';
import { cloneOf, git, isolateGit, pair } from './support.js';

isolateGit();

const RUNS = runs(1, 60);
const STEPS = IS_LONG ? 40 : 20;
const NAMES = ['A.md', 'a.md', 'B.md', 'C.md', 'x/A.md', 'X/D.md', 'x/y/E.md'];
const KINDS = ['create', 'append', 'insert', 'replace', 'property', 'cut', 'rename', 'mv', 'delete', 'sync', 'sync'];

const step = fc.record({ who: fc.nat(2), kind: fc.constantFrom(...KINDS), file: fc.nat(99), at: fc.nat(99) });

async function play(steps) {
  const [written, deleted] = [new Set(), new Set()];
  const fresh = (form = (id) => `line ${id}`) => [...written.add(form(written.size))].at(-1);
  const text = () => `${fresh()}\n${fresh()}\n${fresh()}\n`;
  const { a, b, remote } = await pair({ 'A.md': text(), 'B.md': text() });
  const clones = [a, b, await open(cloneOf(remote))];

  for (const { who, kind, file, at } of steps) {
    const v = clones[who];
    const files = filesIn(v.dir);
    const name = Object.keys(files)[file % Object.keys(files).length];
    const other = NAMES[at % NAMES.length];
    if (kind === 'sync') await v.syncGit();
    else if (kind === 'create' || name === undefined) put(v.dir, { [other]: (files[other] ?? '') + text() });
    else if (kind === 'rename') {
      await v.syncVault();
      await v.movePath(name, other).catch((error) => expect(error.code).toBe('ALREADY_EXISTS'));
    } else if (kind === 'mv') {
      fs.mkdirSync(path.dirname(v.at(other)), { recursive: true });
      if (!(other in files)) fs.renameSync(v.at(name), v.at(other));
    } else if (kind === 'delete') {
      for (const line of files[name].split('\n')) deleted.add(line);
      fs.rmSync(v.at(name));
    } else {
      const lines = files[name].split('\n').slice(0, -1);
      const body = lines.lastIndexOf('---') + 1;
      const place = kind === 'append' ? lines.length : body + (at % Math.max(1, lines.length - body));
      if (kind === 'property')
        lines.splice(
          0,
          body && 1,
          '---',
          fresh((id) => `p${id}: 1`),
          ...(body ? [] : ['---']),
        );
      else {
        const gone = lines.splice(
          place,
          ['replace', 'cut'].includes(kind) ? 1 : 0,
          ...(kind === 'cut' ? [] : [fresh()]),
        );
        for (const line of gone) deleted.add(line);
      }
      put(v.dir, { [name]: lines.map((line) => `${line}\n`).join('') });
    }
  }

  for (const v of [...clones, a, b]) await v.syncGit();
  const files = filesIn(a.dir);
  for (const { dir } of clones) expect([filesIn(dir), git(dir, 'status', '--porcelain')]).toEqual([files, '']);
  const kept = new Set(Object.values(files).join('\n').split('\n'));
  expect([...written].filter((line) => !deleted.has(line) && !kept.has(line))).toEqual([]);
  // This also rules out conflict markers, in every commit.
  const added = git(remote, 'log', '-m', '-p', '--format=').match(/^\+(?!\+\+ ).*/gm);
  expect(added.filter((line) => line !== '+---' && !written.has(line.slice(1)))).toEqual([]);
  for (const v of clones) await v.closeVault();
}

test('three clones converge, and keep every line that nobody deleted', { timeout: RUNS * 60_000 }, () =>
  fc.assert(fc.asyncProperty(fc.array(step, { minLength: STEPS, maxLength: STEPS }), play), {
    seed: 18,
    numRuns: RUNS,
    endOnFailure: true,
  }),
);
