import { on } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { GraphData, GraphLayout } from '../../types/graph.js';
import type { JobOptions } from '../../types/vault.js';
import { nodeRadius } from '../node-radius.js';
import type { LayoutJob, LayoutStep } from './arrange.js';

/** With fewer nodes and edges, a step takes a few milliseconds, and starting a thread costs more than it saves. */
const ITEMS_WORTH_A_THREAD = 600;

/** Ends early, without the points, when it is aborted or where no thread can run, as in a bundled app. */
async function* stepsOnThread(job: LayoutJob, signal: AbortSignal | undefined): AsyncGenerator<LayoutStep> {
  let worker: Worker | undefined;
  try {
    worker = new Worker(new URL('./layout-worker.js', import.meta.url), { workerData: job, execArgv: [] });
    for await (const [step] of on(worker, 'message', { signal, close: ['exit'] })) yield step as LayoutStep;
  } catch {
    // If the fault lies in the layout itself, it shows when the steps run again in this thread.
  } finally {
    await worker?.on('error', () => {}).terminate();
  }
}

async function* stepsOf(job: LayoutJob, signal: AbortSignal | undefined): AsyncGenerator<LayoutStep> {
  if (job.radii.length + job.edges.length >= ITEMS_WORTH_A_THREAD) yield* stepsOnThread(job, signal);
  signal?.throwIfAborted();
  const { arrange } = await import('./arrange.js');
  for (const step of arrange(job)) {
    yield step;
    await nextTurn();
  }
}

/** Gives each node a place, while the event loop keeps running. */
export async function layOut({ nodes, edges }: GraphData, { onProgress, signal }: JobOptions): Promise<GraphLayout> {
  signal?.throwIfAborted();
  const ranks = new Map(nodes.map(({ slug }, rank) => [slug, rank]));
  const job: LayoutJob = {
    radii: nodes.map(({ degree }) => nodeRadius(degree, nodes.length)),
    edges: edges.map(({ source, target }) => [ranks.get(source) ?? -1, ranks.get(target) ?? -1]),
  };
  let reported = -1;
  let placed: LayoutStep['points'];
  for await (const { done, total, points } of stepsOf(job, signal)) {
    signal?.throwIfAborted();
    if (done > reported) onProgress?.({ phase: 'layout', done: (reported = done), total });
    if ((placed = points)) break;
  }
  return {
    nodes: nodes.map((node, rank) => {
      const [x, y] = placed?.[rank] ?? [0, 0];
      return { ...node, x, y };
    }),
    edges,
  };
}
