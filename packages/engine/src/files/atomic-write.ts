import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsync,
  linkSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, LoreError } from '../base/errors.js';
import { isHiddenName } from '../base/paths.js';
import { entryWithin, lstatIfThere } from './safe-path.js';
import type { Staging } from './staging.js';

/** A temporary file among the notes. Only the holder of the write lock makes one, so one name serves. */
const NEIGHBOUR_NAME = '.lore-staging';
const WINDOWS_RETRY_MS = [10, 30, 100, 300, 1000];

/** Throws if the file is no longer what may be replaced. */
export type Guard = () => void;

export function removeNeighbour(folder: string): void {
  const neighbour = join(folder, NEIGHBOUR_NAME);
  if (lstatIfThere(neighbour)) rmSync(neighbour);
}

export function flush(descriptor: number): Promise<void> {
  return new Promise((resolve, reject) => fsync(descriptor, (error) => (error ? reject(error) : resolve())));
}

/**
 * Opens a new file at `temporary`. It is made in `home` and moved at once, because a file gets its group and
 * access-control list from the folder in which it is made.
 */
export function openNewFile(temporary: string, home: string, like?: Stats, name: string = NEIGHBOUR_NAME): number {
  const mode = like ? 0o600 : 0o666;
  if (home === dirname(temporary)) return openSync(temporary, 'wx', mode);
  const neighbour = join(home, name);
  if (lstatIfThere(neighbour)) rmSync(neighbour);
  const descriptor = openSync(neighbour, 'wx', mode);
  try {
    renameSync(neighbour, temporary);
    return descriptor;
  } catch (error) {
    closeSync(descriptor);
    rmSync(neighbour, { force: true });
    if (!['EXDEV', 'EPERM', 'EBUSY'].includes(codeOf(error))) throw error;
    return openSync(temporary, 'wx', mode);
  }
}

/** Gives an open file the mode and, where allowed, the owner of the file that it will replace. */
export function makeLike(descriptor: number, { uid, gid, mode }: Stats): void {
  const steps = [
    () => fchownSync(descriptor, -1, gid),
    () => fchownSync(descriptor, uid, -1),
    () => fchmodSync(descriptor, mode & 0o7777),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {
      // Only root may give a file away, and some file systems have no modes.
    }
  }
}

/** Writes a new file for a place in the folder `home`. The caller flushes and closes the descriptor. */
export function writeNewFile(temporary: string, home: string, bytes: Uint8Array, like: Stats | undefined): number {
  const descriptor = openNewFile(temporary, home, like);
  try {
    writeFileSync(descriptor, bytes);
    if (like) makeLike(descriptor, like);
    return descriptor;
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}

/** `writeNewFile`, through to the disk. */
async function stage(temporary: string, home: string, bytes: Uint8Array, like: Stats | undefined): Promise<void> {
  const descriptor = writeNewFile(temporary, home, bytes, like);
  try {
    await flush(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Gives a file a second name where the file system can, so that it can be put back without needing any space. */
export function keepIfPossible(file: string, spare: string): void {
  try {
    linkSync(file, spare);
  } catch (error) {
    if (['ENOSPC', 'EDQUOT'].includes(codeOf(error))) throw error;
  }
}

/**
 * Renames, waiting out the moments for which Windows lets a virus scanner or an editor block it.
 * `guard` runs before each try, as the editor may have saved meanwhile.
 */
export async function renamePatiently(from: string, to: string, guard?: Guard): Promise<void> {
  for (const delay of [...(process.platform === 'win32' ? WINDOWS_RETRY_MS : []), null]) {
    guard?.();
    try {
      return renameSync(from, to);
    } catch (error) {
      if (delay === null || !['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error))) throw error;
      await sleep(delay);
    }
  }
}

/** Unlike a rename, a hard link fails when the name was taken a moment ago. */
async function claim(temporary: string, target: string, guard?: Guard): Promise<void> {
  guard?.();
  try {
    linkSync(temporary, target);
  } catch (cause) {
    if (codeOf(cause) === 'EEXIST')
      throw new LoreError('CONFLICT', `${target} was just made by another program. Try again.`, { cause });
    return renamePatiently(temporary, target, guard);
  }
  rmSync(temporary);
}

/** Puts a staged file in place in one step. `like` is the file that it replaces; without one, nothing is overwritten. */
export async function place(
  temporary: string,
  target: string,
  { bytes, like, guard }: { bytes: Uint8Array; like: Stats | undefined; guard?: Guard },
): Promise<void> {
  const put = like ? renamePatiently : claim;
  try {
    await put(temporary, target, guard);
  } catch (error) {
    if (codeOf(error) !== 'EXDEV') throw error;
    const home = dirname(target);
    try {
      removeNeighbour(home);
      await stage(join(home, NEIGHBOUR_NAME), home, bytes, like);
      await put(join(home, NEIGHBOUR_NAME), target, guard);
      rmSync(temporary);
    } finally {
      removeNeighbour(home);
    }
  }
}

/** Makes renames in a folder last through a power cut, where the system allows it. */
export async function flushFolder(absolute: string): Promise<void> {
  let descriptor: number | undefined;
  try {
    await flush((descriptor = openSync(absolute, 'r')));
  } catch {
    // Windows cannot flush a folder.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Creates or replaces one file atomically. The caller holds the write lock, and the staging folder exists. */
export async function writeAtomically(
  { root, staging }: { root: string; staging: Staging },
  path: string,
  bytes: Uint8Array,
  guard?: Guard,
): Promise<void> {
  const { absolute: target, stats: like } = entryWithin(root, path);
  const temporary = staging.at('single');
  rmSync(temporary, { force: true });
  try {
    await stage(temporary, isHiddenName(path) ? staging.folder : dirname(target), bytes, like);
    await place(temporary, target, { bytes, like, guard });
  } finally {
    rmSync(temporary, { force: true });
  }
  await flushFolder(dirname(target));
}
