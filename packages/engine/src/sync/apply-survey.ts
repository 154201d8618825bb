import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Move } from '../links/paths.js';
import { MOST_KEYS_KEPT, type Resolver } from '../links/resolver.js';
import type { Database } from '../store/database.js';
import { logEvents } from '../store/events.js';
import { fileAt, type FileRow, filesByNameKey } from '../store/files.js';
import { checkInPlace, type IndexFile } from '../store/index-file.js';
import { ambiguousLinks, relink } from '../store/links.js';
import { retryWhileBusy } from '../store/lock.js';
import { bumpRevision, setSyncedSettings, syncedSettings } from '../store/meta.js';
import { replaceProblems, walkProblems } from '../store/problems.js';
import type { JobOptions } from '../types/vault.js';
import type { Vault } from '../vault/vault.js';
import { IndexBatch, warningOf } from './index-batch.js';
import { BatchReader, isOneBatch, isWorthAThread, readAtOnce } from './read-batches.js';
import type { PageRead, ReadJob } from './read-page.js';
import { ScanThread } from './scan-thread.js';
import { type Survey, workloadOf } from './survey.js';
import { emptyTally, eventsOf, type Tally } from './tally.js';

/** Under the lock, only a program other than Lore can be writing to the index, or reading it for long. */
const FOREIGN_PROGRAM_WAIT_MS = 5000;
/** No answer comes from a first index while it is built, so it commits this seldom: each commit rewrites most index pages. */
const FIRST_INDEX_COMMIT_MS = 800;
const NAMES_PER_BATCH = 8000;

export interface ApplyOptions extends JobOptions {
  /** The move that Lore itself made, to report as renames even where the text changed too. */
  move?: Move | null;
  waitMs?: number;
  /** A thread that may have been started already. */
  thread?: ScanThread;
}

function recordWalk(vault: Vault, { problems, settings }: NonNullable<Survey['whole']>, tally: Tally): void {
  const db = vault.index;
  for (const problem of replaceProblems(db, walkProblems(db), problems)) tally.warnings.push(warningOf(problem));
  const before = syncedSettings(db);
  if (before !== undefined && before !== settings) relink(db, vault.resolver(), ambiguousLinks(db));
  setSyncedSettings(db, settings);
  bumpRevision(db);
}

/** One run of the indexer, in as many transactions as it takes. */
class IndexRun {
  readonly tally = emptyTally();
  readonly #file: IndexFile;
  readonly #db: Database;
  readonly #resolver: Resolver;
  readonly #isFirstIndex: boolean;
  /** The rows of the pages still to be stored. */
  readonly #rows = new Map<string, FileRow>();
  #commitAt = performance.now() + FIRST_INDEX_COMMIT_MS;

  constructor(
    private readonly vault: Vault,
    private readonly survey: Survey,
    private readonly options: ApplyOptions,
  ) {
    this.#file = vault.indexFile;
    this.#db = vault.index;
    this.#resolver = vault.resolver();
    this.#isFirstIndex = syncedSettings(this.#db) === undefined;
  }

