// Builds a wiki in a temporary folder: a link makes a placeholder, saving fills it, and a rename keeps the link.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AppState, vaultOps } from '@lore/engine';

const dir = mkdtempSync(join(tmpdir(), 'lore-example-'));
const state = new AppState();
await vaultOps.openVault(state, dir);
state.on('change', ({ type, path }) => console.log(`  (${type} ${path})`));

const orchard = await vaultOps.savePage(state, 'Orchard', 'Prune the [[Pear Tree|pear]] in winter.\n');
console.log(`The link reaches a ${orchard.links[0].status}.`);

await vaultOps.savePage(state, 'pear-tree', '# Pear tree\n');
await vaultOps.renamePage(state, 'Pear Tree', 'Conference pear');
console.log((await vaultOps.loadPage(state, 'Orchard')).content.trim());

console.log((await vaultOps.undo(state)).summary);
await vaultOps.closeVault(state);
rmSync(dir, { recursive: true });
