import { logEvents } from '../store/events.js';
import { fileAt } from '../store/files.js';
import { ambiguousLinks, relink } from '../store/links.js';
import { retryWhileBusy } from '../store/lock.js';
import { bumpRevision, setSyncedSettings, syncedSettings } from '../store/meta.js';
import { replaceProblems, walkProblems } from '../store/problems.js';
import type { JobOptions } from '../types/vault.js';
import type { Vault } from '../vault/vault.js';
import { IndexBatch, warningOf } from './index-batch.js';
import { readInBatches } from './read-batches.js';
import type { PageRead } from './read-page.js';
import type { Survey } from './survey.js';
import { emptyTally, eventsOf, type Move, type Tally } from './tally.js';

/** Under the lock, only a program other than Lore can be writing to the index. */
const FOREIGN_WRITER_WAIT_MS = 5000;

export interface ApplyOptions extends JobOptions {
  /** The move that Lore itself made, to report as renames even where the text changed too. */
  move?: Move | null;
  waitMs?: number;
}

function recordWalk(vault: Vault, { problems, settings }: NonNullable<Survey['whole']>, tally: Tally): void {
  const db = vault.index;
  for (const problem of replaceProblems(db, walkProblems(db), problems)) tally.warnings.push(warningOf(problem));
  const before = syncedSettings(db);
  if (before !== undefined && before !== settings) relink(db, vault.resolver(), ambiguousLinks(db));
  setSyncedSettings(db, settings);
  bumpRevision(db);
}

/**
 * The one way into the index, for opening, saving, watching and undoing alike. The caller holds the lock.
 * A few pages go in one transaction. Many go in batches that each leave the index sound, so an interrupted run resumes.
 */
export async function applySurvey(vault: Vault, survey: Survey, options: ApplyOptions = {}): Promise<Tally> {
  const { onProgress, signal, move = null, waitMs = FOREIGN_WRITER_WAIT_MS } = options;
  const db = vault.index;
  const tally = emptyTally();
  const isFirstIndex = syncedSettings(db) === undefined;
  const total = survey.stale.length;
  let done = 0;

  const store = async (pages: PageRead[]): Promise<void> => {
    const transaction = (): void => {
      const batch = new IndexBatch(vault, tally);
      if (done === 0) batch.changeFiles(survey.added, survey.removed);
      for (const page of pages) batch.store(page);
      batch.finish();
      if (done + pages.length < total) return;
      if (survey.whole) recordWalk(vault, survey.whole, tally);
      if (!isFirstIndex)
        logEvents(
          db,
          eventsOf(tally, move, (path) => fileAt(db, path)?.slug ?? ''),
        );
    };
    signal?.throwIfAborted();
    await retryWhileBusy(() => db.write(transaction), { deadline: performance.now() + waitMs, signal });
    done += pages.length;
  };

  if (total === 0) {
    await store([]);
    return tally;
  }
  const added = new Set(survey.added);
  const requests = survey.stale.map((page) => ({
    ...page,
    hash: added.has(page.path) ? null : (fileAt(db, page.path)?.hash ?? null),
  }));
  const maxBytes = vault.settings.maxPageBytes;
  onProgress?.({ phase: 'index', done, total });
  for await (const pages of readInBatches({ root: vault.root, maxBytes, requests })) {
    await store(pages);
    onProgress?.({ phase: 'index', done, total });
  }
  return tally;
}
