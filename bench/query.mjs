// Times a filtered, sorted table beside a loop that only parses every stored frontmatter, on a copy of a vault.
// Usage: node bench/query.mjs [VAULT] [COPIES...]    For example: node bench/query.mjs ~/notes 1 10
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { AppState, vaultOps } from '@lore/engine';
import Database from 'better-sqlite3';
import { generateVault } from './generate.mjs';
import { median } from './measure.mjs';

/** Every vault has these, and the filter reads each page's frontmatter and lets most pages through. */
const TABLE = {
  where: 'publish != false && !file.hasTag("archive")',
  columns: ['file.name', 'tags', 'aliases'],
  sort: [{ by: 'file.name', descending: true }],
};

const ROUNDS = 25;

async function cpuMs(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const connect = (vault) => new Database(path.join(vault, '.lore', 'lore.db'), { readonly: true });

function parseAll(db) {
  const stored = db.prepare('SELECT frontmatter FROM texts').pluck().all();
  return stored.map((json) => JSON.parse(json));
}

/** The jobs take turns, so that a slow spell falls on all alike. `before` is not timed. */
async function medians(jobs, before) {
  const times = Object.fromEntries(Object.keys(jobs).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++)
    for (const [name, job] of Object.entries(jobs)) {
      await before(name, round);
      times[name].push(await cpuMs(job));
    }
  return Object.fromEntries(Object.entries(times).map(([name, samples]) => [name, median(samples)]));
}

/** Median processor times in milliseconds, in an open vault and in one that was just opened. It writes a page into `vault`. */
async function measureQueries(vault) {
  const state = new AppState();
  await vaultOps.openVault(state, vault);
  let db = connect(vault);
  try {
    const floor = () => parseAll(db);
    const first100 = () => vaultOps.queryPages(state, { ...TABLE, limit: 100 });
    const allRows = () => vaultOps.queryPages(state, TABLE);
    const properties = () => vaultOps.getProperties(state);
    const open = await medians({ floor, first100, allRows, afterSave: first100, properties }, async (name, round) => {
      if (name === 'afterSave') await vaultOps.savePage(state, 'Bench query', `Round ${round}\n`);
    });
    const justOpened = await medians({ floor, first100 }, async () => {
      db.close();
      await vaultOps.closeVault(state);
      await vaultOps.openVault(state, vault);
      db = connect(vault);
    });
    return { pages: floor().length, rows: (await first100()).total, open, 'just opened': justOpened };
  } finally {
    db.close();
    await vaultOps.closeVault(state);
  }
}

async function report(source, copies) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'lore-bench-'));
  try {
    for (let i = 0; i < copies; i++) {
      const target = path.join(dir, `copy ${i}`);
      if (source) fs.cpSync(source, target, { recursive: true, filter: (file) => path.basename(file) !== '.lore' });
      else generateVault(target, 5000);
    }
    const { pages, rows, ...parts } = await measureQueries(dir);
    console.log(`${pages} pages, of which ${rows} pass the filter`);
    for (const [part, times] of Object.entries(parts))
      for (const [name, ms] of Object.entries(times))
        console.log(
          `  ${`${part}: ${name}`.padEnd(24)}${ms.toFixed(1).padStart(8)} ms CPU  ${(ms / times.floor).toFixed(2)}×`,
        );
  } finally {
    fs.rmSync(dir, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const args = process.argv.slice(2);
  const source = args[0] && !/^\d+$/.test(args[0]) ? args.shift() : undefined;
  for (const copies of args.length > 0 ? args : [1]) await report(source, Number(copies));
}
