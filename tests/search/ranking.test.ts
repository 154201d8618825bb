import { describe, expect, test } from 'vitest';
import { refuses, vault } from '../support/vault.js';

const FILLER = Object.fromEntries(
  Array.from({ length: 8 }, (_, i) => [`filler/${i}.md`, `Nothing much, number ${i}.`]),
);

test('a word is found inside a sentence in any script, and highlighted as written', async () => {
  const cases = [
    ['学习', '我喜欢机器学习和音乐。', '学习'],
    ['猫', '我家的猫很胖', '猫'],
    ['ﾗｰﾒﾝ', '東京でラーメンを食べました。', 'ラーメン'],
    ['학교', '나는 학교에 갑니다', '학교'],
    ['ข้าว', 'ฉันชอบกินข้าวผัด', 'ข้าว'],
    ['python', '用Python写脚本', 'Python'],
    ['елка', 'Новогодняя Ёлка стоит', 'Ёлка'],
    ['οδος', 'Η ΟΔΌΣ είναι', 'ΟΔΌΣ'],
    ['كتب', 'هو كَتَبَ رسالة', 'كَتَبَ'],
    ['שלום', 'אמר שָׁלוֹם לכולם', 'שָׁלוֹם'],
    ['किताब', 'यह किताब अच्छी है', 'किताब'],
    ['👍', 'Approved👍🏽 today', '👍🏽'],
    ['wide', 'Quite ＷＩＤＥ letters', 'ＷＩＤＥ'],
    ['strasse', 'Die Straße ist lang', 'Straße'],
    ['smorrebrod', 'Et smørrebrød', 'smørrebrød'],
    ["isn't", 'It isn’t here', 'isn’t'],
  ];
  const v = await vault({
    ...Object.fromEntries(cases.map(([, text], i) => [`n${i}.md`, text])),
    'apart.md': '数学。习惯 과학 교실',
  });
  for (const [i, [query, , marked]] of cases.entries()) {
    const { hits, relaxed } = await v.searchVault(query);
    const shown = hits.map((hit) => [hit.path, hit.snippet.slice(...hit.highlights[0])]);
    expect([shown, relaxed], query).toEqual([[[`n${i}.md`, marked]], false]);
  }
});

test.each([
  ['TK-204', 'TK 204, TK 204 and TK/204'],
  ['3.11.2', '3 11 2, 3-11-2'],
  ['src/app', 'src app, src.app'],
  ['.NET', 'net net net'],
  ['#inbox2', 'inbox2 inbox2'],
  ['--force', 'force force'],
  ['max_size', 'max size, max size'],
  ['me@example.org', 'me example org'],
])('%s as typed ranks above its parts', async (identifier, parts) => {
  const v = await vault({ ...FILLER, 'a.md': parts, 'b.md': `A longer note that mentions ${identifier}, just once.` });
  const { hits } = await v.searchVault(identifier);
  expect(hits.map((hit) => hit.path)).toEqual(['b.md', 'a.md']);
  expect(hits[0].snippet.slice(...hits[0].highlights[0])).toBe(identifier);
});

describe('order', () => {
  test('file name, then alias, then another form of the name, then all else', async () => {
    const v = await vault({
      ...FILLER,
      'a.md': '# Pear trees and more pear trees\n\npear trees, pear trees',
      'b.md': '# 🍐 Pear-tree\n',
      'c.md': '---\naliases: [Pear trees]\n---\n',
      'z/Pear Trees.md': 'Other words entirely, and a good many of them.',
    });
    expect(await v.found('pear trees')).toEqual(['z/Pear Trees.md', 'c.md', 'b.md', 'a.md']);
    expect((await v.found('"pear trees"'))[0]).toBe('z/Pear Trees.md');
    expect((await v.found('Pear Trees.md'))[0]).toBe('z/Pear Trees.md');
  });

  test('titles, then headings and tags, then the body', async () => {
    const v = await vault({
      ...FILLER,
      'a.md': 'one two quince three four',
      'b.md': 'one\n## two quince\nthree',
      'c.md': '---\ntags: [quince]\n---\none two three',
      'd.md': '# two quince\none three',
    });
    const found = await v.found('quince');
    expect([found[0], found[3]]).toEqual(['d.md', 'a.md']);
  });

  test('words side by side, then near, then far apart', async () => {
    const gap = (n) => 'x '.repeat(n);
    const v = await vault({
      ...FILLER,
      'a.md': `red ${gap(20)} kite`,
      'b.md': `red ${gap(3)} kite ${gap(17)}`,
      'c.md': `red kite ${gap(20)}`,
    });
    expect(await v.found('red kite')).toEqual(['c.md', 'b.md', 'a.md']);
  });

  test('pages of results have no repeats or gaps, and equal scores go by path', async () => {
    const v = await vault({});
    for (let i = 40; i > 0; i--)
      await v.savePage(`n${String(i).padStart(2, '0')}`, ['cat', 'cat cat', 'catalogue'][i % 3]);
    const { hits } = await v.searchVault('cat', { limit: 100 });
    expect(hits).toHaveLength(40);
    expect(hits).toEqual(hits.toSorted((a, b) => b.score - a.score || (a.path < b.path ? -1 : 1)));
    expect(hits.at(-1).snippet).toBe('catalogue');
    for (let offset = 0; offset <= 42; offset += 7) {
      const page = await v.searchVault('cat', { limit: 7, offset });
      expect([page.hits, page.hasMore]).toEqual([hits.slice(offset, offset + 7), offset + 7 < 40]);
    }
  });
});

