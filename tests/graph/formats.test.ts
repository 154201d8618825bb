import { DirectedGraph } from 'graphology';
import { parse } from 'graphology-gexf';
import { describe, expect, test } from 'vitest';
import { groupsOf } from '../../packages/engine/src/graph/formats/groups.js';
import { placeLabels } from '../../packages/engine/src/graph/formats/labels.js';
import { vault } from '../support/vault.js';
import { HOSTILE_FILES, HOSTILE_TITLES, SHOWN_TITLES } from './support.js';

const FORMATS = ['html', 'svg', 'json', 'dot', 'gexf', 'mermaid'];
const SMALL = { 'A.md': '# Apple\n[[end]] [[Gone]]', 'x/end.md': '' };
const exported = async (files, format) => (await (await vault(files)).exportGraph({ format })).content;

describe.each(FORMATS)('%s', (format) => {
  test('is the same for the same notes, and holds no control character', async () => {
    const content = await exported(HOSTILE_FILES, format);
    expect(content).toBe(await exported(Object.fromEntries(Object.entries(HOSTILE_FILES).reverse()), format));
    expect(content.replace(/[\n\t]/g, '')).not.toMatch(/[\p{Cc}\u2028\u202e]/u);
  });

  test('takes a part of the graph, even an empty one', async () => {
    const v = await vault(SMALL);
    const part = await v.exportGraph({ format, around: 'end' });
    expect(part).toMatchObject({ format, nodeCount: 2, edgeCount: 1, content: expect.stringContaining('Apple') });
    expect(part.content).not.toContain('Gone');
    const empty = await v.exportGraph({ format, folder: 'nowhere' });
    expect(empty).toMatchObject({ nodeCount: 0, edgeCount: 0 });
    if (format !== 'html') expect(empty.content).not.toMatch(/NaN|Infinity|undefined/);
  });
});

test('json is the graph data, with titles exactly as they are', async () => {
  const v = await vault(HOSTILE_FILES);
  const graph = JSON.parse((await v.exportGraph({ format: 'json' })).content);
  expect(graph).toEqual(await v.getGraphData());
  expect(graph.nodes.slice(1).map(({ title }) => title)).toEqual(HOSTILE_TITLES.map(({ title }) => title));
});

test('dot marks placeholders, and keeps each title within its quotes', async () => {
  expect((await exported(SMALL, 'dot')).split('\n').slice(4)).toEqual([
    '  "a" [label="Apple", color="#3b82e0"];',
    '  "gone" [label="Gone", color="#8b93a1", style="rounded,dashed"];',
    '  "x/end" [label="end", color="#ee8a2b"];',
    '  "a" -> "gone";',
    '  "a" -> "x/end";',
    '}',
    '',
  ]);
  const labels = (await exported(HOSTILE_FILES, 'dot')).matchAll(
    /^ {2}"[^"]+" \[label="((?:[^"\\&]|\\["\\]|&amp;)*)", color="#\w+"\];$/gm,
  );
  expect([...labels].map(([, label]) => label.replace(/\\(.)|(&)amp;/g, '$1$2'))).toEqual(SHOWN_TITLES);
});

test('mermaid numbers its nodes, and spells punctuation as entity codes', async () => {
  expect((await exported(SMALL, 'mermaid')).split('\n').slice(0, 6)).toEqual([
    'flowchart LR',
    '  n0["Apple"]',
    '  n1["Gone"]:::placeholder',
    '  n2["end"]',
    '  n0 --> n1',
    '  n0 --> n2',
  ]);
  const labels = (await exported(HOSTILE_FILES, 'mermaid')).matchAll(/^ {2}n\d+\["((?:[^"#<>&`%$:*\\]|#\d+;)*)"\]$/gm);
  const decoded = [...labels].map(([, label]) => label.replace(/#(\d+);/g, (_, code) => String.fromCharCode(code)));
  expect(decoded).toEqual(SHOWN_TITLES);
});

test('gexf reads back with its titles, places and edges', async () => {
  const v = await vault(HOSTILE_FILES);
  const { nodes, edges } = await v.layoutGraph();
  const graph = parse(DirectedGraph, (await v.exportGraph({ format: 'gexf' })).content);
  expect(graph.mapNodes((_, attributes) => attributes)).toMatchObject(
    nodes.map(({ slug, path, degree, x }, i) => ({
      slug,
      path,
      degree,
      x,
      label: SHOWN_TITLES[i],
      isPlaceholder: false,
    })),
  );
  expect(graph.mapEdges((_e, _a, _s, _t, from, to) => ({ source: from.slug, target: to.slug }))).toEqual(edges);
});

test('html is the default, and carries the licences of its libraries', async () => {
  const { format, content } = await (await vault(SMALL)).exportGraph();
  expect(format).toBe('html');
  expect(content).toMatch(/^sigma \d[^]*?Copyright[^]*?Permission is hereby granted/m);
  expect(content).toMatch(/^graphology \d/m);
});

test('a picture names a template by its file', async () => {
  expect(await exported({ 'Recipe.md': '# {{title}}' }, 'svg')).toContain('>Recipe</text>');
});

describe('colours', () => {
  const legend = (paths) =>
    groupsOf(paths.map((path) => ({ path, isPlaceholder: path === null }))).map((g) => `${g.name} ${g.members.length}`);

  test('go by top folder, largest first', () => {
    expect(legend(['a/1.md', 'b/1.md', 'b/c/2.md', '1.md', null])).toEqual([
      'b/ 2',
      'Top level 1',
      'a/ 1',
      'Not written yet 1',
    ]);
  });

  test('go by subfolder where one folder holds nearly everything', () => {
    const below = ['a/1', 'a/2', 'a/x/3', 'b/1', 'b/2', '1'].map((name) => `docs/en/${name}.md`);
    expect(legend(['README.md', ...below])).toEqual(['docs/en/a/ 3', 'docs/en/b/ 2', 'Top level 1', 'docs/en/ 1']);
  });

  test('run out into one group', () => {
    expect(legend([...'abcdefghijklm'].map((folder) => `${folder}/1.md`)).slice(9)).toEqual([
      'j/ 1',
      'Other folders 3',
    ]);
  });
});

test('labels in a crowd do not overlap, and the first always has one', () => {
  const discs = Array.from({ length: 100 }, (_, i) => ({
    x: 25 * ((i + 55) % 10),
    y: 25 * (((i + 55) % 100) / 10),
    radius: 5,
  }));
  const labels = placeLabels(discs, () => 60, discs, { left: -100, top: -100, right: 400, bottom: 400 });
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(labels[0].owner).toBe(discs[0]);
  expect(labels.length).toBeGreaterThan(10);
  expect(labels.filter((a) => labels.some((b) => a !== b && meet(a.box, b.box)))).toEqual([]);
});
