import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { filesIn, open, put, refuses, vault } from '../support/vault.js';
import { arrows, EXAMPLE_VAULT, slugs } from './support.js';

const GARDEN = {
  'A.md': '[[B]] [[B#Care|again]] [[A]] [[Gone]] ![[pic.png]] ![[lost.png]]',
  'B.md': '[[A]] [[C]]',
  'beds/C.md': '# Third\n[[D]] [[Later]] [[Gone]]',
  'beds/D.md': '',
  'beds/Alone.md': '[[Alone]] [[#Top]] ![[pic.png]] ![[lost.png]] `[[A]]`',
  'bedside/E.md': '',
  'pic.png': '',
};
const paths = (entries) => entries?.map((entry) => entry.path ?? entry.slug) ?? null;

describe('getGraphData', () => {
  test('has one edge for each direction, and none to itself or to an attachment', async () => {
    const graph = await (await vault(GARDEN)).getGraphData();
    expect(arrows(graph)).toEqual(['a>b', 'a>gone', 'b>a', 'b>beds/c', 'beds/c>beds/d', 'beds/c>gone', 'beds/c>later']);
    expect(graph.nodes.map((node) => node.degree)).toEqual([3, 3, 0, 4, 1, 0, 2, 1]);
    expect(graph.nodes[3]).toEqual({
      slug: 'beds/c',
      path: 'beds/C.md',
      title: 'Third',
      isPlaceholder: false,
      degree: 4,
    });
    expect(graph.nodes[6]).toEqual({ slug: 'gone', path: null, title: 'Gone', isPlaceholder: true, degree: 2 });
  });

  test.each([
    [{ around: 'B', depth: 0 }, 'b'],
    [{ around: 'B' }, 'a b beds/c'],
    [{ around: 'D', depth: 2 }, 'b beds/c beds/d gone later'],
    [{ around: 'D', depth: Number.MAX_SAFE_INTEGER }, 'a b beds/c beds/d gone later'],
    [{ around: 'D', depth: 2, placeholders: false }, 'b beds/c beds/d'],
    [{ around: 'Gone', placeholders: false }, 'a beds/c gone'],
    [{ around: 'B', depth: 5, folder: 'beds' }, 'b beds/c beds/d gone later'],
    [{ around: 'Alone' }, 'beds/alone'],
    [{ folder: 'Beds/' }, 'beds/alone beds/c beds/d gone later'],
    [{ folder: 'bedside' }, 'bedside/e'],
    [{ folder: 'nowhere' }, ''],
    [{ placeholders: false, depth: 0 }, 'a b beds/alone beds/c beds/d bedside/e'],
  ])('takes the part %j, with the edges within it and degrees from the whole vault', async (options, expected) => {
    const v = await vault(GARDEN);
    const [part, whole] = [await v.getGraphData(options), await v.getGraphData()];
    const kept = expected.split(' ');
    expect(slugs(part).join(' ')).toBe(expected);
    expect(part.nodes).toEqual(whole.nodes.filter(({ slug }) => kept.includes(slug)));
    expect(part.edges).toEqual(
      whole.edges.filter(({ source, target }) => kept.includes(source) && kept.includes(target)),
    );
  });

  test('takes any slug as a name', async () => {
    const v = await vault({ '10.md': '[[constructor]]', 'constructor.md': '[[__proto__]]', '__proto__.md': '[[2]]' });
    expect(arrows(await v.getGraphData())).toEqual(['10>constructor', 'constructor>proto', 'proto>2']);
    expect(slugs(await v.layoutGraph({ around: 'constructor' }))).toEqual(['10', 'constructor', 'proto']);
    expect(paths(await v.findPath('2', '10'))).toEqual(['2', '__proto__.md', 'constructor.md', '10.md']);
  });

  test('gives results that the caller may change', async () => {
    const v = await vault(GARDEN);
    const first = await v.getGraphData();
    const copy = structuredClone(first);
    first.nodes[0].title = first.edges[0].source = 'changed';
    expect(await v.getGraphData()).toEqual(copy);
  });

  test('shows a file that no sync has met as a lone node', async () => {
    const v = await vault(GARDEN);
    put(v.dir, { 'New.md': '[[A]]' });
    expect(await v.getGraphData({ around: 'New.md' })).toMatchObject({
      nodes: [{ slug: 'new', degree: 0 }],
      edges: [],
    });
    expect(await v.findPath('New.md', 'A')).toBeNull();
  });

  test('refuses bad arguments', async () => {
    const v = await vault(GARDEN);
    for (const options of [{ depth: -1 }, { depth: 1.5 }, { around: 3 }, { around: '' }, { placeholders: 'no' }, 'A'])
      await refuses(v.getGraphData(options), 'INVALID_INPUT');
    await refuses(v.getGraphData({ around: 'Nothing' }), 'NOT_FOUND');
    await refuses(v.getGraphData({ folder: '../x' }), 'INVALID_PATH');
    await refuses(v.findPath('A', 'Nothing'), 'NOT_FOUND');
    await refuses(v.findPath('A', 'B', { directed: 1 }), 'INVALID_INPUT');
    await refuses(v.layoutGraph({ signal: true }), 'INVALID_INPUT');
    await refuses(v.exportGraph({ format: 'png' }), 'INVALID_INPUT');
  });
});

