import { expect, test } from 'vitest';
import { inProcess } from '../support/processes.js';
import { stride } from '../support/sweeps.js';
import { filesIn, open, put, scratch } from '../support/vault.js';
import { atStep, killedAt, leftovers, withTyping } from './support.js';

const BEFORE = { 'A.md': 'intro\n\n# S\nonly copy\n', 'X.md': '[[A#S]]\n', 'Y.md': '[[A#S]]\n' };
const EXTRACT = `vaultOps.applyChanges(state, [{ op: 'extract', ref: 'A', heading: 'S', to: 'N' }])`;
const SWEEP_MS = 600_000;

/** For `inProcess`: just before `Y.md` is replaced, runs `action`, and types into `Y.md` so that the change must stop. */
const beforeLastWrite = (action) => `
  const { renameSync } = fs;
  fs.renameSync = (from, to) => {
    renameSync(from, to);
    if (!to.endsWith('/X.md') || globalThis.armed) return;
    fs.appendFileSync(dir + '/Y.md', 'typed\\n');
    ${action};
    globalThis.armed = true;
  }`;

async function run(files, operation, before) {
  const dir = put(scratch(), files);
  const code = `await vaultOps.openVault(state, dir);
    console.log(JSON.stringify(await ${operation}.catch(({ code }) => ({ code }))))`;
  const { stdout, stderr } = await inProcess(dir, code, { before }).ended;
  expect(stderr).toBe('');
  return { dir, result: stdout === '' ? null : JSON.parse(stdout) };
}

test('an edit to a page that is still to be written takes the change back', async () => {
  const { dir, result } = await run(BEFORE, EXTRACT, beforeLastWrite(''));
  expect([result, filesIn(dir)]).toEqual([{ code: 'CONFLICT' }, { ...BEFORE, 'Y.md': '[[A#S]]\ntyped\n' }]);
});

test.each(['A.md', 'N.md', 'X.md'])('if %s, already written, is edited too, the change is finished', async (edited) => {
  const { dir, result } = await run(
    BEFORE,
    EXTRACT,
    beforeLastWrite(`fs.appendFileSync(dir + '/${edited}', 'typed\\n')`),
  );
  const after = {
    'A.md': 'intro\n\n[[N]]\n',
    'N.md': '# S\nonly copy\n',
    'X.md': '[[N#S]]\n',
    'Y.md': '[[N#S]]\ntyped\n',
  };
  expect([filesIn(dir), leftovers(dir)]).toEqual([{ ...after, [edited]: `${after[edited]}typed\n` }, []]);
  const v = await open(dir, { sync: false });
  expect(await v.getHistory()).toMatchObject([{ changeId: result.changeId }]);
  expect([await v.found('copy'), await v.found('typed').then((paths) => paths.sort())]).toEqual([
    ['N.md'],
    [edited, 'Y.md'],
  ]);
});

test('a written page that is moved away meanwhile does not cost its section', async () => {
  const { dir } = await run(BEFORE, EXTRACT, beforeLastWrite(`renameSync(dir + '/A.md', dir + '/B.md')`));
  expect(filesIn(dir)).toMatchObject({ 'B.md': 'intro\n\n[[N]]\n', 'N.md': '# S\nonly copy\n' });
});

test('a rename that cannot be taken back is finished, and warns of a page that it could not write', async () => {
  const files = { 'A.md': '', 'X.md': '[[A]]\n', 'Y.md': '[[A]]\n' };
  const action = `fs.appendFileSync(dir + '/X.md', 'typed\\n'); renameSync(dir + '/Y.md', dir + '/Z.md')`;
  const { dir, result } = await run(files, `vaultOps.movePath(state, 'A.md', 'B.md')`, beforeLastWrite(action));
  expect(filesIn(dir)).toEqual({ 'B.md': '', 'X.md': '[[B]]\ntyped\n', 'Z.md': '[[A]]\ntyped\n' });
  expect(result.warnings).toMatchObject([{ path: 'Y.md', message: expect.stringContaining('moved or deleted') }]);
});

test(
  'killed at any step of taking a change back, it is whole or nothing',
  async () => {
    for (let step = 1; ; step += stride(2)) {
      const before = `${beforeLastWrite('')}; ${atStep(step, `process.kill(process.pid, 'SIGKILL')`)}`;
      const { dir, result } = await run(BEFORE, EXTRACT, before);
      const v = await open(dir);
      const [page, link] = (await v.getHistory()).length === 1 ? ['N.md', '[[N#S]]\n'] : ['A.md', '[[A#S]]\n'];
      expect([await v.found('copy'), v.read('X.md'), v.read('Y.md')], `step ${step}`).toEqual([
        [page],
        link,
        `${link}typed\n`,
      ]);
      if (result) break;
    }
  },
  SWEEP_MS,
);

test.each([false, true])(
  'killed at any step and then typed into, an extract keeps its section, with writeInPlace %s',
  async (writeInPlace) => {
    for (let step = 1; ; step += stride(3)) {
      const dir = put(scratch(), { ...BEFORE, '.lore/settings.json': JSON.stringify({ writeInPlace }) });
      if (!(await killedAt(step, dir, EXTRACT))) break;
      put(dir, withTyping(filesIn(dir)));
      expect(await (await open(dir)).found('copy'), `step ${step}`).not.toEqual([]);
    }
  },
  SWEEP_MS,
);
