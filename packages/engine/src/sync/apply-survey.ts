import type { Vault } from '../vault/vault.js';
import { type ApplyOptions, IndexRun } from './index-run.js';
import { isOneBatch, isWorthAThread, readBatch } from './read-batches.js';
import { loadPage, scanPages } from './read-page.js';
import { ScanThread } from './scan-thread.js';
import { type Survey, workloadOf } from './survey.js';
import type { Tally } from './tally.js';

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
  const leaving = run.leaving();
  const workload = workloadOf(survey);
  const thread = isWorthAThread(workload) ? (options.thread ?? new ScanThread()) : null;
  try {
    if (isOneBatch(workload) && leaving.length <= 1) {
      await run.storeAtOnce(scanPages(job.paths.map((path) => loadPage(job, path))));
      report(total);
      return run.tally;
    }
    thread?.begin(job);
    await run.storeNames(leaving);
    let done = 0;
    do {
      const pages = (await thread?.next()) ?? readBatch(job, done);
      done += pages.length;
      // The thread winds down while the last batch is stored.
      if (done === total) void thread?.stop();
      await run.storeBatch(pages, done === total);
      thread?.release();
      report(done);
    } while (done < total);
    return run.tally;
  } catch (error) {
    run.salvage(error === options.signal?.reason);
    throw error;
  } finally {
    await thread?.stop();
  }
}
