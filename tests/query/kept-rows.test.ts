import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../support/sweeps.js';
import { filesIn, open, put, vault } from '../support/vault.js';

/** The last two sort one way by code point, and the other way in JavaScript. */
const name = fc.constantFrom('a', 'b', 'f/a', 'z', '\uff21', '😀').map((stem) => `${stem}.md`);
const action = fc.record({
  by: fc.constantFrom('this app', 'another app', 'an editor'),
  does: fc.constantFrom('save', 'save', 'delete', 'move'),
  path: name,
  to: name,
  isAsked: fc.boolean(),
});
const tableIn = async (v) => (await v.queryPages({ columns: ['n'] })).rows.map(({ path, values }) => [path, values[0]]);
const tableOnDisk = (dir) =>
  Object.entries(filesIn(dir))
    .map(([path, text]) => [path, Number(/\d+/.exec(text)[0])])
    .sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)));

test('a table follows every change since the last one, whoever made it', async () => {
  const v = await vault({});
  const other = await open(v.dir);
  let n = 0;
  const perform = async ({ by, does, path, to }) => {
    const content = n % 2 ? `n:: ${n++}\n` : `---\nn: ${n++}\n---\n`;
    if (does !== 'save' && (!fs.existsSync(v.at(path)) || (does === 'move' && fs.existsSync(v.at(to))))) return;
    if (by !== 'an editor') {
      const step = { save: { ref: path, content }, delete: { path }, move: { from: path, to } }[does];
      return (by === 'this app' ? v : other).applyChanges([{ op: does, ...step }]);
    }
    if (does !== 'delete') put(v.dir, does === 'save' ? { [path]: content } : { [to]: v.read(path) });
    if (does !== 'save') fs.rmSync(v.at(path));
    return other.syncVault();
  };
  await fc.assert(
    fc.asyncProperty(fc.array(action, { minLength: 8, maxLength: 8 }), async (actions) => {
      for (const one of actions) {
        await perform(one);
        if (one.isAsked) expect(await tableIn(v)).toEqual(tableOnDisk(v.dir));
      }
    }),
    { seed: 15, numRuns: runs(10, 100), endOnFailure: true },
  );
});

test('it also follows more changes than the index lists', async () => {
  const v = await vault({ 'a.md': 'n:: 0' });
  await tableIn(v);
  put(v.dir, Object.fromEntries(Array.from({ length: 1100 }, (_, i) => [`many/${i}.md`, `n:: ${i}`])));
  await v.syncVault();
  expect(await tableIn(v)).toEqual(tableOnDisk(v.dir));
  for (let i = 0; i < 55; i++) await v.savePage(`many/${i}`, `n:: ${i + 1}`);
  expect(await tableIn(v)).toEqual(tableOnDisk(v.dir));
});
