import { type AppState, vaultOps } from '@lore/engine';

/** Fails if a result is empty only because its folder does not exist, which "nothing found" would hide. */
export async function checkFolderIfEmpty(state: AppState, folder: string | undefined, found: unknown[]): Promise<void> {
  if (folder !== undefined && found.length === 0) await vaultOps.getFolderTree(state, { folder });
}
