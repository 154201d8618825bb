import { applyPatch, createPatch } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sectionAt } from '../../packages/engine/src/markdown/edit/sections.js';
import { unifiedDiff } from '../../packages/engine/src/markdown/edit/unified-diff.js';
import { parseNote } from '../../packages/engine/src/markdown/parse-note.js';
import { edited } from './support.js';

const RUNS = { seed: 20240501, numRuns: 200 };
const holds = (...parts) => fc.assert(fc.property(...parts), RUNS);

const lineEnd = fc.constantFrom('\n', '\r\n');
const BLOCKS = [
  '',
  '',
  'prose',
  'stray \udce9',
  'named ^id',
  '- item',
  '  - [ ] task',
  '> quote',
  '```',
  '$$',
  '***',
  '===',
  '| a |\n|---|',
  '<div>',
  '    code',
  '%%',
  '[r]: x.md',
];
const body = fc
  .array(fc.tuple(fc.constantFrom(...BLOCKS, '#', '##'), lineEnd), { maxLength: 12 })
  .map((lines) => lines.map(([line, end], i) => (line.startsWith('#') ? `${line} H${i}` : line) + end).join(''));
const page = fc.tuple(body, fc.constantFrom('', 'last')).map((parts) => parts.join(''));

const VALUES = [
  ' 1',
  '   0123 # c',
  '',
  ' # c',
  ' "a\n  b"',
  " 'it''s'",
  ' |\n  a\n  # b',
  ' >-\n  a\n\n  b',
  ' [a, b]',
  ' [\n  a,\n  b ]',
  '\n- a # c\n- b',
  '\n  - a\n  - x: 1\n    y: [2]',
  '\n  x: 1\n  y:\n    - 2',
  ' {x: 1}',
  ' &n a',
  ' !!str 1',
  ' [[Pear]]',
  '\n  below',
  ' caf\udce9',
];
const entries = fc.array(fc.tuple(fc.constantFrom('', '\n', '# c\n'), fc.constantFrom(...VALUES), lineEnd), {
  minLength: 1,
  maxLength: 5,
});
const PIECES = [
  'a',
  'b',
  ' ',
  ': ',
  ' #',
  '"',
  "'",
  '\n',
  '---',
  '[[x]]',
  ',',
  '{',
  '- ',
  '\\',
  '\t',
  '1',
  'true',
  '~',
  '*',
  '🍐',
  '\0',
  '\x85',
  '%',
  '?',
];
const word = fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }).map((parts) => parts.join(''));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    word,
    fc.integer(),
    fc.boolean(),
    fc.constant(null),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(word, tie('value'), { maxKeys: 2, noNullPrototype: true }),
  ),
}));

function frontmatter(list) {
  const parts = list.map(([lead, source, end], i) =>
    [lead, `k${i}:${source}\n`].map((part) => part.replaceAll('\n', end)),
  );
  return ['---\n', ...parts.flat(), '---\nbody'];
}

test('a property edit touches only its own lines, and reads back', () => {
  holds(entries, fc.nat(), value, (list, pick, next) => {
    const parts = frontmatter(list);
    const index = pick % list.length;
    const [above, below] = [parts.slice(0, 2 * index + 2).join(''), parts.slice(2 * index + 3).join('')];
    const key = `k${index}`;
    const after = edited(parts.join(''), { op: 'property', key, value: next });
    expect([after.slice(0, above.length), after.slice(-below.length)]).toEqual([above, below]);
    expect(parseNote(after).frontmatter).toEqual({ ...parseNote(parts.join('')).frontmatter, [key]: next });
    if (list.length > 1) expect(edited(after, { op: 'removeProperty', key })).toBe(above + below);
  });
});

test('a property that is set and removed leaves no trace', () => {
  const pages = fc.oneof(
    page,
    entries.map((list) => frontmatter(list).join('')),
    fc.constant('---\n{z: 1, y: [2]}\n---\n'),
  );
  holds(
    pages,
    word.filter((key) => key.trim() !== ''),
    value,
    value,
    (before, key, first, second) => {
      const after = edited(before, { op: 'property', key, value: first }, { op: 'property', key, value: second });
      expect(parseNote(after).frontmatter[key]).toEqual(second);
      expect(edited(after, { op: 'removeProperty', key })).toBe(before);
    },
  );
});

test('an append keeps the old text as a prefix, with its headings and ids, and is itself read', () => {
  holds(page, fc.constantFrom('[[New]]', '- [[New]]', '[[New]]\n---', '[n]: New.md'), (before, text) => {
    const after = edited(before, { op: 'append', text });
    const [old, now] = [parseNote(before), parseNote(after)];
    expect(after.slice(0, before.length)).toBe(before);
    expect(now.headings.slice(0, old.headings.length)).toEqual(old.headings);
    expect(now.blocks).toEqual(old.blocks);
    expect(now.links.at(-1)?.target).toMatch(/^New/);
  });
});

test('a section edit leaves all outside the section, and its own text changes nothing', () => {
  holds(page, body, (before, text) => {
    const note = parseNote(before);
    note.headings.forEach(({ text: heading, nested }, index) => {
      if (nested || !/^H\d+$/.test(heading)) return;
      const { start, end } = sectionAt(before, note, index);
      const own = before.slice(start, end).toWellFormed();
      expect(edited(before, { op: 'section', heading, text: own })).toBe(before);
      const after = edited(before, { op: 'section', heading, text });
      expect(after.startsWith(before.slice(0, start)) && after.endsWith(before.slice(end))).toBe(true);
    });
  });
});

test('line edits give the same page in any order', () => {
  const change = fc.constantFrom(null, '', 'x\n', 'x\ny\n');
  holds(fc.array(fc.tuple(change, fc.nat()), { minLength: 1 }), (changes) => {
    const edits = changes.flatMap(([text, rank], i) =>
      text === null ? [] : [[rank, { op: 'lines', from: i + 1, to: i + 1, text }]],
    );
    fc.pre(edits.length > 0);
    const shuffled = edits.sort((a, b) => a[0] - b[0]).map(([, edit]) => edit);
    const before = changes.map((_, i) => `${i}\n`).join('');
    expect(edited(before, ...shuffled)).toBe(changes.map(([text], i) => text ?? `${i}\n`).join(''));
  });
});

test('the diff turns the old text into the new', () => {
  holds(page, page, (before, after) => {
    const diff = unifiedDiff('a.md', before, after);
    expect(diff === '' ? before : applyPatch(before, diff, { autoConvertLineEndings: false })).toBe(after);
  });
});

test('passing over the lines that stay at the top gives the same hunks', () => {
  const hunks = (diff) => diff.slice(diff.indexOf('@@'));
  holds(body, page, page, (top, before, after) => {
    fc.pre(before !== after);
    expect(hunks(unifiedDiff('a.md', top + before, top + after))).toBe(
      hunks(createPatch('a.md', top + before, top + after, '', '', { context: 3 })),
    );
  });
});
