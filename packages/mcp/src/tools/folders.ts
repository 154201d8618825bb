import { type AppState, type FolderTree, LoreError, vaultOps } from '@lore/engine';
import { quote } from '../replies/format.js';

const CANDIDATES = 10;

/** Every folder but the root, parents first. */
export async function allFolders(state: AppState): Promise<FolderTree[]> {
  const below = ({ children }: FolderTree): FolderTree[] => children.flatMap((child) => [child, ...below(child)]);
  return below(await vaultOps.getFolderTree(state));
}

/** A folder's path without what the engine ignores in one. */
export function comparable(path: string): string {
  return path
    .normalize()
    .toLowerCase()
    .replace(/^(?:\.?\/|\.$)|\/$/g, '');
}

/** The folder that a filter names. A filter on one that is not there would read as "nothing found", which misleads. */
export async function findFolder(state: AppState, path: string): Promise<FolderTree> {
  const wanted = comparable(path);
  if (wanted === '') return vaultOps.getFolderTree(state);
  const folders = await allFolders(state);
  const found = folders.find((folder) => comparable(folder.path) === wanted);
  if (found) return found;
  const name = wanted.slice(wanted.lastIndexOf('/') + 1);
  throw new LoreError('NOT_FOUND', `There is no folder ${quote(path)}. Give its whole path from the vault's root.`, {
    candidates: folders
      .filter((folder) => comparable(folder.name).includes(name))
      .slice(0, CANDIDATES)
      .map((folder) => folder.path),
  });
}

/** Fails if a result is empty only because its folder does not exist. */
export async function checkFolderIfEmpty(state: AppState, folder: string | undefined, found: unknown[]): Promise<void> {
  if (folder !== undefined && found.length === 0) await findFolder(state, folder);
}
