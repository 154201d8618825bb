import { expect, test } from 'vitest';
import { refuses, vault } from '../support/vault.js';

test('a prepended rule never turns old text into frontmatter', async () => {
  const text = 'Note: keep this\n\n---\n\nMore\n';
  const v = await vault({ 'A.md': text });
  for (const rule of ['---', '---\nIntro'])
    await refuses(v.editPage('A', [{ op: 'prepend', text: rule }]), 'INVALID_INPUT');
  expect(v.read('A.md')).toBe(text);
  const page = await v.editPage('A', [{ op: 'prepend', text: '---\na: 1\n---' }]);
  expect(page.frontmatter).toEqual({ a: 1 });
});

test.each([
  ['## A\nx\n%%\n## Draft\n%%\nShown\n', 'new', '## A\nnew\n%%\n## Draft\n%%\nShown\n'],
  ['## A\nx\n%%\n## Draft\n%%\nShown\n', '', '## A\n%%\n## Draft\n%%\nShown\n'],
  ['## A\nx\n## B\nShown\n', '%%\nopen', '## A\n%%\nopen\n%%\n## B\nShown\n'],
  ['## A\n%% x %%\n## B\nShown\n', 'new', '## A\nnew\n## B\nShown\n'],
])('a section edit of %j leaves what is below it hidden or shown as it was', async (before, text, after) => {
  const v = await vault({ 'A.md': before });
  expect((await v.editPage('A', [{ op: 'section', heading: 'A', text }])).content).toBe(after);
});

test('a fuzzy search with millions of equally near matches is stopped', async () => {
  const v = await vault({ 'A.md': 'a'.repeat(2_000_000) });
  const edit = { op: 'replace', find: `${'a'.repeat(200)}b`, text: 'x', fuzzy: 0.9 };
  await refuses(v.editPage('A', [edit]), 'TOO_LARGE');
});
