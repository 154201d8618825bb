import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { filesIn, vault } from '../support/vault.js';

const BOARD =
  '---\nkanban-plugin: board\n---\n\n## To do\n\n- [ ] board up\n\n## Done\n\n- [x] b\n\n%% kanban:settings\n```\n{"kanban-plugin":"board"}\n```\n%%';
const DRAWING =
  '---\nexcalidraw-plugin: parsed\n---\n# Excalidraw Data\n## Text Elements\nTom ^aTom1234\n\n%%\n## Drawing\n```compressed-json\nN4KATomkAR\n```\n%%';

/** The files after a step, and its warnings. It also checks that an undo restores every byte. */
async function after(step, files) {
  const v = await vault(files);
  const before = filesIn(v.dir, 'latin1');
  const { warnings, changeId } = await v.applyChanges([step]);
  const result = { ...filesIn(v.dir), warnings: warnings.map(({ path, message }) => `${path}: ${message}`) };
  if (changeId !== null) await v.undo();
  expect(filesIn(v.dir, 'latin1')).toEqual(before);
  return result;
}

describe('replace', () => {
  test.each([
    ["a drawing's data", 'Tom', 'Tim', DRAWING, DRAWING.replace('Tom ^', 'Tim ^')],
    [
      'keywords and addresses',
      'note',
      'memo',
      '> [!note] note\n\nmy note:: note [note:: note] a@note.org <note note="note">\n```note\nnote:: x\n```\n',
      '> [!note] memo\n\nmy note:: memo [note:: memo] a@note.org <note note="memo">\n```note\nmemo:: x\n```\n',
    ],
    ['a keyword, unless its signs are given', '[!note]', '[!tip]', '> [!note] a\n', '> [!tip] a\n'],
    ["a board's settings", 'board', 'plank', BOARD, BOARD.replace('board up', 'plank up')],
    [
      'a picture in a property',
      'pear',
      'plum',
      '---\ncover: pear.jpg\na: pear\n---\n',
      '---\ncover: pear.jpg\na: plum\n---\n',
    ],
    [
      'the names of references',
      'site',
      'page',
      '[site][Site] [site] [^site][site]\n\n[site]: https://a.example\n[^site]: site\n',
      '[page][Site] [site] [^site][site]\n\n[site]: https://a.example\n[^site]: page\n',
    ],
    ['an emoji in quotes', '😀', '😁', '---\na: "😀 x"\n---\n', '---\na: "😁 x"\n---\n'],
    ['an escape', 'n', 'm', '---\na: "a\\nb n"\n---\n', '---\na: "a\\nb m"\n---\n'],
    ['a doubled quote', "'", '’', "---\na: 'it''s'\n---\nit's", "---\na: 'it''s'\n---\nit’s"],
    ['a negative number', '5', '6', '---\na: -5\n---\n', '---\na: -6\n---\n'],
  ])('does not damage %s', async (_, find, text, before, wanted) => {
    const result = await after({ op: 'replace', find, text }, { 'A.md': before, 'pear.jpg': '' });
    expect(result).toMatchObject({ 'A.md': wanted, warnings: [] });
  });

  test('keeps a stray byte that a group puts back', async () => {
    const bytes = (text) => Buffer.from(text, 'latin1');
    const v = await vault({ 'A.md': bytes('\xc3\xa9\r\n\xc3\xa9\xff\r\n') });
    await v.applyChanges([{ op: 'replace', find: '^(?<all>.+)$', text: '*$1* $<all>.', regex: true }]);
    expect(fs.readFileSync(v.at('A.md'))).toEqual(bytes('*\xc3\xa9* \xc3\xa9.\r\n*\xc3\xa9\xff* \xc3\xa9\xff.\r\n'));
  });

  test('says so when every match is left alone', async () => {
    const { warnings } = await after({ op: 'replace', find: 'old', text: 'new' }, { 'A.md': 'https://old.example' });
    expect(warnings).toEqual([expect.stringMatching(/^A.md: Nothing was replaced/)]);
  });

  test('links to the headings of several pages follow in one file', async () => {
    const files = { 'A.md': '## Log\n', 'B.md': '## Log\n[[A#Log]]', 'S.md': '![[A#Log]] [b](B.md#log)' };
    expect(await after({ op: 'replace', find: 'Log', text: 'Day' }, files)).toEqual({
      'A.md': '## Day\n',
      'B.md': '## Day\n[[A#Day]]',
      'S.md': '![[A#Day]] [b](B.md#day)',
      warnings: [],
    });
  });
});

