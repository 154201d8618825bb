// Measures findRelated and search by meaning on a copy of a vault. The vectors are made up, so it shows Lore's own
// costs and nothing of a model's speed or quality. Usage: node bench/meaning.mjs VAULT
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { AppState, vaultOps } from '@lore/engine';

const DIMENSIONS = 768;
const RUNS = 21;

const [source] = process.argv.slice(2);
if (!source) {
  console.error('Usage: node bench/meaning.mjs VAULT');
  process.exit(2);
}

const vectorOf = (text) =>
  Array.from(createHash('shake256', { outputLength: DIMENSIONS }).update(text).digest(), (byte) => byte - 128);

async function cpuMs(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return Math.round((user + system) / 1000);
}

async function median(inputs, work) {
  const times = [];
  for (const input of inputs) times.push(await cpuMs(() => work(input)));
  return times.sort((a, b) => a - b)[times.length >> 1];
}

const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'lore-bench-'));
const state = new AppState();
try {
  fs.cpSync(source, dir, { recursive: true, filter: (file) => path.basename(file) !== '.lore' });
  await vaultOps.openVault(state, dir, { embedder: { id: 'made-up', embed: async (texts) => texts.map(vectorOf) } });
  const pages = await vaultOps.getPageList(state);
  const sample = Array.from({ length: RUNS }, (_, i) => pages[Math.floor((i * pages.length) / RUNS)]);
  const search = (mode) => median(sample, ({ title }) => vaultOps.searchVault(state, title, { mode }));
  console.table({
    findRelated: await median(sample, (page) => vaultOps.findRelated(state, page.path)),
    'first embedVault': await cpuMs(() => vaultOps.embedVault(state)),
    'embedVault, nothing new': await median(sample, () => vaultOps.embedVault(state)),
    'semantic search': await search('semantic'),
    'hybrid search': await search('hybrid'),
  });
  const { passages } = await vaultOps.embedVault(state);
  const megabytes = fs.statSync(path.join(dir, '.lore/vectors.db')).size / 1e6;
  console.log(`In ms of CPU. ${pages.length} notes, ${passages} passages, ${megabytes.toFixed(0)} MB of vectors.`);
} finally {
  await vaultOps.closeVault(state);
  fs.rmSync(dir, { recursive: true, force: true });
}