describe('forgiveness', () => {
  const NOTES = {
    'a.md': 'Running makes happy gardeners. Fees are due.',
    'b.md': 'Compost feeds the gardeners.',
    'c.md': '机器学习很有趣',
  };

  test.each([
    ['compost gardeners', {}, ['b.md'], false],
    ['compost running', {}, ['a.md', 'b.md'], true],
    ['compost running', { match: 'all' }, [], false],
    ['compost gardeners', { match: 'any' }, ['a.md', 'b.md'], false],
    ['what compost do gardeners use?', {}, ['a.md', 'b.md'], true],
    ['the running', {}, ['a.md'], false],
    ['the running', { match: 'all' }, [], false],
    ['the', {}, ['b.md'], false],
    ['什么是机器学习？', {}, ['c.md'], true],
    ['runni', {}, ['a.md'], false],
    ['happy gardene', {}, ['a.md'], false],
    ['compost running -fees', {}, ['b.md'], true],
    ['xylophone', {}, [], false],
    ['', {}, [], false],
  ])('%j with %j', async (query, options, paths, relaxed) => {
    const result = await (await vault(NOTES)).searchVault(query, options);
    expect([result.hits.map((hit) => hit.path).sort(), result.relaxed, result.corrections]).toEqual([
      paths,
      relaxed,
      [],
    ]);
  });

  test.each([
    ['Compsot', [{ from: 'Compsot', to: 'compost' }], 'Compost'],
    ['kompost', [{ from: 'kompost', to: 'compost' }], 'Compost'],
    ['hapy gardeners', [{ from: 'hapy', to: 'happy' }], 'happy'],
    ['is rnuning good for me?', [{ from: 'rnuning', to: 'running' }], 'Running'],
    ['how does compost feel to worms?', [], 'Compost'],
    ['"compsot"', [], undefined],
  ])('corrections of %s', async (query, corrections, marked) => {
    const { hits, ...result } = await (await vault(NOTES)).searchVault(query);
    expect([result.corrections, hits[0]?.snippet.slice(...hits[0].highlights[0])]).toEqual([corrections, marked]);
  });
});

test('property values are words of the page, but their keys are not', async () => {
  const v = await vault({ 'a.md': '---\nauthor:\n  names: [Okafor]\nyear: 1987\n---\nText.' });
  expect((await v.searchVault('okafor 1987')).hits).toMatchObject([{ path: 'a.md', line: 3 }]);
  expect(await v.found('author')).toEqual([]);
});

test('bad arguments are refused', async () => {
  const v = await vault({});
  await refuses(v.searchVault(7), 'INVALID_INPUT');
  await refuses(v.searchTitles(null), 'INVALID_INPUT');
  for (const options of [{ limit: -1 }, { offset: 1.5 }, { match: 'most' }, { mode: 'psychic' }, { tag: 1 }]) {
    await refuses(v.searchVault('a', options), 'INVALID_INPUT');
  }
  await refuses(v.searchVault('a', { folder: '../up' }), 'INVALID_PATH');
});

test("a page's name with a word of its folder comes before pages that only have the words", async () => {
  const v = await vault({
    ...FILLER,
    'Themes/Slate.md': `A quiet theme. ${'It has many options. '.repeat(50)}`,
    'Plugins/Slate theme settings.md': 'Settings for the Slate theme.',
    'Themes/Chalk.md': 'Pale.',
  });
  for (const query of ['slate theme', 'themes slate']) expect((await v.found(query))[0]).toBe('Themes/Slate.md');
  expect(await v.found('chalk theme', { match: 'all' })).toEqual([]);
});

test('a keyword that is in the footer of every page still counts in a name', async () => {
  const files = { ...FILLER, 'Git helper.md': 'Makes a backup.', 'Cloud helper.md': 'Makes a backup, a daily backup.' };
  const v = await vault(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, `${text}\n\nOn git.`])));
  expect(await v.found('git backup')).toEqual(['Git helper.md', 'Cloud helper.md']);
});

test('a version is found with or without its v, as typed first', async () => {
  const v = await vault({
    'Bare.md': 'Released as 2.0.1 in spring.',
    'Prefixed.md': 'Released as V2.0.1 in spring.',
    'Scattered.md': 'Released 2 pears, 0 plums and 1 fig.',
    'Other.md': 'Released as v2.0.10, after v2.1.0.',
  });
  expect((await v.found('2.0.1')).slice(0, 3)).toEqual(['Bare.md', 'Prefixed.md', 'Scattered.md']);
  expect((await v.found('released v2.0.1')).slice(0, 2)).toEqual(['Prefixed.md', 'Bare.md']);
  expect(await v.found('"2.0.1"')).toEqual(['Bare.md']);
  expect(await v.found('when was (2.0.1) released?', { limit: 2 })).toContain('Prefixed.md');
  const [, { snippet, highlights }] = (await v.searchVault('2.0.1')).hits;
  expect(highlights.map((span) => snippet.slice(...span))).toEqual(['V2.0.1']);
});
