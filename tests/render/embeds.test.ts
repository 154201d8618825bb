import fs from 'node:fs';
import { expect, test } from 'vitest';
import { vault } from '../support/vault.js';
import { idsIn, rendered } from './support.js';

const B =
  '---\na: 1\n---\n# B\n\nintro ^p\n\n## Care\n\nwater[^1] [r]\n\n### Deep\n\n- one ^i\n- two\n\n## Next\n\nend\n\n[^1]: note\n\n[r]: ./C.md';
const FILES = { 'x/B.md': B, 'x/C.md': '', 'C.md': '' };
const wordsOf = (html) =>
  html
    .replace(/<div class="embed-title">.*?<\/div>|<[^>]*>|↩/g, ' ')
    .trim()
    .split(/\s+/)
    .join(' ');
const reasons = (html) => [...html.matchAll(/data-reason="(\w+)"/g)].map(([, reason]) => reason);

test.each([
  ['![[B]]', 'B intro Care water 1 r Deep one two Next end note'],
  ['![[B#care]]', 'Care water 1 r Deep one two note'],
  ['![](x/B.md#Deep)', 'Deep one two'],
  ['![[B#^p]]', 'intro'],
  ['![[B#^i]]', 'one'],
  ['# Own\ntext\n# Other\n![[#Own]]', 'Own text Other Own text'],
])('%s', async (text, words) => {
  expect(wordsOf(await rendered(text, FILES))).toBe(words);
});

test('links in an embed are resolved from their own page', async () => {
  const html = await rendered('![[x/D]]', { ...FILES, 'x/D.md': '# H\n[[./C]] [[#H]]' });
  expect(html.match(/(?<=href=")[^"]*/g)).toEqual(['/x/d', '/x/c', '/x/d#h']);
});

test('ids stay unique, and belong to the page itself', async () => {
  const html = await rendered('![[B]] ![[B]] a[^1]\n\n## Care\n\n[^1]: own', FILES);
  expect(idsIn(html).sort()).toEqual(['care', 'fn:1', 'fn:1-1', 'fn:2-1', 'fnref:1', 'fnref:1-1', 'fnref:2-1']);
});

test('an embed is never inside a <p>, and is a link where no block can stand', async () => {
  expect(await rendered('a ![[C]]\n\n*![[C]]*\n\n![[Gone]]', { 'C.md': 'c' })).toBe(
    '<div class="paragraph">a <div class="embed"><div class="embed-title"><a href="/c" class="internal">C</a></div><p>c</p></div></div>' +
      '<p><em><a href="/c" class="internal">C</a></em></p><p><a href="/gone" class="internal stub">Gone</a></p>',
  );
});

test('cycles, missing anchors and bad pages say why they are not shown', async () => {
  const files = { 'B.md': '![[A]]\n# S\n![[#S]]', 'Deep.md': '>'.repeat(200), 'Went.md': '' };
  const v = await vault({ 'A.md': '![[B]] ![[B#Nope]] ![[Deep]] ![[Went]]', ...files });
  fs.rmSync(v.at('Went.md'));
  expect(reasons((await v.renderPage('A')).html)).toEqual(['cycle', 'cycle', 'anchor', 'unreadable', 'unreadable']);
});

test('embeds nest five deep', async () => {
  const chain = Object.fromEntries(Array.from({ length: 9 }, (_, i) => [`${i}.md`, `level${i} ![[${i + 1}]]`]));
  const html = await rendered('![[1]]', chain);
  expect(html.match(/level\d/g).at(-1)).toBe('level5');
  expect(reasons(html)).toEqual(['depth']);
});

test('embeds that multiply stop at a count and at a size, the same each time', async () => {
  const fan = (next) => `![[${next}]]\n\n`.repeat(40);
  for (const leaf of ['x', 'word '.repeat(10_000)]) {
    const v = await vault({ 'A.md': fan('B'), 'B.md': fan('C'), 'C.md': fan('D'), 'D.md': leaf });
    const { html } = await v.renderPage('A');
    expect(new Set(reasons(html))).toEqual(new Set(['size']));
    expect(html.length).toBeLessThan(4_100_000);
    expect((await v.renderPage('A')).html).toBe(html);
  }
});
