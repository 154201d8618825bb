// Times operations on extreme notes at two sizes, to show that they grow no faster than the input. One run each.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AppState, vaultOps } from '@lore/engine';

const filled = (piece, length) => piece.repeat(Math.ceil(length / piece.length));
const oneNote = (text) => ({ 'Note.md': text.startsWith('---') ? `${text}[[Target]]\n` : `[[Target]]\n\n${text}` });
const numbered = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Each makes the files for a scale of 1 or 10. */
const SHAPES = {
  '1, 10 MB of prose': (n) =>
    oneNote(filled('## Care\n\nPrune the *pear* in winter, when its `buds` are shut.\n\n', n * 1e6)),
  '5,000, 50,000 links on one line': (n) => oneNote(numbered(n * 2500, (i) => `[[Target]] [[Page ${i}]]`).join(' ')),
  '1, 10 MB of `[[`': (n) => oneNote(filled('[[', n * 1e6)),
  '1, 10 MB of backticks and letters': (n) => oneNote(filled('`a``', n * 1e6)),
  '1, 10 MB of `>`': (n) => oneNote(filled('>', n * 1e6)),
  '9, 90 levels of multiplying YAML aliases': (n) =>
    oneNote(
      `---\na0: &a0 x\n${numbered(n * 9, (i) => `a${i + 1}: &a${i + 1} [${numbered(9, () => `*a${i}`)}]\n`).join('')}---\n`,
    ),
  '1,000, 10,000 pages linking to one': (n) => ({
    ...oneNote(''),
    ...Object.fromEntries(numbered(n * 1000, (i) => [`${i}.md`, 'See [[Target]].'])),
  }),
};

const STEPS = {
  Index: (state, dir) => vaultOps.openVault(state, dir),
  Load: (state) => Promise.all([vaultOps.loadPage(state, 'Note'), vaultOps.loadPage(state, 'Target')]),
  Append: (state) => vaultOps.editPage(state, 'Note', [{ op: 'append', text: 'More.' }]),
  'Rename the target': (state) => vaultOps.renamePage(state, 'Target', 'Moved'),
};

async function secondsFor(files) {
  const dir = mkdtempSync(join(tmpdir(), 'lore-bench-'));
  for (const [name, text] of Object.entries({ ...files, 'Target.md': '' })) writeFileSync(join(dir, name), text);
  const state = new AppState();
  const seconds = [];
  for (const step of Object.values(STEPS)) {
    const start = performance.now();
    await step(state, dir);
    seconds.push(((performance.now() - start) / 1000).toFixed(2));
  }
  await vaultOps.closeVault(state);
  rmSync(dir, { recursive: true });
  return seconds;
}

console.log(`| Seconds for | ${Object.keys(STEPS).join(' | ')} |\n|---|---|---|---|---|`);
for (const [name, files] of Object.entries(SHAPES)) {
  const [small, large] = [await secondsFor(files(1)), await secondsFor(files(10))];
  console.log(`| ${name} | ${small.map((time, i) => `${time}, ${large[i]}`).join(' | ')} |`);
}
