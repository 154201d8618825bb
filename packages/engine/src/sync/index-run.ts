import { setImmediate as nextTurn } from 'node:timers/promises';
import { MOST_KEYS_KEPT, Resolver } from '../links/resolver.js';
import type { Database } from '../store/database.js';
import { logEvents } from '../store/events.js';
import { fileAt, type FileRow, filesByNameKey, followsObsidian, namesIn, setFollowsObsidian } from '../store/files.js';
import { checkInPlace, type IndexFile } from '../store/index-file.js';
import { allLinks, ambiguousLinks, relink } from '../store/links.js';
import { retryWhileBusy } from '../store/lock.js';
import { bumpRevision, setSyncedSettings, syncedSettings } from '../store/meta.js';
import { replaceProblems, walkProblems } from '../store/problems.js';
import type { JobOptions } from '../types/vault.js';
import type { Vault } from '../vault/vault.js';
import { IndexBatch, warningOf } from './index-batch.js';
import { batchesOf } from './read-batches.js';
import type { PageRead, ReadJob } from './read-page.js';
import type { ScanThread } from './scan-thread.js';
import type { Survey } from './survey.js';
import { emptyTally, eventsOf, type Tally } from './tally.js';

/** Under the lock, only a program other than Lore can be writing to the index, or reading it for long. */
const FOREIGN_PROGRAM_WAIT_MS = 5000;
/** No answer comes from a first index while it is built, so it commits this seldom: each commit rewrites most index pages. */
const FIRST_INDEX_COMMIT_MS = 500;
const NAMES_PER_BATCH = 8000;

export interface ApplyOptions extends JobOptions {
  waitMs?: number;
  /** A thread that may have been started already. */
  thread?: ScanThread;
}

function recordWalk(
  vault: Vault,
  { problems, settings, isObsidian }: NonNullable<Survey['whole']>,
  tally: Tally,
): void {
  const db = vault.index;
  for (const problem of replaceProblems(db, walkProblems(db), problems)) tally.warnings.push(warningOf(problem));
  const before = syncedSettings(db);
  const hasOtherRules = isObsidian !== followsObsidian(db);
  setFollowsObsidian(db, isObsidian);
  if (before !== undefined && (hasOtherRules || before !== settings))
    relink(db, vault.resolver(), hasOtherRules ? allLinks(db) : ambiguousLinks(db));
  setSyncedSettings(db, settings);
  bumpRevision(db, []);
}

/** One run of the indexer, in as many transactions as it takes. */
export class IndexRun {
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
    const names = namesIn(this.#db);
    const isObsidian = (): boolean => survey.whole?.isObsidian ?? names.isObsidian();
    this.#resolver = new Resolver({ ...names, isObsidian }, vault.settings.ambiguousLinks);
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

  /** The removed files' rows, in batches. */
  leaving(): FileRow[][] {
    return batchesOf(this.survey.removed.flatMap((path) => fileAt(this.#db, path) ?? []));
  }

  async storeAtOnce(pages: PageRead[]): Promise<void> {
    await this.#write(true, (batch) => {
      this.#changeFiles(batch, this.survey.added, this.survey.removed);
      this.#store(batch, pages);
    });
  }

  /**
   * Old texts go out before any name changes, and new ones come in after, so that each link is resolved once.
   * The last batch that is `leaving` goes out with its names.
   */
  async storeNames(leaving: FileRow[][]): Promise<void> {
    const { added, removed } = this.survey;
    if (this.#isFirstIndex) await this.#whenFree(() => this.#db.suspendLog());
    for (const rows of leaving.slice(0, -1)) {
      await this.#write(false, (batch) => rows.forEach((row) => batch.empty(row)));
      await nextTurn();
    }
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

  /** Keeps the finished batches if it can. A run that was stopped, rather than failed, also tells of them. */
  salvage(wasStopped: boolean): void {
    try {
      this.#db.commit();
      if (wasStopped && !this.#isFirstIndex) this.#db.write(() => this.#logEvents());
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
    if (this.survey.whole) recordWalk(this.vault, this.survey.whole, this.tally);
    if (!this.#isFirstIndex) this.#logEvents();
  }

  #logEvents(): void {
    const db = this.#db;
    const slugOf = (path: string): string => fileAt(db, path)?.slug ?? '';
    const { attachments } = this.tally;
    const updated = attachments.updated.concat(this.survey.touched ?? []);
    logEvents(db, [...eventsOf(this.tally, slugOf), ...eventsOf({ ...attachments, updated }, () => null)]);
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