describe('merge', () => {
  const merge = (from, into) => after({ op: 'merge', from: 'A', into: 'B' }, { 'A.md': from, 'B.md': into });

  test('copies properties as they were written', async () => {
    const from = '---\nzip: 01234 # home\nday: "2024-01-01"\ntext: |\n  a\n  b\nv: 1.10\n---\n';
    expect((await merge(from, '---\r\nv: 2\r\n---\r\n'))['B.md']).toBe(
      '---\r\nv: 2\r\nzip: 01234 # home\r\nday: "2024-01-01"\r\ntext: |\r\n  a\r\n  b\r\nv (A): 1.10\r\n---\r\n',
    );
  });

  test('does not turn a page into a board, and warns of plain text on one', async () => {
    expect((await merge(BOARD, 'Prose\n'))['B.md']).toMatch(/^---\nkanban-plugin \(A\): board\n---\nProse\n/);
    expect((await merge('Prose\n', BOARD)).warnings).toEqual([expect.stringContaining('B.md: It is a Kanban board')]);
  });

  test('text between two rules does not become frontmatter', async () => {
    expect((await merge('---\na: 1\n---\n---\ntext\n---\n', ''))['B.md']).toBe('---\na: 1\n---\n---\ntext\n---\n');
    expect((await merge('\n---\ntext\n---\n', ''))['B.md']).toBe('\n---\ntext\n---\n');
  });

  test('a footnote in a callout gets a name of its own', async () => {
    expect((await merge('> a[^1]\n>\n> [^1]: A\n', 'b[^1]\n\n[^1]: B\n'))['B.md']).toBe(
      'b[^1]\n\n[^1]: B\n\n> a[^1-2]\n>\n> [^1-2]: A\n',
    );
  });

  test('warns of a page that now embeds itself, and of text in another code page', async () => {
    expect((await merge('a\n', '![[A]]\n')).warnings).toEqual([expect.stringContaining('embeds itself')]);
    const russian = Buffer.from('cff0e8e2e5f2', 'hex');
    expect((await merge(russian, 'b\n')).warnings).toEqual([expect.stringContaining('is whole in .trash/A.md')]);
  });
});

describe('extract', () => {
  test.each(['\n', '\r\n'])('the link does not join the paragraph above, with the line end %j', async (end) => {
    const files = { 'A.md': 'text ^id\n## S\nx\n'.replaceAll('\n', end), 'L.md': '[[A#^id]]' };
    expect(await after({ op: 'extract', ref: 'A', heading: 'S', to: 'N' }, files)).toMatchObject({
      'A.md': 'text ^id\n\n[[N]]\n'.replaceAll('\n', end),
      warnings: [],
    });
  });

  test('warns that a board would drop the link', async () => {
    const { warnings } = await after({ op: 'extract', ref: 'A', heading: 'Done', to: 'N' }, { 'A.md': BOARD });
    expect(warnings).toEqual([expect.stringContaining('Make a card of the link to N.md')]);
  });
});

test('a renamed tag takes the links to its heading along, and is pointed out in inline queries and admonitions', async () => {
  const files = { 'A.md': '## Plan #a\n', 'S.md': '[[A#Plan a]]\n`$= dv.pages("#a")`\n```ad-note\n#a\n```\n' };
  expect(await after({ op: 'renameTag', from: 'a', to: 'z' }, files)).toEqual({
    'A.md': '## Plan #z\n',
    'S.md': files['S.md'].replace('Plan a', 'Plan z'),
    warnings: Array(2).fill(expect.stringContaining('S.md: It still names the tag #a')),
  });
});

test('a picture in an inline field, a srcset or an encoded property is not unused', async () => {
  const v = await vault({
    'A.md': '---\ncover: pics/my%20a.png\n---\nbanner:: b.png\n[icon:: c.png]\n<img srcset="d.png 1x, e.png 2x">',
    ...Object.fromEntries(['pics/my a', 'b', 'c', 'd', 'e', 'spare'].map((name) => [`${name}.png`, ''])),
  });
  expect((await v.getFileList({ unused: true })).map(({ path }) => path)).toEqual(['spare.png']);
});

