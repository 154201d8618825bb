import { LoreError } from '../base/errors.js';
import { inGroups } from '../base/group-by.js';
import * as stored from '../store/vectors.js';
import { loadVectorFunctions } from '../store/vectors-file.js';
import type { EmbedOptions, EmbedReport } from '../types/meaning.js';
import type { Embedder, Warning } from '../types/vault.js';
import type { Vault } from '../vault/vault.js';
import { callEmbedder, checkDimensions, embedderOf } from './call-embedder.js';
import { cutChangedPages, cutPage } from './cut-pages.js';
import { ServerFault } from './model-errors.js';
import { changeVectors, useVectors } from './use-vectors.js';

type Pending = [key: string, path: string];
type Item = { key: string; path: string; text: string };

/** Small enough for a model on a CPU to answer well within a time-out, and little to lose to an interruption. */
const BATCH_SIZE = 32;
/** Another model's vectors stay this long, so that two programs with different models do not undo each other's work. */
const KEEP_OTHER_MODELS_MS = 30 * 24 * 3600 * 1000;
/** A text that any working embedder takes. */
const PROBE = 'note';
/** Pages that change during a round are taken up by the next, but a stream of edits must not keep the job going. */
const MOST_ROUNDS = 3;

class EmbedJob {
  readonly #warnings: Warning[] = [];
  #embedded = 0;
  #done = 0;
  /** The page last cut, which may span many batches. */
  #page: { path: string; texts: Map<string, string> } | undefined;

  constructor(
    private readonly vault: Vault,
    private readonly embedder: Embedder,
    private readonly signal: AbortSignal,
    private readonly onProgress: EmbedOptions['onProgress'],
  ) {}

  async run(): Promise<EmbedReport> {
    const { vault, signal } = this;
    const model = this.embedder.id;
    let removed = 0;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      await cutChangedPages(vault, signal);
      removed += await changeVectors(vault, (db) => stored.dropUnused(db, model, Date.now() - KEEP_OTHER_MODELS_MS));
      const pending = await useVectors(vault, (db) => stored.pendingPassages(db, model));
      if (pending.length === 0) break;
      await this.#embedAll(pending);
    }
    const passages = await useVectors(vault, stored.countPassages);
    return { model, passages, embedded: this.#embedded, removed, warnings: this.#warnings };
  }

  async #embedAll(pending: Pending[]): Promise<void> {
    const total = this.#done + pending.length;
    this.#page = undefined;
    this.onProgress?.({ phase: 'embed', done: this.#done, total });
    for (const batch of inGroups(pending, BATCH_SIZE)) {
      this.signal.throwIfAborted();
      // Another process may have got there first.
      const open = await useVectors(this.vault, (db) =>
        batch.filter(([key]) => stored.isPending(db, this.embedder.id, key)),
      );
      await this.#embed(open.flatMap((passage) => this.#withText(passage) ?? []));
      this.#done += batch.length;
      this.onProgress?.({ phase: 'embed', done: this.#done, total });
    }
  }

  /** `null` when the page no longer has that text. */
  #withText([key, path]: Pending): Item | null {
    if (this.#page?.path !== path) {
      const passages = cutPage(this.vault, path)?.passages ?? [];
      this.#page = { path, texts: new Map(passages.map((passage) => [passage.key, passage.text])) };
    }
    const text = this.#page.texts.get(key);
    return text === undefined ? null : { key, path, text };
  }

  /** Where the embedder refuses a batch or fails on it, but works otherwise, halving finds the passages at fault. */
  async #embed(items: Item[], retry: boolean = true): Promise<void> {
    const [first] = items;
    if (!first) return;
    let outcome = await this.#call(items, retry);
    if (outcome instanceof LoreError) {
      const [probe] = await callEmbedder(this.embedder, [PROBE], this.signal, { kind: 'passage', retry: false });
      if (items.length > 1) {
        await this.#embed(items.slice(0, items.length >> 1), false);
        return this.#embed(items.slice(items.length >> 1), false);
      }
      // The server has just worked, so a second failure is the passage's.
      if (outcome.code !== 'INVALID_INPUT') outcome = await this.#call(items, false);
      if (outcome instanceof LoreError) {
        const reason = outcome.message.replace(/ Try again[^.]*\.$/, '');
        this.#warnings.push({ path: first.path, message: `A passage cannot be found by meaning. ${reason}` });
        return this.#store(items, [new Float32Array(probe?.length ?? 0)]);
      }
    }
    await this.#store(items, outcome);
    this.#embedded += items.length;
  }

  /** Gives a failure that one of the texts may have caused, and throws any other. */
  async #call(items: Item[], retry: boolean): Promise<Float32Array[] | LoreError> {
    try {
      const texts = items.map(({ text }) => text);
      return await callEmbedder(this.embedder, texts, this.signal, { kind: 'passage', retry });
    } catch (error) {
      if (!(error instanceof LoreError)) throw error;
      // Only what a program's own embedder threw has a cause.
      if (error.code === 'INVALID_INPUT' || error instanceof ServerFault || error.cause !== undefined) return error;
      throw error;
    }
  }

  #store(items: Item[], vectors: Float32Array[]): Promise<void> {
    const { embedder } = this;
    const size = vectors[0]?.length ?? 0;
    return changeVectors(this.vault, (db) => {
      const model = stored.modelNamed(db, embedder.id) ?? stored.addModel(db, embedder.id, size);
      checkDimensions(embedder, model, size);
      items.forEach(({ key }, i) => stored.putVector(db, model, key, vectors[i]?.some(Boolean) ? vectors[i] : null));
    });
  }
}

/** The work of `embedVault`. It holds no lock and no transaction while it waits for the embedder. */
export async function embedPassages(vault: Vault, { fresh, onProgress, signal }: EmbedOptions): Promise<EmbedReport> {
  const embedder = embedderOf(vault);
  const stop = signal ? AbortSignal.any([signal, vault.closing]) : vault.closing;
  stop.throwIfAborted();
  // Vectors that could not be searched here are not worth their cost.
  await useVectors(vault, loadVectorFunctions);
  if (fresh) {
    // Nothing is dropped for an embedder that cannot replace it.
    await callEmbedder(embedder, [PROBE], stop, { kind: 'passage' });
    await changeVectors(vault, stored.dropAllVectors);
  }
  return new EmbedJob(vault, embedder, stop, onProgress).run();
}
