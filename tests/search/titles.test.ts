import fs from 'node:fs';
import { expect, test } from 'vitest';
import { vault } from '../support/vault.js';

const NOTES = {
  'Plan.md': '',
  'Planting guide.md': '',
  'Garden plan.md': '',
  'Airplane.md': '',
  'plans/Budget.md': '',
  'Plna.md': '',
  'x.md': '---\ntitle: Crème brûlée\naliases: [Dessert]\n---\n',
  'C++.md': '[[Placeholder]]',
  'C.md': '',
  '机器学习.md': '',
};

test('exact, prefix, word, inside, path and fuzzy matches come in that order', async () => {
  const v = await vault(NOTES);
  const paths = async (...args) => (await v.searchTitles(...args)).map(({ path }) => path);
  expect(await paths('plan')).toEqual(Object.keys(NOTES).slice(0, 6));
  expect(await paths('plan', { limit: 2 })).toEqual(['Plan.md', 'Planting guide.md']);
  for (const [text, first] of [
    ['creme', 'x.md'],
    ['dess', 'x.md'],
    ['guide plant', 'Planting guide.md'],
    ['plans/budget.md', 'plans/Budget.md'],
    ['gradne', undefined],
    ['gadren', 'Garden plan.md'],
    ['plgd', 'Planting guide.md'],
    ['c++', 'C++.md'],
    ['c', 'C.md'],
    ['学习', '机器学习.md'],
    ['%', undefined],
    ['placeholder', undefined],
  ]) {
    expect((await paths(text))[0], text).toBe(first);
  }
});

test('without text, the latest pages come first', async () => {
  const v = await vault({ 'a.md': '', 'b.md': '' });
  fs.utimesSync(v.at('a.md'), 0, 0);
  await v.syncVault();
  expect(await v.searchTitles(' ')).toMatchObject([
    { path: 'b.md', title: 'b', isPlaceholder: false },
    { path: 'a.md' },
  ]);
});
