import { describe, expect, test } from 'vitest';
import { open, put, refuses, scratch, vault } from '../support/vault.js';

const paths = (pages) => pages.map(({ path }) => path);
const many = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, i) => make(i)));

describe('findRelated', () => {
  test('finds shared words, tags, neighbours and links, and says which', async () => {
    const v = await vault({
      'Tomato.md': 'Blight spoils the fruit. #nightshade [[Greenhouse]] [[Not written]]',
      'Potato.md': 'Blights ruin tubers.',
      'Pepper.md': 'Hot. #Nightshade',
      'Melon.md': 'Sweet. [[Greenhouse|inside]]',
      'Greenhouse.md': 'Glass.',
      'Taxes.md': 'The forms are due.',
    });
    const related = await v.findRelated('Tomato');
    const reasons = Object.fromEntries(related.map((page) => [page.path, page.reasons]));
    expect(Object.keys(reasons).sort()).toEqual(['Greenhouse.md', 'Melon.md', 'Pepper.md', 'Potato.md']);
    expect(reasons['Potato.md']).toEqual(['shares words: blight']);
    expect(reasons['Pepper.md']).toContain('shares tags: nightshade');
    expect(reasons['Melon.md']).toContain('shares links with: Greenhouse');
    expect(reasons['Greenhouse.md']).toContain('linked from here');
    const scores = related.map(({ score }) => score);
    expect(scores).toEqual(scores.toSorted((a, b) => b - a));
    expect(scores.every((score) => score > 0 && score <= 1)).toBe(true);
    expect(await v.findRelated('Tomato', { limit: 2 })).toEqual(related.slice(0, 2));
  });

  test('a footer, a tag and a list that every page shares relate nothing', async () => {
    const footer = '\n\nEdit this page online. #wiki [[Index]]';
    const v = await vault({
      ...many(210, (i) => [`n${i}.md`, `filler${i}x${footer}`]),
      'Index.md': Array.from({ length: 210 }, (_, i) => `[[n${i}]]`).join(' '),
      'Otter.md': `Otters eat crayfish.${footer}`,
      'Heron.md': `Herons eat crayfish too.${footer}`,
    });
    expect(await v.findRelated('Otter')).toMatchObject([
      { path: 'Heron.md', reasons: ['shares words: crayfish, eat'] },
    ]);
  });

  test('comments and addresses are not what a page is about', async () => {
    const v = await vault({
      'A.md': 'Kites. %% walrus %% <!-- walrus --> [site](https://walrus.example) https://example.org/walrus',
      'B.md': 'Walrus.',
    });
    expect(await v.findRelated('A')).toEqual([]);
  });

  test('works without spaces between words', async () => {
    const v = await vault({ 'a.md': '机器学习很有用', 'b.md': '我们研究机器学习', 'c.md': '今天下雨' });
    expect(paths(await v.findRelated('a'))).toEqual(['b.md']);
  });

  test('takes a placeholder, an empty page and a page that no sync has met', async () => {
    const v = await vault({ 'A.md': 'See [[Compost]].', 'B.md': 'Turn the compost.', 'Empty.md': '' });
    expect(paths(await v.findRelated('Compost'))).toEqual(['A.md', 'B.md']);
    expect(await v.findRelated('Empty')).toEqual([]);
    put(v.dir, { 'New.md': 'Turn it.' });
    expect(paths(await v.findRelated('New'))).toEqual(['B.md']);
    await refuses(v.findRelated('Nothing'), 'NOT_FOUND');
    await refuses(v.findRelated('A', { limit: -1 }), 'INVALID_INPUT');
  });

  test('depends on the files, not on the order in which they came', async () => {
    const files = many(12, (i) => [`p${i}.md`, `word${i % 3}x [[p${(i * 5) % 12}]] [[p${i % 4}]] #t${i % 2}`]);
    const stepwise = await open(scratch());
    for (const [name, text] of Object.entries(files).reverse()) await stepwise.savePage(name, text);
    expect(await stepwise.findRelated('p1')).toEqual(await (await vault(files)).findRelated('p1'));
  });
});

describe('suggestFolder', () => {
  const files = {
    'Recipes/Soup.md': 'Simmer the onions in butter.',
    'Recipes/Stew.md': 'Brown the onions, then simmer. #dinner',
    ...many(6, (i) => [`Work/Meetings/${i}.md`, 'Agenda, budget and minutes.']),
    'Templates/Recipe.md': 'Ingredients. Method. Simmer the onions.',
    'Inbox.md': 'Stamps.',
  };

  test('names the folder of the most similar pages, not the largest or the templates', async () => {
    const v = await vault(files);
    const found = await v.suggestFolder('# Risotto\n\nIngredients. Method. Simmer rice with onions, on a budget.');
    expect(found.map(({ folder }) => folder)).toEqual(['Recipes', 'Work/Meetings']);
    expect(found[0].score + found[1].score).toBeCloseTo(1, 3);
    expect(await v.suggestFolder('---\ntags: [dinner]\n---\n')).toEqual([{ folder: 'Recipes', score: 1 }]);
    expect(await v.suggestFolder('stamps')).toEqual([{ folder: '', score: 1 }]);
  });

  test('prefers pages of the same form to a page on the same subject', async () => {
    const v = await vault({
      'People/Author.md': '---\nborn: 1900\n---\nWrote a novel about lighthouses and gulls.',
      'Books/Other.md': '---\nisbn: 1\n---\n## Plot\nA novel about gulls.',
    });
    const best = async (text) => (await v.suggestFolder(text, { title: 'Lighthouses' }))[0].folder;
    expect(await best('A novel about gulls.')).toBe('People');
    expect(await best('---\nisbn: 2\n---\n## Plot\nA novel about gulls.')).toBe('Books');
  });

  test('makes no guess without evidence, and checks its arguments', async () => {
    const v = await vault(files);
    for (const text of ['', 'the and of', 'zeppelin', '" OR * NEAR(']) expect(await v.suggestFolder(text)).toEqual([]);
    expect(await (await vault({})).suggestFolder('onions')).toEqual([]);
    await refuses(v.suggestFolder(5), 'INVALID_INPUT');
  });
});
