import fs from 'node:fs';
import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filePath, folder, vaultFiles } from '../support/generated.js';
import { filesIn, put, recordEvents, refuses, vault } from '../support/vault.js';
import { canvas, fileCard, OBSIDIAN, textCard } from '../references/support.js';
import { runs } from '../support/sweeps.js';
import { reachedInObsidian } from './obsidian-judge.js';

test.each([
  [
    'every wiki form',
    'n/Plum.md',
    '[[Pear]] ![[pear#^b|x]] [[Pear.md]] [[n/Pear]] [[ Pear ]]',
    '[[Plum]] ![[Plum#^b|x]] [[Plum.md]] [[n/Plum]] [[ Plum ]]',
  ],
  [
    'anchored paths',
    'm/Pear.md',
    '[[./n/Pear]] [[/n/Pear]] [a](/n/Pear.md) [b](./n/Pear)',
    '[[./m/Pear]] [[/m/Pear]] [a](/m/Pear.md) [b](./m/Pear)',
  ],
  ['links that still arrive', 'x/n/Pear.md', '[[Pear]] [[n/Pear]] [[Poire]] [a](Pear.md)', null],
  ['a relative link that would arrive only by name', 'x/n/Pear.md', '[a](n/Pear.md)', '[a](x/n/Pear.md)'],
  ['a bare name that another page has', 'n/Fig.md', '[[Pear]]', '[[n/Fig]]'],
  [
    'signs in a destination',
    'n/50% (a) & $é.md',
    '[a](n/Pear.md) [b](<n/Pear.md>)',
    '[a](n/50%25%20(a)%20&%20%24é.md) [b](<n/50%25 (a) & %24é.md>)',
  ],
  ['an unbalanced parenthesis', 'n/1) Plum.md', '[a](n/Pear.md "t")', '[a](n/1%29%20Plum.md "t")'],
  ['an image in a label', 'n/Plum.md', '[![a](n/Pear.md)](n/Pear.md)', '[![a](n/Plum.md)](n/Plum.md)'],
  [
    'frontmatter',
    "n/It's.md",
    `---\na: "[[Pear]]"\nb: ['[[Pear|x]]']\nc: see [[Pear]] # [[Pear]]\n---\n`,
    `---\na: "[[It's]]"\nb: ['[[It''s|x]]']\nc: see [[It's]] # [[Pear]]\n---\n`,
  ],
  [
    'comments but not code',
    'n/Plum.md',
    '%% [[Pear]] %% `[[Pear]]` <!-- [[Pear]] -->',
    '%% [[Plum]] %% `[[Pear]]` <!-- [[Pear]] -->',
  ],
])('a move rewrites %s', async (_name, to, before, after) => {
  const v = await vault({ 'n/Pear.md': '---\naliases: [Poire]\n---\n', 'Fig.md': '', 'S.md': before });
  await v.movePath('n/Pear.md', to);
  expect(v.read('S.md')).toBe(after ?? before);
  expect(new Set(await v.targets('S'))).toEqual(new Set([to]));
});

test('a move keeps the links that its new name or place would capture', async () => {
  const v = await vault({
    'S.md': '[[Poire]] [[Twin]]',
    'Pear.md': '---\nalias: Poire\n---\n',
    'a/Twin.md': '',
    'b/Twin.md': '',
    'X.md': '',
    'b/T.md': '[[Twin]]',
  });
  await v.renamePage('X', 'Poire');
  await v.movePath('b/T.md', 'T');
  expect([v.read('S.md'), v.read('T.md')]).toEqual(['[[Pear]] [[Twin]]', '[[b/Twin]]']);
});