describe('the graph stays current', () => {
  test('with what another connection writes', async () => {
    const reader = await vault({ 'A.md': '[[B]]' });
    expect((await reader.getGraphData()).nodes[1].isPlaceholder).toBe(true);
    await (await open(reader.dir)).savePage('B', '[[C]]');
    expect(arrows(await reader.getGraphData())).toEqual(['a>b', 'b>c']);
    expect(paths(await reader.findPath('A', 'C'))).toEqual(['A.md', 'B.md', 'c']);
  });

  test('after any changes, it equals that of a fresh index, and a neighbourhood agrees with the whole', async () => {
    const name = fc.constantFrom('a', 'b', 'x/b', 'y/b', 'c d', 'c_d', 'constructor');
    const text = fc
      .array(fc.oneof(name, fc.constant('gone')), { maxLength: 3 })
      .map((to) => to.map((n) => `[[${n}]]`).join(' '));
    const changes = fc.array(fc.tuple(name, fc.option(text, { freq: 4 })), { minLength: 4, maxLength: 12 });
    const describeAll = async (v) => {
      const graph = await v.getGraphData();
      const routes = [];
      for (const from of slugs(graph)) for (const to of slugs(graph)) routes.push(paths(await v.findPath(from, to)));
      return { graph, routes, orphans: paths(await v.getOrphans()), layout: await v.layoutGraph() };
    };
    const property = fc.asyncProperty(changes, async (steps) => {
      const v = await vault({});
      for (const [page, content] of steps) {
        if (content === null) fs.rmSync(v.at(`${page}.md`), { force: true });
        else put(v.dir, { [`${page}.md`]: content });
        await v.syncVault();
        await v.getGraphData();
      }
      const kept = await describeAll(v);
      expect(kept).toEqual(await describeAll(await vault(filesIn(v.dir))));
      const { nodes, edges } = kept.graph;
      expect(kept.orphans.toSorted()).toEqual(paths(nodes.filter(({ degree }) => degree === 0)).sort());
      for (const { slug } of nodes) {
        const near = edges.flatMap(({ source, target }) => (source === slug ? target : target === slug ? source : []));
        const expected = nodes.filter((node) => node.slug === slug || near.includes(node.slug));
        expect((await v.getGraphData({ around: slug })).nodes).toEqual(expected);
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 12 });
  });
});

test('an orphan has no edge, whatever it says of itself or of attachments', async () => {
  const v = await vault(GARDEN);
  expect(paths(await v.getOrphans())).toEqual(['beds/Alone.md', 'bedside/E.md']);
  expect(await v.getOrphans({ folder: 'bedside' })).toEqual(await v.getPageList({ folder: 'bedside' }));
  await v.savePage('bedside/E', '[[Not there]]');
  expect(paths(await v.getOrphans())).toEqual(['beds/Alone.md']);
});

test('findPath takes a shortest way, along links or also against them', async () => {
  const v = await vault({ 'A.md': '[[B]]', 'B.md': '[[C]]', 'C.md': '[[D]]', 'D.md': '[[A]] [[Gone]]', 'E.md': '' });
  expect(paths(await v.findPath('A', 'Gone'))).toEqual(['A.md', 'D.md', 'gone']);
  expect(paths(await v.findPath('A', 'D', { directed: true }))).toEqual(['A.md', 'B.md', 'C.md', 'D.md']);
  expect(await v.findPath('Gone', 'D', { directed: true })).toBeNull();
  expect(await v.findPath('A', 'E')).toBeNull();
  expect(await v.findPath('A', 'a')).toEqual(await v.getPageList({ limit: 1 }));
});

test('pages and placeholders rank by how many other pages link to them', async () => {
  const v = await vault({
    'A.md': '[[A]] [[Rare]] [[Rare]] [[Rare]] [[Wanted]] [[C]]',
    'B.md': '[[wanted]] [[C]]',
    'C.md': '[[B]]',
  });
  expect(paths(await v.getPageList({ sort: 'backlinks' }))).toEqual(['C.md', 'B.md', 'A.md']);
  expect(paths(await v.getPageList({ sort: 'backlinks', placeholders: 'only' }))).toEqual(['wanted', 'rare']);
});

test('the example vault has one orphan and two placeholders', async () => {
  const v = await vault(filesIn(EXAMPLE_VAULT));
  expect(paths(await v.getOrphans())).toEqual(['Garden/Tool care.md']);
  expect(paths(await v.getPageList({ sort: 'backlinks', placeholders: 'only' }))).toEqual([
    'comfrey-tea',
    'carrot-fly',
  ]);
});
