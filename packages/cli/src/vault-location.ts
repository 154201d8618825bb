import { realpathSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { findVault, LoreError } from '@lore/engine';

/** Shells leave the `~` in `--vault=~/notes` as it is. */
export function expandHome(path: string): string {
  const home = process.env.HOME ?? process.env.USERPROFILE;
  return home && /^~(?:$|[/\\])/.test(path) ? join(home, path.slice(1)) : path;
}

/** `--vault`, else `LORE_VAULT`, else the nearest marked folder upward. */
export function locateVault(named: string | undefined): string {
  const dir = named ?? (process.env.LORE_VAULT || findVault('.'));
  if (dir !== null) return expandHome(dir);
  throw new LoreError(
    'NO_VAULT',
    'This folder is not in a vault. Run "lore init" in your notes folder, or name it with --vault DIR or LORE_VAULT.',
  );
}

/** Whether a word is spelled as a place on disk: `.`, `./x`, `../x` or an absolute path. */
export function isDiskPath(word: string): boolean {
  return isAbsolute(word) || /^\.\.?(?:$|[/\\])/.test(word);
}

/** A path on disk as a path from the vault's root. One that leads outside stays as it is, for the engine to judge. */
export function pathInVault(vault: string, word: string): string {
  const roots = [resolve(vault)];
  try {
    roots.push(realpathSync.native(vault));
  } catch {
    // Opening the vault reports this.
  }
  for (const root of roots) {
    const path = relative(root, resolve(word));
    const names = path.split(sep);
    if (path === '') return '.';
    if (names[0] !== '..' && !isAbsolute(path)) return names.join('/') + (/[/\\]$/.test(word) ? '/' : '');
  }
  return word;
}
