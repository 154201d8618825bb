import { lstatSync, realpathSync, type Stats } from 'node:fs';
import { join, sep } from 'node:path';
import { codeOf, LoreError } from '../base/errors.js';
import { checkText } from '../base/input.js';
import { fold, isAtOrBelow, isHiddenName, joinPath } from '../base/paths.js';

export const LORE_FOLDER = '.lore';
export const TRASH_FOLDER = '.trash';

export function isInTrash(path: string): boolean {
  return isAtOrBelow(path, TRASH_FOLDER);
}

function refuse(given: string, reason: string): never {
  throw new LoreError('INVALID_PATH', `${JSON.stringify(given)} ${reason}.`);
}

/**
 * A caller's path or ref as a path in the vault, with `/` and no empty or `.` segment; `''` is the root.
 * Refuses one that leaves the vault or enters a folder that is never part of it.
 */
export function cleanPath(name: string, value: unknown): string {
  const given = checkText(name, value);
  if (given.includes('\0')) refuse(given, 'contains a NUL character');
  if (/^(?:[/\\]|[a-z]:[/\\])/i.test(given)) refuse(given, "is absolute. Give a path from the vault's root");
  // A backslash is checked as a separator everywhere, though only Windows takes it for one.
  for (const segment of given.split(/[/\\]/)) {
    if (segment === '..') refuse(given, "contains `..`. Give a path from the vault's root");
    if (segment !== '.' && isHiddenName(segment))
      refuse(given, `reaches into ${segment}, which is not part of the vault`);
  }
  const segments = given.split(sep === '/' ? '/' : /[/\\]/);
  return segments.filter((segment) => segment !== '' && segment !== '.').join('/');
}

/** `lstat`, with `undefined` when nothing is there. */
export function lstatIfThere(absolute: string): Stats | undefined {
  try {
    return lstatSync(absolute, { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === 'ENOTDIR' || codeOf(error) === 'ENAMETOOLONG') return undefined;
    throw error;
  }
}

/**
 * The absolute form of a clean path, which need not exist. Refuses one that passes through a symbolic link, or through
 * a Windows short name such as `GIT~1`, which can stand for a dot-folder.
 */
export function absoluteWithin(root: string, path: string): string {
  return entryWithin(root, path).absolute;
}

/** `absoluteWithin`, and what is there. */
export function entryWithin(root: string, path: string): { absolute: string; stats: Stats | undefined } {
  let walked = '';
  let stats: Stats | undefined;
  for (const segment of path.split('/')) {
    walked = joinPath(walked, segment);
    stats = lstatIfThere(join(root, walked));
    if (!stats) break;
    if (stats.isSymbolicLink()) refuse(path, `goes through the symbolic link ${segment}, and Lore follows none`);
    if (/~\d/.test(segment) && spellingOnDisk(root, walked) === null)
      refuse(path, `contains the short name ${segment}. Give the full name`);
  }
  return { absolute: join(root, path), stats };
}

/**
 * How the disk spells a clean path, which differs where the file system ignores case or normalises accents.
 * `null` when nothing is there, or only through a symbolic link.
 */
export function spellingOnDisk(root: string, path: string): string | null {
  const absolute = join(root, path);
  let real: string;
  try {
    real = realpathSync.native(absolute);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG'].includes(codeOf(error))) return null;
    throw error;
  }
  if (real === absolute) return path;
  if (!real.startsWith(root) || fold(real) !== fold(absolute)) return null;
  return real.split(sep).slice(-path.split('/').length).join('/');
}
