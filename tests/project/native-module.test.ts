import { expect, test } from 'vitest';
import { inProcess } from '../support/processes.js';
import { scratch } from '../support/vault.js';

const OPEN = `await vaultOps.openVault(state, dir).catch((error) => console.log(error.code, error.message));`;

test('a SQLite module built for another Node gets a short message with the fix', async () => {
  const before = `process.dlopen = () => { throw Object.assign(new Error('NODE_MODULE_VERSION 127'), { code: 'ERR_DLOPEN_FAILED' }); }`;
  expect((await inProcess(scratch(), OPEN, { before }).ended).stdout).toMatch(/^IO .*npm rebuild better-sqlite3.*$/);
});

test('a SQLite module that would crash this Node is not loaded', async () => {
  const before = `const require = (await import('node:module')).createRequire(process.cwd() + '/');
    require('better-sqlite3/package.json').version = '13.0.0';
    Object.defineProperty(process.versions, 'napi', { value: '9' });
    process.dlopen = () => process.exit(139)`;
  expect((await inProcess(scratch(), OPEN, { before }).ended).stdout).toMatch(/^IO .*installed for a newer Node.*$/);
});
