import { accessSync, closeSync, constants, openSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { foldersAbove } from '../../base/paths.js';
import { keepIfPossible, place, renamePatiently, writeAtomically, writeNewFile } from '../../files/atomic-write.js';
import { bytesAt, readBytes } from '../../files/read.js';
import { absoluteWithin, entryWithin, lstatIfThere } from '../../files/safe-path.js';
import { isHalfWritten, writeInPlace } from '../../files/write-in-place.js';
import { changedOutside, isSameBytes } from '../versions.js';
import type { Disk, Reversal } from './actions.js';

/** New bytes for one file. It is refused unless the disk still has `before`, where `null` is no file. */
export interface Write {
  /** Names its staged copy. Where that is gone, the write was made. */
  position: number;
  /** Before the change's actions, and after them. */
  from: string | null;
  path: string;
  before: Buffer | null;
  after: Buffer;
  inPlace: boolean;
}

/** The nearest folder above a path that exists, absolute. */
export function existingFolderAbove(root: string, path: string): string {
  const folder = foldersAbove(path).find((above) => lstatIfThere(join(root, above))?.isDirectory());
  return folder === undefined ? root : absoluteWithin(root, folder);
}

/** Throws unless the file has these bytes. */
function guardOf(target: string, path: string, bytes: Buffer | null): () => void {
  return () => {
    if (!isSameBytes(readBytes(target)?.bytes ?? null, bytes)) throw changedOutside(path);
  };
}

/**
 * Keeps the old file under a second name, and gives the step that stages the new bytes. No file in the vault changes.
 * Only that step makes a temporary file among the notes, so only it must wait for the journal. It gives the descriptor
 * of a copy that is still to be flushed and closed, if there is one.
 */
export function prepareWrite(
  { root, staging }: Disk,
  { position, from, path, after, inPlace }: Write,
): () => number | void {
  const { absolute: current, stats: like } = from === null ? {} : entryWithin(root, from);
  const staged = staging.at(String(position));
  // A rename would replace even a file that its owner has made read-only.
  if (current && like) accessSync(current, constants.W_OK);
  if (inPlace) return () => closeSync(openSync(staged, 'wx', 0o600));
  if (current && like) keepIfPossible(current, `${staged}.old`);
  const home = current && like ? dirname(current) : existingFolderAbove(root, path);
  return () => writeNewFile(staged, home, after, like);
}

/** Whether a file's bytes are the write's own, or the part of them that a write in place got to. */
export function isWritten({ before, after, inPlace }: Write, current: Buffer | null): boolean {
  if (!inPlace || !current || !before) return isSameBytes(current, after);
  return !current.equals(before) && isHalfWritten(current, before, after);
}

/** Tells recovery that a write is still to be made. The history has its bytes, so an empty file will do. */
function markAsOwed({ staging }: Disk, position: number): void {
  try {
    closeSync(openSync(staging.at(String(position)), 'a', 0o600));
  } catch {
    // A full disk must not keep the old bytes from coming back.
  }
}

/** Puts the old bytes back. Gives `CONFLICT` if the file has changed since: the rest of the change may belong with it. */
async function takeBack(disk: Disk, write: Write): Promise<void> {
  const { position, path, before, after, inPlace } = write;
  const target = absoluteWithin(disk.root, path);
  const kept = disk.staging.at(`${position}.old`);
  const current = bytesAt(disk.root, path);
  const isBack = isSameBytes(current, before);
  if (!isBack && !isWritten(write, current)) throw changedOutside(path);
  markAsOwed(disk, position);
  if (isBack) return;
  if (!before) rmSync(target);
  else if (inPlace) await writeInPlace(target, before);
  else if (lstatIfThere(kept)) await renamePatiently(kept, target, guardOf(target, path, after));
  else await writeAtomically(disk, path, before, guardOf(target, path, after));
}

/** Puts a staged write in place. A write in place can fail halfway, so the way back is noted first. */
export async function placeWrite(disk: Disk, write: Write, reversals: Reversal[]): Promise<void> {
  const { position, path, before, after, inPlace } = write;
  const staged = disk.staging.at(String(position));
  const { absolute: target, stats } = entryWithin(disk.root, path);
  const guard = guardOf(target, path, before);
  if (inPlace) guard();
  else await place(staged, target, { bytes: after, like: before ? stats : undefined, guard });
  reversals.push(() => takeBack(disk, write));
  if (!inPlace) return;
  await writeInPlace(target, after);
  rmSync(staged);
}

/** Gives a file that has the bytes `current` other ones, with nothing staged beforehand. */
export async function overwrite(
  disk: Disk,
  { path, inPlace }: Write,
  current: Buffer | null,
  bytes: Buffer,
): Promise<void> {
  const guard = guardOf(absoluteWithin(disk.root, path), path, current);
  if (!inPlace) return writeAtomically(disk, path, bytes, guard);
  guard();
  await writeInPlace(absoluteWithin(disk.root, path), bytes);
}
