import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contextAround, lineAt, lineStarts } from '../../packages/engine/src/markdown/lines.js';

const around = (text: string) => contextAround(text, { start: text.indexOf('[['), end: text.indexOf(']]') + 2 });

test('lines end at LF, CRLF and CR', () => {
  const starts = lineStarts('a\nb\r\nc\rd\n');
  expect(starts).toEqual([0, 2, 5, 7, 9]);
  expect([0, 1, 2, 4, 5, 8, 9].map((offset) => lineAt(starts, offset))).toEqual([1, 1, 2, 2, 3, 4, 5]);
});

test('a short line is given whole and trimmed', () => {
  expect(around('before\r  see [[Pear]] here \r\nafter')).toBe('see [[Pear]] here');
});

test('a long line is cut around the span', () => {
  const [a, b] = ['a'.repeat(500), 'b'.repeat(500)];
  expect(around(`${a}[[Pear]]${b}`)).toBe(`…${a.slice(0, 96)}[[Pear]]${b.slice(0, 96)}…`);
  expect(around(`x\n[[Pear]]${b}`)).toBe(`[[Pear]]${b.slice(0, 192)}…`);
  expect(around(`${a}[[Pear]]\nx`)).toBe(`…${a.slice(0, 192)}[[Pear]]`);
  expect(around(`x [[${a}]]`)).toBe(`…[[${a.slice(0, 198)}…`);
});

test('a context is short, holds the span and splits no character', () => {
  const side = fc.string({ unit: fc.constantFrom('a', '🍐', '🍐', ' '), maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(side, side, (left, right) => {
      const context = around(`x\n${left}[[Pear]]${right}\nx`);
      expect(context).toMatch(/^[^x]*\[\[Pear\]\][^x]*$/);
      expect([context.isWellFormed(), context.length <= 202]).toEqual([true, true]);
    }),
    { seed: 4, numRuns: 300 },
  );
});
