import { expect, test } from 'vitest';
import { refuses, vault } from '../support/vault.js';

const FILES = {
  'b/Shop.md': '---\ntags: [home/food]\n---\n- [ ] Buy CRÈME\n- [x] 100% rye\n',
  'A.md': '[[Later]]\n```\n- [ ] code\n```\n> 1. [-] dropped\n',
};

test.each([
  [undefined, ['dropped', 'Buy CRÈME', '100% rye']],
  [{ done: false }, ['Buy CRÈME']],
  [{ done: true, folder: 'b' }, ['100% rye']],
  [{ tag: '#home' }, ['Buy CRÈME', '100% rye']],
  [{ ref: 'a' }, ['dropped']],
  [{ ref: 'Later' }, []],
  [{ text: 'crème' }, ['Buy CRÈME']],
  [{ text: '%' }, ['100% rye']],
  [{ limit: 1, offset: 1 }, ['Buy CRÈME']],
])('getTasks(%j)', async (options, texts) => {
  expect((await (await vault(FILES)).getTasks(options)).map(({ text }) => text)).toEqual(texts);
});

test('a listed task can be ticked by its path and line', async () => {
  const v = await vault(FILES);
  const [task] = await v.getTasks({ done: false });
  expect(task).toEqual({ path: 'b/Shop.md', line: 4, text: 'Buy CRÈME', done: false });
  await v.editPage(task.path, [{ op: 'task', line: task.line, done: true }]);
  expect(await v.getTasks({ done: false })).toEqual([]);
});

test('bad filters are refused', async () => {
  const v = await vault(FILES);
  await refuses(v.getTasks({ ref: 'Nope' }), 'NOT_FOUND');
  await refuses(v.getTasks({ done: 'no' }), 'INVALID_INPUT');
  await refuses(v.getTasks({ folder: '..' }), 'INVALID_PATH');
});
