import fs from 'node:fs';
import { expect, test } from 'vitest';
import { open, put, refuses, scratch, vault } from '../support/vault.js';

const brief = (problems) => problems.map(({ path, line, kind }) => `${path}:${line} ${kind}`);

test('every kind is reported, by path and then line, and can be filtered', async () => {
  const dir = put(scratch(), {
    'a/A.md': '[[Gone]] [[Gone]]\n![[gone.png]]\n[[P#Nope]]',
    'ab/Bad.md': '---\nok: 1\nx: [\n---\n',
    'Big.md': 'x'.repeat(2000),
    'My Page.md': '[[Big#Unknown]]',
    'my_page.md': '',
    '🍐.md': '',
    'x/P.md': '',
    'y/P.md': '',
    '.lore/settings.json': '{"maxPageBytes": 1024}',
  });
  fs.symlinkSync(scratch(), `${dir}/out`, 'junction');
  const v = await open(dir);
  const all = await v.checkVault();
  expect(all.map(({ path, kind }) => `${path} ${kind}`)).toEqual([
    'Big.md unreadable',
    'a/A.md missing-page',
    'a/A.md missing-attachment',
    'a/A.md ambiguous-link',
    'a/A.md missing-anchor',
    'ab/Bad.md bad-frontmatter',
    'my_page.md slug-collision',
  ]);
  expect(await v.checkVault({ folder: 'A/' })).toEqual(all.slice(1, 5));
  expect(brief(await v.checkVault({ kind: 'missing-anchor' }))).toEqual(['a/A.md:3 missing-anchor']);
  expect(await v.checkVault({ kind: ['unreadable', 'slug-collision'] })).toEqual([all[0], all[6]]);
  await refuses(v.checkVault({ kind: 'broken' }), 'INVALID_INPUT');
  await refuses(v.checkVault({ folder: '../x' }), 'INVALID_PATH');
});

test('sound links are no problem', async () => {
  const text =
    '[[B#care]] [[B#Top#Care]] [x](B.md#c--d) [[B#^B1]] [[#Own]] [x](#top) [x](#spot) ![[a.pdf#page=2]] `[[No]]`\n' +
    '# Own\n<a name="spot"></a>';
  const v = await vault({ 'A.md': text, 'B.md': '# Top\n## Care\ntext ^b1\n## C & *D*', 'a.pdf': '' });
  expect(await v.checkVault()).toEqual([]);
});

const FILES = {
  'Fruit/Pear.md':
    '---\naliases: [Pyrus communis]\n---\n# The pear tree\n## Winter pruning\n## When to pick the fruit\ntext ^a1b2c3',
  'Fruit/README.md': '',
  'Veg/README.md': '',
  'Café notes.md': '',
  'External links.md': '',
  '2024-05-01.md': '',
  'Chapter 2.md': '',
  'img/diagram.png': '',
  'img/photo.png': '',
  'old/photo.jpg': '',
};

test.each([
  ['[[Paer]]', 'Fruit/Pear.md'],
  ['[[Pears]]', 'Fruit/Pear.md'],
  ['[[Pyrus comunis]]', 'Fruit/Pear.md'],
  ['[[The pear tree]]', 'Fruit/Pear.md'],
  ['[[pear tree]]', 'Fruit/Pear.md'],
  ['[x](../Pear.md)', 'Fruit/Pear.md'],
  ['[[Old/Veg/README]]', 'Veg/README.md'],
  ['[x](Fruit/)', 'Fruit/README.md'],
  ['[[cafenotes]]', 'Café notes.md'],
  ['[[notes, cafe]]', 'Café notes.md'],
  ['[[2024-5-1]]', '2024-05-01.md'],
  ['![[diagram]]', 'img/diagram.png'],
  ['![[diagram.svg]]', 'img/diagram.png'],
  ['![[pics/phtoo.jpg]]', 'old/photo.jpg'],
  ['[[Pear#Winter prunning]]', 'Fruit/Pear.md#Winter pruning'],
  ['[[Pear#When to pick ripe fruit]]', 'Fruit/Pear.md#When to pick the fruit'],
  ['[[Pear#^a1b2c4]]', 'Fruit/Pear.md#^a1b2c3'],
  ['[[Pear#a1b2c3]]', 'Fruit/Pear.md#^a1b2c3'],
  ['[[README]]', 'Veg/README.md'],
  ['[[2024-05-02]]', null],
  ['[[Chapter 3]]', null],
  ['[[Bear]]', null],
  ['[[communis]]', null],
  ['[[External]]', null],
  ['[[Shops/Pears]]', null],
  ['[[Fruit/Pears]]', 'Fruit/Pear.md'],
  ['[[Shops/Pear]]', 'Fruit/Pear.md'],
  ['[[Pear#When to spray the fruit]]', null],
  ['[[Internal links]]', null],
  ['![[Pear.png]]', null],
  ['[[Pear#Harvest]]', null],
])('%s suggests %s', async (link, suggestion) => {
  const v = await vault({ 'Note.md': link, ...FILES });
  const problems = await v.checkVault();
  expect(problems).toMatchObject([{ path: 'Note.md', line: 1, suggestion }]);
  expect(problems[0].message.includes(`Did you mean "${suggestion}"?`)).toBe(suggestion !== null);
  if (suggestion === null) return;
  await v.savePage('Note.md', `[[${suggestion}]]`);
  expect(await v.checkVault()).toEqual([]);
});

test('an ambiguous link that the settings leave unresolved is ambiguous, not missing', async () => {
  const v = await vault({ 'y/A.md': '[[P]]', 'x/P.md': '', 'y/P.md': '' });
  await v.updateSettings({ ambiguousLinks: 'unresolved' });
  expect(await v.checkVault()).toMatchObject([{ kind: 'ambiguous-link', suggestion: 'y/P.md' }]);
});

test.each([
  ['paer', 'Fruit/Pear.md'],
  ['pyrus', 'Fruit/Pear.md'],
  ['the pear tree', 'Fruit/Pear.md'],
  ['extern', 'External links.md'],
  ['Veg/REDAME', 'Veg/README.md'],
  ['zzzz', undefined],
])('the unknown ref %s offers %s', async (ref, path) => {
  const v = await vault(FILES);
  expect((await refuses(v.loadPage(ref), 'NOT_FOUND')).candidates[0]).toBe(path);
});
