import { setImmediate as nextTurn } from 'node:timers/promises';
import { syncedSettings } from '../store/meta.js';
import { storedPage } from '../store/search-pages.js';
import { cutVersions, forgetPages, indexedVersion, indexedVersions, putPage } from '../store/vectors.js';
import type { Vault } from '../vault/vault.js';
import { type Passage, passagesOf } from './passages.js';
import { changeVectors, useVectors } from './use-vectors.js';

type PagePassages = { path: string; hash: string; passages: Passage[] };

/** How long cutting may hold up other work. */
const TURN_MS = 25;

/** A page's passages as the text index has it now; `null` when it has gone. */
export function cutPage({ index }: Vault, path: string): PagePassages | null {
  return index.read(() => {
    const version = indexedVersion(index, path);
    return version ? { path, hash: version.hash, passages: passagesOf(storedPage(index, version.id)) } : null;
  });
}

/** Brings the stored list of passages level with the text index. Only pages that have changed are read. */
export async function cutChangedPages(vault: Vault, signal: AbortSignal): Promise<void> {
  const cut = await useVectors(vault, cutVersions);
  const { index } = vault;
  const [current, isWhole] = index.read(() => [indexedVersions(index), syncedSettings(index) !== undefined] as const);
  const changed = [...current.values()].filter(({ path, hash }) => cut.get(path) !== hash);
  while (changed.length > 0) {
    signal.throwIfAborted();
    const pages: PagePassages[] = [];
    for (const end = performance.now() + TURN_MS; changed.length > 0 && performance.now() < end;) {
      const page = cutPage(vault, changed.pop()?.path ?? '');
      if (page) pages.push(page);
    }
    await changeVectors(vault, (db) => pages.forEach((page) => putPage(db, page)));
    await nextTurn();
  }
  // Last, so that a moved page's vectors are never unused; and not while the index is being rebuilt.
  const gone = isWhole ? [...cut.keys()].filter((path) => !current.has(path)) : [];
  if (gone.length > 0) await changeVectors(vault, (db) => forgetPages(db, gone));
}
