// Edits a copy of the example vault while another program writes to it. The version check keeps both changes.
import { appendFileSync, cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AppState, LoreError, vaultOps } from '@lore/engine';

const dir = mkdtempSync(join(tmpdir(), 'lore-example-'));
cpSync(new URL('vault', import.meta.url), dir, { recursive: true, filter: (path) => !path.endsWith('.lore') });
const state = new AppState();
await vaultOps.openVault(state, dir);

let page = await vaultOps.loadPage(state, 'Tomato');
appendFileSync(join(dir, page.path), '\nTyped in an editor meanwhile.\n');

const edits = [{ op: 'property', key: 'sow', value: 'April' }];
for (;;) {
  try {
    console.log((await vaultOps.editPage(state, page.path, edits, { ifMatch: page.version })).diff);
    break;
  } catch (error) {
    if (!(error instanceof LoreError) || error.code !== 'CONFLICT') throw error;
    console.log(error.message);
    page = await vaultOps.loadPage(state, page.path);
  }
}

await vaultOps.closeVault(state);
rmSync(dir, { recursive: true });