test('a move takes along the links to a heading that contains a link to the moved page', async () => {
  const files = {
    'Pear.md': '[[Log#Pear]]',
    'Log.md': '## [[Pear]]\n## [Care](Pear.md)\n[[#Pear]]',
    'S.md': '![[Log#Pear|x]] [a](Log.md#pear) [b](Log.md#care)',
  };
  expect(await after({ op: 'move', from: 'Pear', to: 'Red Plum' }, files)).toEqual({
    'Red Plum.md': '[[Log#Red Plum]]',
    'Log.md': '## [[Red Plum]]\n## [Care](Red%20Plum.md)\n[[#Red Plum]]',
    'S.md': '![[Log#Red Plum|x]] [a](Log.md#red-plum) [b](Log.md#care)',
    warnings: [],
  });
  const v = await vault({ ...files, '.lore/settings.json': '{"appendOnly": ["S.md"]}' });
  expect(await v.renamePage('Pear', 'Plum')).toMatchObject({
    rewritten: [
      { path: 'Log.md', links: 3 },
      { path: 'Plum.md', links: 1 },
    ],
    warnings: [{ path: 'S.md' }, { path: 'S.md' }],
  });
});

test('a link that a new page takes over is named, also in a page that the same change edits', async () => {
  const v = await vault({ 'S.md': '[[N]]\n', 'z/N.md': '' });
  const { warnings } = await v.applyChanges([
    { op: 'save', ref: 'N.md', content: '' },
    { op: 'edit', ref: 'S', edits: [{ op: 'append', text: 'more' }] },
  ]);
  expect(warnings).toEqual([{ path: 'S.md', line: 1, message: expect.stringContaining('instead of z/N.md') }]);
});

test.each([
  ['UTF-16 with CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ['CR line ends', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
])('every step gives the same text in %s, and keeps that form', async (_, store) => {
  const stored = (files) => Object.fromEntries(Object.entries(files).map(([path, text]) => [path, store(text)]));
  const files = {
    'A.md': '---\ntags: [a]\nk: café\n---\ncafé #a\n## S\n| x |\n|---|\n| [[B\\|b]] |\n\n> q[^1]\n\n[^1]: é\n',
    'B.md': '---\nk: é\n---\né[^1] [[A#S]] #a\n\n[^1]: b\n',
  };
  const [plain, odd] = [await vault(files), await vault(stored(files))];
  for (const v of [plain, odd])
    await v.applyChanges([
      { op: 'renameTag', from: 'a', to: 'z' },
      { op: 'replace', find: 'café', text: 'thé' },
      { op: 'renameHeading', ref: 'A', heading: 'S', to: 'Té' },
      { op: 'extract', ref: 'A', heading: 'Té', to: 'N' },
      { op: 'merge', from: 'A', into: 'B' },
      { op: 'move', from: 'N', to: 'd/M' },
    ]);
  const bytes = Object.keys(filesIn(odd.dir)).map((path) => [path, fs.readFileSync(odd.at(path))]);
  expect(Object.fromEntries(bytes)).toEqual(stored(filesIn(plain.dir)));
});

test('a replace warns of each link that it turns into code, though the page has others like it', async () => {
  const v = await vault({ 'A.md': 'x\n\n[[B]]\n\nx [[B]] x\n\n[[B]]\n', 'B.md': '' });
  const { warnings } = await v.applyChanges([{ op: 'replace', find: 'x', text: '``' }]);
  expect(warnings).toEqual([{ path: 'A.md', line: 5, message: 'The link to "B" no longer reads as a link.' }]);
});

test.each([
  ['- x\n', '- x\n\n<!-- -->\n\n    [[code]]\n'],
  ['x\n', 'x\n\n    [[code]]\n'],
])('indented code stays code when it is merged into %j', async (into, merged) => {
  const v = await vault({ 'A.md': '    [[code]]\n', 'B.md': into });
  await v.applyChanges([{ op: 'merge', from: 'A', into: 'B' }]);
  expect([v.read('B.md'), await v.targets('B')]).toEqual([merged, []]);
});

test('a warning about a redirected link names its old file at the path that it has now', async () => {
  const v = await vault({ 'd/A.md': '', 'L.md': '[[A]]' });
  const { warnings } = await v.applyChanges([
    { op: 'move', from: 'd/', to: 'elsewhere' },
    { op: 'save', ref: 'd/A.md', content: '' },
  ]);
  expect(warnings).toMatchObject([{ message: 'The link to "A" now reaches d/A.md instead of elsewhere/A.md.' }]);
});

test('a page with a huge heading above many others can be saved', async () => {
  const text = `# ${'x'.repeat(1e6)}\n${'## a\n'.repeat(20_000)}`;
  const v = await vault({ 'A.md': text });
  await v.savePage('A', `${text}more`);
  expect(v.read('A.md') === `${text}more`).toBe(true);
});
