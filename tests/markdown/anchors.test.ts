import { expect, test } from 'vitest';
import { headingFinder, headingSlugs } from '../../packages/engine/src/markdown/anchors.js';
import { parseNote } from '../../packages/engine/src/markdown/parse-note.js';

const { headings } = parseNote(
  [
    '# Pear',
    '## Care',
    '### Water',
    '# Plum',
    '## Care',
    '### Water',
    '## Step 1: prune | tie',
    '## **Bold** `code` [[Fig|link]]',
    '## C',
    '## C++',
    '## C# notes',
    '## Crème brûlée?',
    '## 🍐',
    '## snake_case',
  ].join('\n'),
);

test.each([
  ['care', [1, 4]],
  [' CARE ', [1, 4]],
  ['care-1', [4]],
  ['Plum#Care', [4]],
  ['Pear#Water', [2]],
  ['plum#care#water', [5]],
  ['Care#Water', [2, 5]],
  ['Care#Plum', []],
  ['Pear#Pear', []],
  ['Step 1 prune tie', [6]],
  ['step-1-prune--tie', [6]],
  ['Bold code link', [7]],
  ['**Bold** `code` Fig link', [7]],
  ['bold-code-link', [7]],
  ['C', [8]],
  ['c++', [9]],
  ['C# notes', [10]],
  ['C notes', [10]],
  ['Plum#C notes', [10]],
  ['Cre\u0300me brûlée', [11]],
  ['🍐', [12]],
  ['snake_case', [13]],
  ['🍎', []],
  ['Missing', []],
  ['', []],
  ['#', []],
])('the anchor %j', (anchor, indexes) => {
  expect(headingFinder(headings)(anchor)).toEqual(indexes);
});

test('slugs are made from the visible text, and repeats are numbered', () => {
  expect(headingSlugs(headings).slice(0, 8).join(' ')).toBe(
    'pear care water plum care-1 water-1 step-1-prune--tie bold-code-link',
  );
});
