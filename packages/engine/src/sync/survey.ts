import { join } from 'node:path';
import { lstatIfThere, spellingOnDisk } from '../files/safe-path.js';
import { isBelow, isPagePath } from '../links/paths.js';
import { allStamps, fileAt, folderLike, pathsAcrossLimit, type StampRow } from '../store/files.js';
import { revisionOf, syncedSettings } from '../store/meta.js';
import { type Problem, problemsAt, problemsNotIn, walkProblems } from '../store/problems.js';
import type { Vault } from '../vault/vault.js';
import { PAGES_WORTH_A_THREAD, type ReaderThread } from './read-batches.js';
import { type PageStats, walk } from './walk.js';

/** How the disk differs from the index, found without reading a note or taking the lock. */
export interface Survey {
  /** The state of the index that it was compared with. */
  revision: number;
  added: string[];
  removed: string[];
  /** Pages to read: new, changed, or not provably unchanged. */
  stale: { path: string; size: number; mtime: number }[];
  /** Present when the whole vault was walked, and the walk's problems or the settings differ from those stored. */
  whole?: { problems: Problem[]; settings: string };
}

export function isSettled({ added, removed, stale, whole }: Survey): boolean {
  return added.length + removed.length + stale.length === 0 && !whole;
}

function hasStamp([, size, mtime, ctime]: StampRow, stats: PageStats): boolean {
  return size === stats.size && mtime === stats.mtimeMs && ctime === stats.ctimeMs;
}

/** Walks the whole vault. With `verify`, no stamp is trusted. `thread` is started as soon as it will be needed. */
export async function surveyVault(
  vault: Vault,
  verify: boolean,
  signal?: AbortSignal,
  thread?: ReaderThread,
): Promise<Survey> {
  const db = vault.index;
  const settings = vault.indexSettings;
  const [revision, stamps, storedProblems, storedSettings] = db.read(
    () => [revisionOf(db), allStamps(db), walkProblems(db), syncedSettings(db)] as const,
  );
  const unseen = new Map<string, StampRow>();
  for (const row of stamps) unseen.set(row[0], row);
  const resized = new Set(storedSettings === settings ? [] : pathsAcrossLimit(db, vault.settings.maxPageBytes));

  const survey: Survey = { revision, added: [], removed: [], stale: [] };
  const visit = (path: string, stats: PageStats | null): void => {
    const row = unseen.get(path);
    if (row) unseen.delete(path);
    else survey.added.push(path);
    if (stats && (verify || !row || !hasStamp(row, stats) || resized.has(path))) {
      if (survey.stale.push({ path, size: stats.size, mtime: stats.mtimeMs }) === PAGES_WORTH_A_THREAD) thread?.start();
    }
  };
  const problems = await walk(vault.root, vault.isIgnored, visit, signal);

  const unlisted = problems.filter(({ kind }) => kind === 'unlisted');
  survey.removed = [...unseen.keys()].filter((path) => !unlisted.some((folder) => isBelow(path, folder.path)));
  const sameProblems =
    problems.length === storedProblems.length && problemsNotIn(problems, storedProblems).length === 0;
  if (!sameProblems || storedSettings !== settings) survey.whole = { problems, settings };
  return survey;
}

/** Looks only at some files. Each page among them is read, whatever its stamp. */
export function surveyFiles(vault: Vault, paths: Iterable<string>): Survey {
  const survey: Survey = { revision: revisionOf(vault.index), added: [], removed: [], stale: [] };
  const queue = new Set(paths);
  for (const path of queue) {
    const spelled = vault.isLeftOut(path) ? null : spellingOnDisk(vault.root, path);
    if (spelled !== null) queue.add(spelled);
    const stats = spelled === path ? lstatIfThere(join(vault.root, path)) : undefined;
    const known = fileAt(vault.index, path) !== undefined;
    if (!stats?.isFile()) {
      if (known) survey.removed.push(path);
      continue;
    }
    if (!known) survey.added.push(path);
    if (isPagePath(path)) survey.stale.push({ path, size: stats.size, mtime: stats.mtimeMs });
  }
  return survey;
}

/** Whether `surveyFiles` tells all about these paths: none is or was a folder or symbolic link, and the settings stand. */
export function arePlainFiles(vault: Vault, paths: string[]): boolean {
  const db = vault.index;
  const isPlain = (path: string): boolean =>
    lstatIfThere(join(vault.root, path))?.isFile() !== false &&
    folderLike(db, path) === undefined &&
    !problemsAt(db, path).some(({ kind }) => kind === 'symlink' || kind === 'unlisted');
  return syncedSettings(db) === vault.indexSettings && paths.every(isPlain);
}
