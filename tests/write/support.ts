import fs from 'node:fs';
import { expect } from 'vitest';
import { inProcess } from '../support/processes.js';
import { scratch } from '../support/vault.js';

/** For `inProcess`: once `armed`, runs `action` ahead of the nth call that changes the disk or flushes it. */
export const atStep = (n, action, { flushes = true } = {}) => `
  let steps = 0;
  for (const name of ['renameSync', 'linkSync', 'mkdirSync', 'rmSync', 'unlinkSync', 'unlink', 'rmdirSync', 'openSync', 'ftruncateSync', 'fsync']) {
    const real = fs[name];
    fs[name] = function (...args) {
      const counts = name === 'openSync' ? /^[wa]/.test(args[1]) : ${flushes} || !['fsync', 'rmdirSync'].includes(name);
      if (globalThis.armed && counts && ++steps === ${n}) { ${action} }
      return real.apply(this, args);
    };
  }`;

/** Runs an operation in a real process, and kills it at a step. Says whether it got that far. */
export async function killedAt(step, dir, operation, env = {}) {
  const code = `await vaultOps.openVault(state, dir); globalThis.armed = true; await ${operation};`;
  const before = atStep(step, `process.kill(process.pid, 'SIGKILL')`);
  const { signal, stderr } = await inProcess(dir, code, { before, env }).ended;
  expect(stderr).toBe('');
  return signal === 'SIGKILL';
}

export function copyOf(dir) {
  const copy = scratch();
  fs.cpSync(dir, copy, { recursive: true });
  return copy;
}

export const leftovers = (dir) =>
  fs.readdirSync(dir, { recursive: true }).filter((name) => /(?:staging|uploads)\/|\.lore-/.test(name));

export const withTyping = (files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, `${text}typed\n`]));

/** This computer's history in a vault. */
export function historyFile(dir) {
  return `${dir}/.lore/${fs.readdirSync(`${dir}/.lore`).find((name) => name.startsWith('machine-'))}/history.db`;
}