  readJob(): ReadJob {
    const { root, settings } = this.vault;
    const job: ReadJob = { root, maxBytes: settings.maxPageBytes, paths: this.survey.stale, hashes: new Map() };
    const added = new Set(this.survey.added);
    for (const path of job.paths) {
      const row = added.has(path) ? undefined : fileAt(this.#db, path);
      if (!row) continue;
      this.#rows.set(path, row);
      job.hashes.set(path, row.hash);
    }
    return job;
  }

  async storeAtOnce(pages: PageRead[]): Promise<void> {
    await this.#write(true, (batch) => {
      this.#changeFiles(batch, this.survey.added, this.survey.removed);
      this.#store(batch, pages);
    });
  }

  /** Every name goes in before any text, so that each link is resolved once. */
  async storeNames(): Promise<void> {
    const { added, removed } = this.survey;
    if (this.#isFirstIndex) await this.#whenFree(() => this.#db.suspendLog());
    for (let from = 0; from === 0 || from < added.length; from += NAMES_PER_BATCH) {
      await this.#write(false, (batch) =>
        this.#changeFiles(batch, added.slice(from, from + NAMES_PER_BATCH), from === 0 ? removed : []),
      );
      await nextTurn();
    }
    // The scanning thread is still warming up, so this costs no time.
    if (this.#isFirstIndex && this.#rows.size < MOST_KEYS_KEPT)
      await this.#whenFree(() => this.#resolver.learn(filesByNameKey(this.#db)));
  }

  async storeBatch(pages: PageRead[], isLast: boolean): Promise<void> {
    await this.#write(isLast, (batch) => this.#store(batch, pages));
    await nextTurn();
  }

  /** After a failure or an interruption, keeps the finished batches if it can. */
  salvage(): void {
    try {
      this.#db.commit();
    } catch {
      this.#db.rollBack();
    }
  }

  #changeFiles(batch: IndexBatch, added: string[], removed: string[]): void {
    for (const row of batch.changeFiles(added, removed)) this.#rows.set(row.path, row);
  }

  #store(batch: IndexBatch, pages: PageRead[]): void {
    for (const page of pages) {
      const row = this.#rows.get(page.path);
      if (row) batch.store(page, row);
      this.#rows.delete(page.path);
    }
  }

  async #write(isLast: boolean, work: (batch: IndexBatch) => void): Promise<void> {
    const db = this.#db;
    const step = (): void => {
      const batch = new IndexBatch(db, this.#resolver, this.tally);
      work(batch);
      batch.finish();
      if (isLast && !this.#isFirstIndex) this.#conclude();
    };
    this.options.signal?.throwIfAborted();
    if (!this.#isFirstIndex) return this.#whenFree(() => db.write(step));

    await this.#whenFree(() => db.writeMore(step));
    if (!isLast && performance.now() < this.#commitAt) return;
    // Only the commit is tried again: a batch cannot be stored twice.
    await this.#whenFree(() => db.commit());
    this.#commitAt = performance.now() + FIRST_INDEX_COMMIT_MS;
    if (!isLast) return;
    // An index counts as built only once it has its log, so that no reader of one waits for a writer.
    await this.#whenFree(() => db.resumeLog());
    await this.#whenFree(() => db.write(() => this.#conclude()));
  }

  #conclude(): void {
    const db = this.#db;
    if (this.survey.whole) recordWalk(this.vault, this.survey.whole, this.tally);
    if (this.#isFirstIndex) return;
    const slugOf = (path: string): string => fileAt(db, path)?.slug ?? '';
    logEvents(db, eventsOf(this.tally, this.options.move ?? null, slugOf));
  }

  #whenFree(attempt: () => void): Promise<void> {
    const { signal, waitMs = FOREIGN_PROGRAM_WAIT_MS } = this.options;
    const checkedAttempt = (): void => {
      // With its log open, a deleted index can be written to the end, unless a repair has closed it.
      if (this.#isFirstIndex || this.vault.index !== this.#db) checkInPlace(this.#file);
      attempt();
    };
    return retryWhileBusy(checkedAttempt, { deadline: performance.now() + waitMs, signal });
  }
}

/**
 * The one way into the index, for opening, saving, watching and undoing alike. The caller holds the lock.
 * A few pages go in one transaction. Many go in batches that each leave the index sound, so an interrupted run resumes.
 */
export async function applySurvey(vault: Vault, survey: Survey, options: ApplyOptions = {}): Promise<Tally> {
  const total = survey.stale.length;
  const report = (done: number): void => void (total > 0 && options.onProgress?.({ phase: 'index', done, total }));
  report(0);
  const run = new IndexRun(vault, survey, options);
  const job = run.readJob();
  const workload = workloadOf(survey);
  const reader = new BatchReader(job, isWorthAThread(workload) ? (options.thread ?? new ScanThread()) : null);
  try {
    if (isOneBatch(workload)) {
      await run.storeAtOnce(readAtOnce(job));
      report(total);
      return run.tally;
    }
    await reader.readAhead();
    await run.storeNames();
    while (!reader.isFinished) {
      await run.storeBatch(await reader.next(), reader.isFinished);
      report(reader.done);
    }
    return run.tally;
  } catch (error) {
    run.salvage();
    throw error;
  } finally {
    await reader.stop();
  }
}
