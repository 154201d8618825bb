import { type LoadedPage, loadPage, type PageRead, type ReadJob, scanPages } from './read-page.js';

/** A batch is stored without a pause, so it ends with the page that reaches either of these. */
const BATCH_FILES = 100;
const BATCH_BYTES = 250_000;
/** For a disk that is slow to give the files. */
const BATCH_READ_MS = 50;
/** With fewer batches, starting a thread costs more than it saves. */
const BATCHES_WORTH_A_THREAD = 12;

/** How much there is to read. */
export interface Workload {
  pages: number;
  bytes: number;
}

function batchCount({ pages, bytes }: Workload): number {
  return Math.max(pages / BATCH_FILES, bytes / BATCH_BYTES);
}

export function isOneBatch(workload: Workload): boolean {
  return batchCount(workload) <= 1;
}

export function isWorthAThread(workload: Workload): boolean {
  return batchCount(workload) >= BATCHES_WORTH_A_THREAD;
}

/** Cuts pages whose sizes are known into batches. */
export function batchesOf<Page extends { size: number | null }>(pages: Page[]): Page[][] {
  const batches: Page[][] = [];
  let batch: Page[] = [];
  let bytes = 0;
  for (const page of pages) {
    if (batch.push(page) === 1) batches.push(batch);
    bytes += page.size ?? 0;
    if (batch.length === BATCH_FILES || bytes >= BATCH_BYTES) [batch, bytes] = [[], 0];
  }
  return batches;
}

/** Reads and scans one batch of a job's pages, from the one at index `from`. */
export function readBatch(job: ReadJob, from: number): PageRead[] {
  const loaded: LoadedPage[] = [];
  let bytes = 0;
  const deadline = performance.now() + BATCH_READ_MS;
  for (const path of job.paths.slice(from, from + BATCH_FILES)) {
    const page = loadPage(job, path);
    loaded.push(page);
    if (page.outcome === 'loaded') bytes += page.bytes.length;
    if (bytes >= BATCH_BYTES || performance.now() > deadline) break;
  }
  return scanPages(loaded);
}
