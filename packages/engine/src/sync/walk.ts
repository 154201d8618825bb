import { type Dirent, lstatSync, readdirSync, type Stats } from 'node:fs';
import { sep } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { codeOf, LoreError, reasonOf } from '../errors.js';
import type { PathTest } from '../files/globs.js';
import { isHiddenName, isPagePath, joinPath } from '../links/paths.js';
import type { Problem } from '../store/problems.js';

export type PageStats = Pick<Stats, 'size' | 'mtimeMs' | 'ctimeMs'>;

/** Gets each file; an attachment has no stats, as only its name matters. */
export type Visitor = (path: string, stats: PageStats | null) => void;

const ENTRIES_PER_TURN = 4000;
/** Matches no stamp, so that the page is read and the failure reported there. */
const UNKNOWN_STATS: PageStats = { size: 0, mtimeMs: 0, ctimeMs: NaN };

function statPage(absolute: string): PageStats | undefined {
  try {
    return lstatSync(absolute, { throwIfNoEntry: false });
  } catch {
    return UNKNOWN_STATS;
  }
}

function listFolder(root: string, folder: string, problems: Problem[]): Dirent[] {
  try {
    return readdirSync(root + sep + folder, { withFileTypes: true });
  } catch (cause) {
    const gone = codeOf(cause) === 'ENOENT' || codeOf(cause) === 'ENOTDIR';
    if (folder === '') throw gone ? new LoreError('NO_VAULT', `The vault's folder ${root} is gone.`, { cause }) : cause;
    const message = `Cannot list this folder: ${reasonOf(cause)}. Its pages keep their last indexed state.`;
    if (!gone) problems.push({ path: folder, kind: 'unlisted', line: null, message });
    return [];
  }
}

/** Visits every file of the vault, and gives what it had to leave out. */
export async function walk(
  root: string,
  isIgnored: PathTest,
  visit: Visitor,
  signal?: AbortSignal,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  const folders = [''];
  let entries = 0;
  for (const folder of folders) {
    for (const entry of listFolder(root, folder, problems)) {
      if (++entries % ENTRIES_PER_TURN === 0) {
        await nextTurn();
        signal?.throwIfAborted();
      }
      const path = joinPath(folder, entry.name);
      if (isHiddenName(entry.name) || isIgnored(path)) continue;
      if (entry.name.includes('\ufffd') && !statPage(root + sep + path)) {
        problems.push({ path, kind: 'unlisted', line: null, message: 'Left out: its name is not UTF-8. Rename it.' });
      } else if (entry.isFile()) {
        const stats = isPagePath(entry.name) ? statPage(root + sep + path) : null;
        if (stats !== undefined) visit(path, stats);
      } else if (entry.isDirectory()) {
        folders.push(path);
      } else if (entry.isSymbolicLink()) {
        problems.push({
          path,
          kind: 'symlink',
          line: null,
          message: 'Left out: it is a symbolic link, and Lore follows none.',
        });
      }
    }
  }
  return problems;
}
