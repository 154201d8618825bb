// Measures suggestFolder by leaving each note out of a copy of a vault in turn, beside guessing the largest folder.
// Usage: node bench/suggest-folder.mjs VAULT [NOTES]    NOTES takes an even sample of that many, by path.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { AppState, vaultOps } from '@lore/engine';

const [source, sampleSize = Infinity] = process.argv.slice(2);
if (!source || !(Number(sampleSize) > 0)) {
  console.error('Usage: node bench/suggest-folder.mjs VAULT [NOTES]');
  process.exit(2);
}

const folderOf = (file) => file.slice(0, Math.max(0, file.lastIndexOf('/')));
const share = (trials, test) => trials.filter(test).length / trials.length;
const percent = (fraction) => `${(100 * fraction).toFixed(1)}%`;

/** Suggests a folder for a note while the note is out of the index. */
async function trial(state, dir, page) {
  const { content, title } = await vaultOps.loadPage(state, page.path);
  const [file, aside] = [path.join(dir, page.path), path.join(dir, '.aside')];
  fs.renameSync(file, aside);
  const { removed } = await vaultOps.syncVault(state);
  if (removed !== 1) throw new Error(`${page.path} is still in the index.`);
  const before = process.cpuUsage();
  const suggestions = await vaultOps.suggestFolder(state, content, { title, limit: 3 });
  const { user, system } = process.cpuUsage(before);
  fs.renameSync(aside, file);
  const folder = folderOf(page.path);
  return { folder, rank: suggestions.findIndex((one) => one.folder === folder), ms: (user + system) / 1000 };
}

const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'lore-bench-'));
const state = new AppState();
try {
  fs.cpSync(source, dir, { recursive: true, filter: (file) => path.basename(file) !== '.lore' });
  await vaultOps.openVault(state, dir);
  const pages = await vaultOps.getPageList(state);
  const sizes = new Map();
  for (const page of pages) sizes.set(folderOf(page.path), (sizes.get(folderOf(page.path)) ?? 0) + 1);
  const largest = [...sizes.keys()].sort((a, b) => sizes.get(b) - sizes.get(a));

  const count = Math.min(pages.length, Number(sampleSize));
  const trials = [];
  for (let i = 0; i < count; i++) trials.push(await trial(state, dir, pages[Math.floor((i * pages.length) / count)]));

  const times = trials.map(({ ms }) => ms).sort((a, b) => a - b);
  console.log(
    `${count} of ${pages.length} notes, ${sizes.size} folders; median ${times[count >> 1].toFixed(0)} ms CPU`,
  );
  console.table({
    suggestFolder: {
      first: percent(share(trials, ({ rank }) => rank === 0)),
      'in three': percent(share(trials, ({ rank }) => rank >= 0)),
    },
    'largest folders': {
      first: percent(share(trials, ({ folder }) => folder === largest[0])),
      'in three': percent(share(trials, ({ folder }) => largest.slice(0, 3).includes(folder))),
    },
  });
} finally {
  await vaultOps.closeVault(state);
  fs.rmSync(dir, { recursive: true, force: true });
}
