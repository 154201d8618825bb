// in-process.mjs JOB VAULT INPUT_JSON: times one kind of call on an open vault, and prints the median in milliseconds.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AppState, vaultOps } from '@lore/engine';
import Database from 'better-sqlite3';
import { median } from './measure.mjs';

const [job, vault, input] = process.argv.slice(2);
const { queries, pages, floorDatabase, rounds } = JSON.parse(input);
const state = new AppState();
const cycle = (items, i) => items[i % items.length];

async function repeat(count, call) {
  const times = [];
  for (let i = 0; i < count; i++) {
    const start = performance.now();
    await call(i);
    times.push(performance.now() - start);
  }
  return median(times);
}

async function rename() {
  const folder = join(vault, 'Bench inbound');
  mkdirSync(folder);
  writeFileSync(join(folder, 'Bench target 0.md'), '# Target\n');
  for (let i = 0; i < 1000; i++)
    writeFileSync(join(folder, `Source ${i}.md`), `# Source ${i}\n\nSee [[Bench target 0]] for more.\n`);
  await vaultOps.syncVault(state);
  const ms = await repeat(rounds, (i) => vaultOps.renamePage(state, `Bench target ${i}`, `Bench target ${i + 1}`));
  rmSync(folder, { recursive: true });
  await vaultOps.syncVault(state);
  return ms;
}

function bareQuery() {
  const sql = "SELECT path, snippet(floor, 0, '', '', '', 24) FROM floor WHERE floor MATCH ? ORDER BY rank LIMIT 10";
  const statement = new Database(floorDatabase, { readonly: true }).prepare(sql);
  const quoted = queries.map((query) => query.replace(/\S+/g, (word) => `"${word.replaceAll('"', '')}"`));
  return repeat(rounds * 20, (i) => statement.all(cycle(quoted, i)));
}

const JOBS = {
  search: () => repeat(rounds * 20, (i) => vaultOps.searchVault(state, cycle(queries, i), { limit: 10 })),
  backlinks: () => repeat(rounds * 20, (i) => vaultOps.getBacklinks(state, cycle(pages, i))),
  save: () =>
    repeat(rounds * 10, (i) =>
      vaultOps.savePage(state, `Bench note ${i}`, `# Note\n\n[[${cycle(pages, i)}]] [[Bench note ${i + 1}]]\n`),
    ),
  layout: () => repeat(1, () => vaultOps.layoutGraph(state)),
  rename,
};

if (job === 'bare-query') {
  console.log(await bareQuery());
} else {
  await vaultOps.openVault(state, vault);
  console.log(await JOBS[job]());
  await vaultOps.closeVault(state);
}
