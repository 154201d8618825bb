import { expect, test } from 'vitest';
import { refuses, vault } from '../support/vault.js';

const FILES = { 'Home.md': 'a a [[Quince]]\n', 'a/Twin.md': '', 'b/Twin.md': '' };
const LINES = { op: 'lines', from: 1, to: 1, text: '' };

test.each([
  ['choose-candidate', 'AMBIGUOUS', (v) => v.loadPage('Twin')],
  ['choose-candidate', 'NOT_FOUND', (v) => v.loadPage('Hom')],
  ['search-pages', 'NOT_FOUND', (v) => v.loadPage('Zzzzzz')],
  ['list-history', 'NOT_FOUND', (v) => v.undo({ changeId: 'none' })],
  ['create-page', 'NOT_FOUND', (v) => v.deletePage('Quince')],
  ['move-instead', 'INVALID_PATH', (v) => v.renamePage('Home', 'a/Home')],
  ['give-version', 'VERSION_REQUIRED', (v) => v.editPage('Home', [LINES])],
  ['narrow-or-replace-all', 'AMBIGUOUS', (v) => v.editPage('Home', [{ op: 'replace', find: 'a', text: '' }])],
  ['set-up-embedder', 'INVALID_INPUT', (v) => v.embedVault()],
])('the advice %s of %s is named, and follows the problem', async (advice, code, act) => {
  const error = await refuses(act(await vault(FILES)), code);
  expect(error.advice).toBe(advice);
  expect(error.message.startsWith(`${error.problem} `)).toBe(true);
});

test('without named advice, the problem is the whole message', async () => {
  const error = await refuses((await vault(FILES)).undo(), 'NOT_FOUND');
  expect(error).toMatchObject({ advice: null, problem: error.message, edit: null });
});

test('a failed edit has its number, and as its cause the failure without it', async () => {
  const v = await vault(FILES);
  const add = { op: 'append', text: 'b' };
  for (const [edit, code] of [
    [{ ...add, heading: 'Gone' }, 'NOT_FOUND'],
    [LINES, 'VERSION_REQUIRED'],
    [{}, 'INVALID_INPUT'],
  ]) {
    const error = await refuses(v.editPage('Home', [add, edit]), code);
    expect(error).toMatchObject({ edit: 2, message: `Edit 2: ${error.cause.message}`, cause: { code, edit: null } });
  }
});
