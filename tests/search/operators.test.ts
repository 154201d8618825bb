import fs from 'node:fs';
import { expect, test } from 'vitest';
import { open, put, refuses, scratch, vault } from '../support/vault.js';

const NOTES = {
  'Garden/Pears.md': `---
tags: [garden/trees]
status: done
rating: 10
due: 2024-05-03
due date: soon
related: "[[Shed]]"
---
# Winter
Prune pears in winter.
Mix flour, then "knead" it.

Water -> daily
# Summer
- [x] call the nursery
- [ ] pick fruit
`,
  'Shop list.md': `---
status: [undone, In progress]
rating: 4.5
offset: -2
aliases:
draft: false
---
Buy a pear in winter for IKEA, see TK-204. #gardening
mix

flour [[Pears]] ![[plan.png]]
- [ ] call home
`,
  'Notes.md': 'Winter pears at Ikea. TK 204. [[Pears#Winter]] 机器，学习',
  'plan.png': '',
};
const [PEARS, SHOP, NOTE] = Object.keys(NOTES);

test('each operator takes exactly its pages', async () => {
  const v = await vault(NOTES);
  for (const [query, ...paths] of [
    ['"pears in winter"', PEARS],
    ['“winter pears”', NOTE],
    ['"then \\"knead\\" it"', PEARS],
    ['"TK-204"', SHOP],
    ['"机器 学习"', NOTE],
    ['"机器学习"'],
    ['"->"', PEARS],
    ['winter -flour', NOTE],
    ['winter -"pears in"', NOTE, SHOP],
    ['winter -TK-204', PEARS, NOTE],
    ['winter -(flour ikea)', PEARS, NOTE],
    ['-flour', NOTE],
    ['nursery OR buy', PEARS, SHOP],
    ['nursery buy OR ikea home', SHOP],
    ['flour (nursery OR zebra)', PEARS],
    ['flour AND ikea', SHOP],
    ['nursery OR tag:gardening', PEARS, SHOP],
    ['tag:garden', PEARS],
    ['TAG:#Garden/Trees', PEARS],
    ['tag:trees'],
    ['-tag:garden -tag:gardening', NOTE],
    ['path:garden/', PEARS],
    ['path: garden', PEARS],
    ['path:"shop l"', SHOP],
    ['path:/^N.*md$/', NOTE],
    ['file:garden'],
    ['file:(ears OR otes)', PEARS, NOTE],
    ['content:shop'],
    ['content:"buy a"', SHOP],
    ['match-case:IKEA', SHOP],
    ['match-case:(Ikea OR ignore-case:NURSERY)', PEARS, NOTE],
    ['line:(mix flour)', PEARS],
    ['line:(winter -pears)', PEARS],
    ['flour -line:(mix flour)', SHOP],
    ['block:(prune flour)', PEARS],
    ['block:(mix flour)', PEARS],
    ['block:(nursery fruit)'],
    ['section:(prune water)', PEARS],
    ['section:(prune nursery)'],
    ['task:call', PEARS, SHOP],
    ['task-todo:call', SHOP],
    ['task-done:(call OR fruit)', PEARS],
    ['task-done:""', PEARS],
    ['task:prune'],
    ['[status]', PEARS, SHOP],
    ['[Status:Done]', PEARS],
    ['[status:progress]', SHOP],
    ['[status:"progress"]'],
    ['[status:"in progress" OR done]', PEARS, SHOP],
    ['[status:/^un/]', SHOP],
    ['[due date:soon]', PEARS],
    ['[draft OR due]', PEARS, SHOP],
    ['[draft:false]', SHOP],
    ['[aliases:null]', SHOP],
    ['[related:[[Shed]]]', PEARS],
    ['[rating:>5]', PEARS],
    ['[rating:<= 4.5]', SHOP],
    ['[rating:>1 <5]', SHOP],
    ['[rating:4]'],
    ['[offset:-2]', SHOP],
    ['[due:2024-05]', PEARS],
    ['[due:>2024-05]'],
    ['[due:<2024-05-04]', PEARS],
    ['/tk-\\d+/', SHOP],
    ['/^mix$/', SHOP],
    ['/\\p{sc=Han}/', NOTE],
    ['match-case:/tk/'],
    ['links-to:pears', NOTE, SHOP],
    ['links-to:[[Garden/Pears|them]]', NOTE, SHOP],
    ['links-to:Shed', PEARS],
    ['links-to:plan.png', SHOP],
    ['links-to:../nowhere'],
  ]) {
    expect((await v.found(query)).sort(), query).toEqual(paths.sort());
  }
});

test('the folder and tag options narrow a search, and list pages without one', async () => {
  const v = await vault(NOTES);
  expect(await v.found('winter', { folder: 'garden' })).toEqual([PEARS]);
  expect(await v.found('winter', { tag: '#gardening' })).toEqual([SHOP]);
  expect(await v.found('', { tag: 'garden' })).toEqual([PEARS]);
});

test('modified: takes periods, bounds and ages', async () => {
  const dir = put(scratch(), { 'april.md': '', 'may.md': '', 'new.md': '' });
  fs.utimesSync(`${dir}/april.md`, 0, new Date(2024, 3, 30, 23, 59));
  fs.utimesSync(`${dir}/may.md`, 0, new Date(2024, 4, 1));
  const v = await open(dir);
  for (const [period, names] of Object.entries({
    '2024': 'april may',
    '2024-05-01': 'may',
    '>2024-04': 'may new',
    '<2024-05': 'april',
    '<=2024-05': 'april may',
    '2024-04-30..2024-05': 'april may',
    '7d': 'new',
    '>7d': 'april may',
    '>=yesterday': 'new',
    '2024-04-31': '',
    '20': '',
  })) {
    expect((await v.found(`modified:${period}`)).join(' ').replaceAll('.md', ''), period).toBe(names);
  }
});

test('a half-typed query finds its word', async () => {
  const v = await vault(NOTES);
  for (const query of [
    '"nursery',
    '“nurse',
    '(nursery',
    'nursery)',
    'nursery OR',
    'OR nursery',
    'nursery:',
    'nursery -',
    'nursery*',
    'nursery tag:',
    'nursery [',
    '[nursery',
    '/nursery',
    '/(nursery/',
    'nursery ""',
    'nursery path:(',
    '{nursery}',
  ]) {
    expect(await v.found(query), query).toEqual([PEARS]);
  }
});

test('a runaway regular expression is stopped, and the vault still works', async () => {
  const v = await vault({ 'a.md': `${'a'.repeat(60)}!` });
  expect((await refuses(v.searchVault('/(a+)+$/'), 'INVALID_INPUT')).message).toMatch(/took too long/);
  expect(await v.found('/a+!/')).toEqual(['a.md']);
});
