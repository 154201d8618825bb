// `npm start -- ARGS` runs `lore ARGS` from where it was typed. The example vault stands in when no other is named or found.
import { fileURLToPath } from 'node:url';
import { findVault } from '@lore/engine';

process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv.length === 2) process.argv.push('search', 'tomato', '--vault', exampleVault());
else if (!process.env.LORE_VAULT && !findVault('.')) process.env.LORE_VAULT = exampleVault();
await import('../packages/cli/dist/lore.js');

function exampleVault() {
  return fileURLToPath(new URL('../examples/vault', import.meta.url));
}
