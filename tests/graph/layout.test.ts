import { describe, expect, test } from 'vitest';
import { layOut } from '../../packages/engine/src/graph/layout/lay-out.js';
import { nodeRadius } from '../../packages/engine/src/graph/node-radius.js';
import { refuses, vault } from '../support/vault.js';
import { numbered } from './support.js';

const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const linksTo = (prefix, count) => Array.from({ length: count }, (_, i) => `[[${prefix}${i}]]`).join(' ');

const SMALL = numbered('n', 30, (i) => `[[n${i >> 1}]]`);
/** Enough for a thread and for Barnes-Hut. */
const LARGE = numbered('hub', 10, (i) => `[[hub${i >> 1}]] ${linksTo(`leaf${i}-`, 52)}`);

test.each([
  ['one page', { 'A.md': '' }],
  ['a pair', { 'A.md': '[[B]]' }],
  ['only orphans', numbered('o', 60)],
  ['a star', { 'Hub.md': linksTo('p', 150) }],
  ['a chain', numbered('c', 60, (i) => `[[c${i + 1}]]`)],
  ['a clique', numbered('k', 20, () => linksTo('k', 20))],
  ['twins with the same links', numbered('t', 40, () => '[[X]] [[Y]]')],
  ['many parts', { ...SMALL, ...numbered('o', 30), ...numbered('p', 12, (i) => linksTo(`q${i}-`, 1 + (i % 4))) }],
  ['a large tree', LARGE],
])('in the layout of %s, no nodes overlap and none flies off', async (_, files) => {
  const { nodes } = await (await vault(files)).layoutGraph();
  const radius = (node) => nodeRadius(node.degree, nodes.length);
  expect(nodes.filter((a, i) => nodes.slice(0, i).some((b) => !(apart(a, b) > radius(a) + radius(b))))).toEqual([]);
  expect(Math.max(...nodes.map(({ x, y }) => Math.hypot(x, y)))).toBeLessThan(100 * Math.sqrt(nodes.length));
  expect(JSON.parse(JSON.stringify(nodes))).toEqual(nodes);
});

test('an empty vault has an empty layout', async () => {
  expect(await (await vault({})).layoutGraph()).toEqual({ nodes: [], edges: [] });
});

test('pages that link to each other lie together, and orphans just outside', async () => {
  const cluster = (prefix) =>
    numbered(prefix, 12, (i) => [1, 2, 5].map((by) => `[[${prefix}${(i + by) % 12}]]`).join(' '));
  const v = await vault({ ...cluster('a'), ...cluster('b'), 'x.md': '[[a0]] [[b0]]', ...numbered('o', 5) });
  const { nodes } = await v.layoutGraph();
  const [a, b, orphans] = ['a', 'b', 'o'].map((prefix) => nodes.filter(({ slug }) => slug.startsWith(prefix)));
  const mean = (from, to) =>
    from.flatMap((p) => to.map((q) => apart(p, q))).reduce((s, d) => s + d) / from.length / to.length;
  expect(mean(a, b)).toBeGreaterThan(2 * Math.max(mean(a, a), mean(b, b)));
  const reach = (group) => Math.max(...group.map(({ x, y }) => Math.hypot(x, y)));
  expect(reach(orphans)).toBeLessThan(reach([...a, ...b]) + 100);
});

test('a large layout runs on a thread, and is the same where none can start', async () => {
  const v = await vault(LARGE);
  let messages = 0;
  process.once('worker', (worker) => worker.on('message', () => messages++));
  const layout = await v.layoutGraph();
  expect(messages).toBeGreaterThan(0);
  // Beside the source there is no built worker file.
  expect(await layOut(await v.getGraphData(), {})).toEqual(layout);
});

describe.each([
  ['small', SMALL],
  ['large', LARGE],
])('a %s layout', (_, files) => {
  test('reports rising progress while the event loop runs', async () => {
    const v = await vault(files);
    const reports = [];
    let turns = 0;
    const timer = setInterval(() => turns++, 0);
    await v.layoutGraph({ onProgress: (progress) => reports.push({ ...progress, turns }) });
    clearInterval(timer);
    const [first, last] = [reports[0], reports.at(-1)];
    expect(first).toMatchObject({ phase: 'layout', done: 0, total: last.done });
    expect(reports.length).toBeGreaterThan(10);
    expect(reports.every(({ done }, i) => i === 0 || done > reports[i - 1].done)).toBe(true);
    expect(last.turns).toBeGreaterThan(first.turns);
  });

  test('stops on the signal, with its reason', async () => {
    const v = await vault(files);
    const controller = new AbortController();
    const reason = new Error('enough');
    let reports = 0;
    const onProgress = () => ++reports === 2 && controller.abort(reason);
    await expect(v.layoutGraph({ signal: controller.signal, onProgress })).rejects.toBe(reason);
    expect(reports).toBe(2);
    await expect(v.exportGraph({ format: 'svg', signal: controller.signal })).rejects.toBe(reason);
  });

  test('stops when the vault closes', async () => {
    const v = await vault(files);
    let closed;
    await refuses(v.layoutGraph({ onProgress: () => (closed ??= v.closeVault()) }), 'NO_VAULT');
    await closed;
  });

  test('passes on what the progress listener throws', async () => {
    const failure = new Error('listener');
    const onProgress = () => {
      throw failure;
    };
    await expect((await vault(files)).layoutGraph({ onProgress })).rejects.toBe(failure);
  });
});
