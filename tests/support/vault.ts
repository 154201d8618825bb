import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { AppState, vaultOps } from '@lore/engine';
import { expect, onTestFinished } from 'vitest';

/** An empty folder that goes when the test ends. */
export function scratch() {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'lore-test-')));
  onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true }));
  return dir;
}

/** Writes files, given as path → text or bytes, as another program would. */
export function put(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), content);
  }
  return dir;
}

/** Every file outside dot-folders, as path → text. Pass 'latin1' to compare bytes. */
export function filesIn(dir, encoding = 'utf8') {
  const files = {};
  for (const name of fs.readdirSync(dir, { recursive: true }).sort()) {
    const file = path.join(dir, name);
    const visible = name.split(path.sep).every((part) => !part.startsWith('.'));
    if (visible && fs.lstatSync(file).isFile()) files[name.split(path.sep).join('/')] = fs.readFileSync(file, encoding);
  }
  return files;
}

/** Opens a folder until the test ends. Gives each operation bound to the state, and a few shorthands. */
export async function open(dir, options) {
  const state = new AppState();
  onTestFinished(() => vaultOps.closeVault(state));
  const v = { dir, state, info: await vaultOps.openVault(state, dir, options) };
  for (const [name, operation] of Object.entries(vaultOps)) v[name] = (...args) => operation(state, ...args);
  v.at = (name) => path.join(dir, name);
  v.read = (name) => fs.readFileSync(v.at(name), 'utf8');
  v.targets = async (ref) => (await v.loadPage(ref)).links.map((link) => link.path ?? link.status);
  v.found = async (...args) => (await v.searchVault(...args)).hits.map((hit) => hit.path);
  return v;
}

/** A new vault with these files, open until the test ends. */
export function vault(files, options) {
  return open(put(scratch(), files), options);
}

/** Asserts a `LoreError` with this code, and gives it. */
export async function refuses(promise, code) {
  const error = await promise.then(
    () => null,
    (failure) => failure,
  );
  expect(error, error?.stack).toMatchObject({ name: 'LoreError', code });
  return error;
}

/** Gathers a vault's change events as `type path` or `renamed old → new`. */
export function recordEvents({ state }) {
  const events = [];
  state.on('change', (e) => events.push(e.oldPath ? `${e.type} ${e.oldPath} → ${e.path}` : `${e.type} ${e.path}`));
  return events;
}