test('the result and events name each page once', async () => {
  const v = await vault({ 'P.md': '[[P]]', 'S.md': '[[P]] [[P]]' });
  const events = recordEvents(v);
  const expected = {
    from: 'P.md',
    to: 'Q.md',
    warnings: [],
    rewritten: [
      { path: 'Q.md', links: 1 },
      { path: 'S.md', links: 2 },
    ],
  };
  expect(await v.renamePage('P', 'Q', { dryRun: true })).toEqual({ changeId: null, ...expected });
  expect(await v.renamePage('P', 'Q.md')).toEqual({ changeId: expect.any(String), ...expected });
  expect(events).toEqual(['renamed P.md → Q.md', 'updated S.md']);
});

test('attachments move by name, and folders with all that is in them, by case alone too', async () => {
  const v = await vault({ 'a/i.png': 'i', 'a/.keep': 'k', 'S.md': '![[i.png|80]] ![](a/i.png)' });
  await v.movePath('i.png', 'a/j.png');
  await v.movePath('a', 'A');
  expect([v.read('S.md'), fs.readdirSync(v.at('A'))]).toEqual(['![[j.png|80]] ![](a/j.png)', ['.keep', 'j.png']]);
});

test.each([
  ['P.md', 'q.md', 'ALREADY_EXISTS'],
  ['P.md', 'Q!.md', 'ALREADY_EXISTS'],
  ['a', 'B', 'ALREADY_EXISTS'],
  ['a', 'b!', 'ALREADY_EXISTS'],
  ['a', 'a/sub', 'INVALID_PATH'],
  ['P.md', 'x#y.md', 'INVALID_PATH'],
  ['P.md', 'P.png', 'INVALID_PATH'],
  ['P.md', 'Q.md/P.md', 'INVALID_PATH'],
  ['i.png', 'i.md', 'INVALID_PATH'],
  ['Absent', 'x', 'NOT_FOUND'],
  ['P.md', 'a$b.md', 'INVALID_INPUT'],
])('moving %s to %s gives %s and changes nothing', async (from, to, code) => {
  const files = { 'P.md': '', 'Q.md': 'costs $x [[P]]', 'a/N.md': '', 'b/N.md': '', 'i.png': '' };
  const v = await vault(files);
  await refuses(v.movePath(from, to), code);
  expect([filesIn(v.dir), await v.getHistory()]).toEqual([files, []]);
});

test('undoing a move takes along links written since, but not those that it had captured', async () => {
  const v = await vault({ 'Pear.md': '', 'Wish.md': '[[Plum]]' });
  await v.renamePage('Pear', 'Plum');
  put(v.dir, { 'Later.md': '[[Plum]]' });
  await v.undo();
  expect(filesIn(v.dir)).toEqual({ 'Later.md': '[[Pear]]', 'Pear.md': '', 'Wish.md': '[[Plum]]' });
});

async function linksOf(v) {
  const pages = await v.getPageList();
  return new Map(await Promise.all(pages.map(async ({ path }) => [path, (await v.loadPage(path)).links])));
}

test('in any vault, every link that reached a file still reaches it, and undo restores every byte', async () => {
  let moves = 0;
  let rewritten = 0;
  const property = fc.asyncProperty(
    vaultFiles,
    fc.nat(),
    fc.boolean(),
    filePath,
    folder,
    fc.nat(4),
    async (files, n, wholeFolder, toFile, toFolder, strict) => {
      const v = await vault({
        ...files,
        '.lore/settings.json': strict === 0 ? '{"ambiguousLinks": "unresolved"}' : '{}',
      });
      const file = Object.keys(files)[n % Object.keys(files).length];
      const asked =
        wholeFolder && file.includes('/')
          ? [file.slice(0, file.lastIndexOf('/')), `${toFolder}new (é)`]
          : [file, toFile];
      const before = await linksOf(v);
      const result = await v
        .movePath(...asked)
        .catch((error) => void expect(error.code, error.stack).toMatch(/ALREADY_EXISTS|INVALID_PATH/));
      if (result?.changeId) {
        const now = (path) =>
          path === result.from || path.startsWith(`${result.from}/`)
            ? result.to + path.slice(result.from.length)
            : path;
        const after = await linksOf(v);
        for (const [path, links] of before) {
          const kept = links.map(({ path, target, anchor, label, embed }) => ({
            anchor,
            label,
            embed,
            ...(path ? { path: now(path) } : { target }),
          }));
          expect(after.get(now(path))).toMatchObject(kept);
        }
        moves++;
        rewritten += result.rewritten.length;
        await v.undo();
      }
      expect(filesIn(v.dir)).toEqual(files);
      await v.closeVault();
    },
  );
  const numRuns = runs(25, 120);
  await fc.assert(property, { seed: 5, numRuns });
  expect(Math.min(moves, rewritten)).toBeGreaterThan(numRuns / 4);
}, 600_000);

