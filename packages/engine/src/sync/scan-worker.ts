import { library } from '../base/libraries.js';
import { readBatch } from './read-batches.js';
import type { PageRead, ReadJob } from './read-page.js';
import { warmUp } from './warm-up.js';

/** These bound memory. However large a batch is, the next is scanned while it is stored. */
const BATCHES_AHEAD = 5;
const BYTES_AHEAD = 8_000_000;
/** Room for a usual batch's texts and terms. A block of this size is used again. */
const BLOCK_BYTES = 1 << 20;

const { parentPort } = library('node:worker_threads');

/** The memory of each batch that was sent and is not stored yet. */
const unstored: SharedArrayBuffer[] = [];
const spare: SharedArrayBuffer[] = [];
let job: ReadJob | undefined;
let read = 0;

function hasRoom(): boolean {
  const { length } = unstored;
  return (
    length < 2 || (length < BATCHES_AHEAD && unstored.reduce((sum, block) => sum + block.byteLength, 0) < BYTES_AHEAD)
  );
}

/**
 * Moves the pages' bytes into one block of memory that both threads see. A transfer would cost more: the first one makes
 * V8 throw away all code that it has optimised for typed arrays.
 */
function shareBytes(pages: PageRead[]): SharedArrayBuffer {
  const updates = pages.filter((page) => page.outcome === 'read');
  let end = 0;
  for (const { text, search } of updates) end += search.terms.length + (typeof text === 'string' ? 0 : text.length);
  const block = end > BLOCK_BYTES ? new SharedArrayBuffer(end) : (spare.pop() ?? new SharedArrayBuffer(BLOCK_BYTES));
  const moved = (bytes: Uint8Array): Uint8Array => {
    const view = new Uint8Array(block, (end -= bytes.length), bytes.length);
    view.set(bytes);
    return view;
  };
  for (const page of updates) {
    if (typeof page.text !== 'string') page.text = moved(page.text);
    page.search.terms = moved(page.search.terms);
  }
  return block;
}

warmUp();

// The first message is the job. Each later one says that a batch has been stored.
parentPort?.on('message', (message: ReadJob | null) => {
  if (message) job = message;
  else {
    const stored = unstored.shift();
    if (stored?.byteLength === BLOCK_BYTES) spare.push(stored);
  }
  while (job && read < job.paths.length && hasRoom()) {
    const pages = readBatch(job, read);
    read += pages.length;
    unstored.push(shareBytes(pages));
    parentPort.postMessage(pages);
  }
});
