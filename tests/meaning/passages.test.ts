import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseNote } from '../../packages/engine/src/markdown/parse-note.js';
import { passagesOf } from '../../packages/engine/src/meaning/passages.js';

const cut = (text) => passagesOf({ ...parseNote(text), title: 'Title', text });
const texts = (text) => cut(text).map((passage) => passage.text);

test('each passage has the title and the path of headings', () => {
  const note = '---\na: b\n---\nIntro.\n# Title\n## *Care*\n### Water\nOften.\n\nPests\n---\nSlugs %% hush %%.\n';
  const expected = ['Title\n\nIntro.', 'Title > Care > Water\n\nOften.', 'Title > Pests\n\nSlugs .'];
  expect(texts(note)).toEqual(expected);
  expect(texts(note.replaceAll('\n', '\r\n'))).toEqual(expected);
});

test('a page without prose is found by its names', () => {
  expect(texts('')).toEqual(['Title']);
  expect(texts('# Title\n## Plans\n')).toEqual(['Title\n\nPlans']);
});

test('a heading inside a comment is not sent', () => {
  expect(texts('Seen.\n\n%%\n# Secret\nhidden\n%%\n\nAfter.').join()).not.toMatch(/Secret|hidden/);
  expect(texts('%%\n# Secret\n%%\n')).toEqual(['Title']);
});

test('an edit early in a long section leaves most later passages as they were', () => {
  const paragraphs = Array.from({ length: 200 }, (_, i) => `${i * 7919} ${'word '.repeat(20 + (i % 17))}`);
  const before = new Set(texts(paragraphs.join('\n\n')));
  const after = texts(['An added opening. '.repeat(15), ...paragraphs].join('\n\n'));
  expect(before.size).toBeGreaterThan(25);
  expect(after.filter((text) => !before.has(text)).length).toBeLessThanOrEqual(3);
});

test('passages are short, in order, well formed, and lose no word', () => {
  const piece = fc.constantFrom('x', ' ', '\n', '\n\n', '\r\n', '。', '😀x'.repeat(500), 'x '.repeat(400), '\n## H\n');
  const property = fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
    const note = pieces.join('');
    const passages = cut(note);
    for (const [i, { start, text }] of passages.entries()) {
      expect(start).toBeGreaterThanOrEqual(passages[i - 1]?.end ?? 0);
      expect(text.length).toBeLessThan(1300);
      expect(text).not.toContain('\ufffd');
    }
    expect(texts(note).join().split('x').length).toBe(note.split('x').length);
  });
  fc.assert(property, { seed: 8, numRuns: 150 });
});

test.each(['<!-- ', '<a ', '](', 'a://', 'a', '# h\n', ' '])('two megabytes of %j are cut', (unit) => {
  expect(cut(`x ${unit.repeat(2e6 / unit.length / (unit.includes('#') ? 20 : 1))}`).length).toBeGreaterThan(0);
});
