import { join } from 'node:path';
import { inGroups } from '../../base/group-by.js';
import { statsOf } from '../../files/stamp.js';
import { Resolver } from '../../links/resolver.js';
import { hasReferences } from '../../references/kinds.js';
import type { Database } from '../../store/database.js';
import { logEvents, type StoredEvent } from '../../store/events.js';
import { fileAt, type FileRow, idAt, namesIn, setStamp } from '../../store/files.js';
import { shareSpellings } from '../../store/known-spellings.js';
import { retryWhileBusy } from '../../store/lock.js';
import { flushText } from '../../store/text-index.js';
import { IndexBatch } from '../../sync/index-batch.js';
import { batchesOf } from '../../sync/read-batches.js';
import { type LoadedPage, loadPage, scanPages } from '../../sync/read-page.js';
import { emptyTally } from '../../sync/tally.js';
import type { Vault } from '../../vault/vault.js';
import type { DraftFile, DraftFiles } from './draft-files.js';

const FILES_PER_BATCH = 32;
const NEW_ID = Number.MAX_SAFE_INTEGER;
/** Under the lock, only a program other than Lore can be writing to the index. */
const FOREIGN_PROGRAM_WAIT_MS = 5000;

/**
 * The index as a draft leaves it: an open transaction on a second connection, which readers do not see.
 * It is committed once the files are written, so each page is indexed once.
 */
export class DraftIndex {
  #db: Database | null = null;
  #keepSpellings: (() => void) | undefined;
  readonly #outdated = new Set<string>();
  /** The id of each file that was scanned, by its path. */
  readonly #stored = new Map<string, number>();

  constructor(
    private readonly vault: Vault,
    private readonly files: DraftFiles,
    private readonly pause: () => Promise<void>,
  ) {}

  /** As of the last `update`. */
  get db(): Database {
    return this.#db ?? this.vault.index;
  }

  /** Something has come to a path, left it, or changed there. */
  outdate(path: string): void {
    if (!this.vault.isLeftOut(path)) this.#outdated.add(path);
  }

  async update(): Promise<void> {
    if (this.#outdated.size === 0) return;
    const db = (this.#db ??= this.vault.draftIndex());
    await retryWhileBusy(() => db.writeMore(() => undefined), {
      deadline: performance.now() + FOREIGN_PROGRAM_WAIT_MS,
    });
    this.#keepSpellings ??= shareSpellings(this.vault.index, db);
    // FTS5 takes pages fastest by rising id, and new ones get the highest.
    const outdated = [...this.#outdated]
      .map((path) => ({
        path,
        id: idAt(db, path) ?? NEW_ID,
        size: hasReferences(path) ? this.files.sizeAt(path) : null,
      }))
      .sort((a, b) => a.id - b.id);
    this.#outdated.clear();
    const resolver = new Resolver(namesIn(db), this.vault.settings.ambiguousLinks);
    for (const group of [...inGroups(outdated, FILES_PER_BATCH)].flatMap(batchesOf)) {
      db.writeMore(() => this.#store(db, resolver, group));
      await this.pause();
    }
  }

  /** For when the draft is finished and indexed. Listeners hear of the events after `commit`. */
  log(events: StoredEvent[]): void {
    const db = this.#db;
    db?.writeMore(() => {
      logEvents(db, events);
      flushText(db);
    });
  }

  /** For when the disk is as the draft has it. */
  commit(): void {
    const db = this.#db;
    if (!db) return;
    db.writeMore(() => {
      for (const [path, id] of this.#stored) {
        const stats = statsOf(join(this.vault.root, path));
        // With no fingerprint, the next sync reads the file again, in case it was edited just now.
        if (stats) setStamp(db, id, { size: stats.size, mtime: stats.mtimeMs, fingerprint: null });
      }
    });
    db.commit();
    this.#keepSpellings?.();
    this.#db = null;
  }

  /** Takes back all that was not committed. */
  discard(): void {
    if (this.#db) this.vault.closeDraftIndex();
    this.#db = null;
  }

  #store(db: Database, resolver: Resolver, outdated: { path: string; id: number }[]): void {
    const batch = new IndexBatch(db, resolver, emptyTally());
    const paths = outdated.map(({ path }) => path);
    batch.changeFiles(
      outdated.filter(({ path, id }) => id === NEW_ID && this.files.fileAt(path)).map(({ path }) => path),
      paths.filter((path) => !this.files.fileAt(path)),
    );
    const loaded: LoadedPage[] = [];
    const rows: FileRow[] = [];
    for (const path of paths.filter(hasReferences)) {
      this.#stored.delete(path);
      const [file, row] = [this.files.fileAt(path), fileAt(db, path)];
      if (!file || !row) continue;
      loaded.push(this.#load(file, path, row.hash));
      rows.push(row);
      this.#stored.set(path, row.id);
    }
    scanPages(loaded).forEach((page, i) => batch.store(page, rows[i] as FileRow));
    batch.finish();
  }

  #load(file: DraftFile, path: string, indexedHash: string | null): LoadedPage {
    const { root, settings } = this.vault;
    const bytes = file.bytes ?? file.read?.bytes;
    if (!bytes || bytes.length > settings.maxPageBytes) {
      const job = { root, maxBytes: settings.maxPageBytes, paths: [], hashes: new Map([[path, indexedHash]]) };
      return loadPage(job, path, file.from ?? path);
    }
    const mtime = file.bytes ? Date.now() : (file.read?.mtime ?? 0);
    return {
      path,
      outcome: 'loaded',
      stamp: { size: bytes.length, mtime, fingerprint: null },
      bytes,
      indexedHash,
      note: file.note,
    };
  }
}