test('judged as Obsidian follows links, every link and card that worked still works', async () => {
  let followed = 0;
  const names = ['🍐 Pear', '_Pear', 'pear', 'red-pear', 'Red Pear', 'Plum'];
  const property = fc.asyncProperty(
    vaultFiles,
    fc.array(fc.tuple(fc.nat(), fc.nat(3)), { minLength: 6, maxLength: 6 }),
    folder,
    fc.constantFrom(...names),
    fc.boolean(),
    async (generated, picks, toFolder, toName, wholeFolder) => {
      const paths = Object.keys(generated);
      const [file, ...linked] = picks.map(([n]) => paths[n % paths.length]);
      const links = [file, file, ...linked].map((path, i) => {
        const [name, url] = [posix.basename(path), encodeURI(path).replaceAll('(', '%28').replaceAll(')', '%29')];
        return [`[[${name.replace(/\.md$/, '')}]]`, `![[${path}]]`, `[x](../${url})`, `<img src="${url}">`][
          picks[i % 6][1]
        ];
      });
      const cards = [fileCard(file), fileCard(linked[0]), textCard(links.join(' '))];
      const files = { ...generated, 'b/Links.md': links.join(' '), 'a/Board.canvas': canvas(cards) };
      const v = await vault({ ...files, ...OBSIDIAN });
      const [from, to] =
        wholeFolder && file.includes('/')
          ? [posix.dirname(file), toFolder + toName]
          : [file, toFolder + toName + posix.extname(file)];
      const result = await v
        .movePath(from, to)
        .catch((error) => void expect(error.code, error.stack).toMatch(/ALREADY_EXISTS|INVALID_PATH/));
      if (result?.changeId) {
        const now = (path) =>
          path === from || path.startsWith(`${from}/`) ? result.to + path.slice(from.length) : path;
        const after = reachedInObsidian(filesIn(v.dir));
        for (const [path, reached] of reachedInObsidian(files)) {
          expect(
            after.get(now(path)).map((goal, i) => reached[i] && goal),
            path,
          ).toEqual(reached.map((goal) => goal && now(goal)));
          followed += reached.filter((goal) => goal && now(goal) !== goal).length;
        }
        await v.undo();
      }
      expect(filesIn(v.dir)).toEqual(files);
      await v.closeVault();
    },
  );
  const numRuns = runs(20, 50);
  await fc.assert(property, { seed: 6, numRuns });
  expect(followed).toBeGreaterThan(numRuns * 2);
}, 600_000);

test('a path that two files have but for case is ambiguous', async () => {
  const v = await vault({ 'Pear.md': '', 'pear.md': '' });
  expect((await refuses(v.movePath('PEAR.md', 'X.md'), 'AMBIGUOUS')).candidates).toEqual(['Pear.md', 'pear.md']);
});

test('a page that is too large stops a move only if it holds a link that would break', async () => {
  const v = await vault({
    'P.md': '',
    'R.md': '',
    'Large.md': '[[R]]'.padEnd(200),
    'Torn.md': Buffer.from('\xff\xfe'.padEnd(201), 'latin1'),
    '.lore/settings.json': '{"maxPageBytes": 100}',
  });
  await v.renamePage('P', 'Q');
  await refuses(v.renamePage('R', 'S'), 'TOO_LARGE');
});
