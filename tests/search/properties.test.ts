import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filesIn, put, vault } from '../support/vault.js';

const WORDS = ['run', 'running', 'Pears', 'pear', 'TK-204', 'C++', '学习', 'é', '🍐', '#tag', "isn't", 'the', '[[b]]'];
const SYNTAX = [
  ...` "“”()[]/\\-:*^+#,.?<>{}'\n\0\ud800·`,
  ' ',
  ' ',
  'OR',
  'AND',
  'NOT',
  'NEAR(',
  'body:',
  'null',
  '..',
  '2024',
];
const OPERATORS = 'tag path file content line block section task task-todo links-to modified match-case'
  .split(' ')
  .map((name) => `${name}:`);

test('no query fails, and every hit is well formed', async () => {
  const v = await vault({
    'a.md': `---\nrun: [1, pear]\n---\n# ${WORDS.join(' ')}\n- [ ] run`,
    'b.md': [...WORDS, ...SYNTAX].join(''),
  });
  const piece = fc.oneof(
    fc.constantFrom(...WORDS, ...OPERATORS),
    fc.constantFrom(...SYNTAX),
    fc.constantFrom(...SYNTAX),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const property = fc.asyncProperty(
    fc.array(piece, { maxLength: 12 }),
    fc.constantFrom('auto', 'all', 'any'),
    async (pieces, match) => {
      await v.searchTitles(pieces.join(''));
      for (const { snippet, highlights, score } of (await v.searchVault(pieces.join(''), { match })).hits) {
        const offsets = [-1, ...highlights.flat(), snippet.length + 1];
        expect(offsets.every((offset, i) => i === 0 || offset > offsets[i - 1])).toBe(true);
        expect(score >= 0 && score <= 1).toBe(true);
      }
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 1000 });
}, 60_000);

test('no query is too long or too deep', async () => {
  const v = await vault({ 'a.md': 'pear 学习' });
  const numbered = (make) => Array.from({ length: 1200 }, (_, i) => make(i)).join(' ');
  for (const query of [
    ...['(', '-(', '[', '"', '/[', 'line:', 'match-case:', '学', 'a-', 'a(', '“'].map((piece) => piece.repeat(2500)),
    numbered((i) => `w${i}`),
    numbered((i) => `w${i} OR`),
    `line:(${numbered((i) => `(w${i} OR x${i})`)})`,
    `"${numbered((i) => `w${i}`)}"`,
  ]) {
    expect((await v.searchVault(`pear OR ${query}`)).hits.length).toBe(1);
    await v.searchVault(query);
  }
}, 30_000);

test('an index that was kept up answers exactly as a fresh one', async () => {
  const words = fc.array(fc.constantFrom(...WORDS), { maxLength: 8 }).map((list) => list.join(' '));
  const note = fc
    .tuple(words, words, words)
    .map(([alias, title, body]) => `---\naliases: ["${alias}"]\n2: "\\ud800"\n1: x\n---\n# ${title}\n\n${body}\n`);
  const step = fc.tuple(
    fc.constantFrom('a', 'b', 'pear', 'd', 'e', 'x/run'),
    fc.option(note, { freq: 4 }),
    fc.boolean(),
  );
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 16 }), async (steps) => {
    const v = await vault({ 'p.md': 'one', 'q.md': 'two', 'r.md': 'three', 's.md': 'four' });
    for (const [i, [name, content, moves]] of steps.entries()) {
      if (content === null) fs.rmSync(v.at(`${name}.md`), { force: true });
      else put(v.dir, { [`${name}.md`]: content });
      await v.syncVault();
      if (content !== null && moves && i % 3 === 0) await v.renamePage(`${name}.md`, `running ${i}`);
    }
    const fresh = await vault(filesIn(v.dir));
    for (const query of [...WORDS, 'runni', 'runnign', 'paers', 'run pear', 'is the pear running?']) {
      expect(await v.searchVault(query), query).toEqual(await fresh.searchVault(query));
    }
  });
  await fc.assert(property, { seed: 5, numRuns: 6 });
}, 60_000);
