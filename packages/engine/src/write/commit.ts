import { byCodePoint } from '../base/order.js';
import { library } from '../base/libraries.js';
import { pacer } from '../base/pacer.js';
import { SETTINGS_PATH } from '../files/settings.js';
import { shortened } from '../markdown/lines.js';
import type { ChangeRow, History, NewChange } from '../store/history/history.js';
import type { Outline } from '../store/history/outline.js';
import { retryWhileBusy } from '../store/lock.js';
import type { Change, ChangeWarning } from '../types/change.js';
import type { Vault } from '../vault/vault.js';
import type { Reversal } from './disk/actions.js';
import { applyToDisk, rollBack } from './disk/apply.js';
import { attempt } from './disk/attempt.js';
import type { Write } from './disk/writes.js';
import type { Draft } from './draft/draft.js';
import { reviewLinks } from './links/link-drift.js';
import { type Effect, eventsOf, netEffect } from './net-effect.js';
import { finishChange, interruptedChange, writesOf } from './recover.js';
import { outlineOf } from './stored-outline.js';

/** A process that only opens or closes the history locks it for a moment, though this one holds the write lock. */
const HISTORY_WAIT_MS = 5000;
const LONGEST_RUN_OF_SAVES_MS = 10 * 60_000;
const CROWDED_OUT =
  'This change is so large that most earlier ones left the history, and can no longer be undone. Raise historyMaxBytes to keep more.';

/** What the history is to say of a draft. */
export interface Plan {
  operation: Change['operation'];
  summary: string;
  dryRun?: boolean;
  undoes?: string;
  /** See `Outline`. */
  relinksOnly?: boolean;
  fromOutside?: boolean;
  /** The id of a save that this one may join. */
  continues?: string;
}

export interface Outcome {
  /** `null` after a dry run, or when no file changed. */
  changeId: string | null;
  time: string;
  effects: Effect[];
  warnings: ChangeWarning[];
}

/** The bytes that a change's files have on either side, by hash. */
export function bytesIn(effects: Effect[]): (hash: string) => Buffer | null {
  const versions = effects.flatMap(({ versions: { before, after } }) => [before ?? [], after ?? []].flat());
  const byHash = new Map(versions.map(({ hash, bytes }) => [hash, bytes]));
  return (hash) => byHash.get(hash) ?? null;
}

/** The earlier save that a change continues, if that is the same caller's and nothing has come between them. */
function runOfSaves(history: History, change: NewChange, id?: string): { row: ChangeRow; joined: Outline } | undefined {
  const [file, ...others] = change.outline.files;
  const row = id === undefined || !file?.from || others.length > 0 ? undefined : history.lastTouching(file.from);
  if (!row || !file || row.changeId !== id || row.undone || row.author !== change.author) return undefined;
  const earlier = outlineOf(row);
  const [first] = earlier.files;
  const since = earlier.since ?? row.time;
  const isRun =
    ['save', 'create'].includes(row.operation) && earlier.files.length === 1 && first?.after === file.before;
  if (!isRun || Date.now() - Date.parse(since) > LONGEST_RUN_OF_SAVES_MS) return undefined;
  return { row, joined: { ...earlier, files: [{ ...first, after: file.after }], since } };
}

/** Tidying that the next holder of the lock repeats if it fails now. */
async function tidyUp({ staging }: Vault, endJournalEntry: () => void): Promise<void> {
  try {
    endJournalEntry();
    await staging.reset();
  } catch {
    // The journal still has the change.
  }
}

interface JournalEntry {
  history: History;
  sequence: number;
  run: ReturnType<typeof runOfSaves>;
}

async function journal(vault: Vault, change: NewChange, effects: Effect[], continues?: string): Promise<JournalEntry> {
  const patience = { deadline: performance.now() + HISTORY_WAIT_MS };
  const history = await retryWhileBusy(() => vault.history.writable(), patience);
  const run = runOfSaves(history, change, continues);
  await retryWhileBusy(() => history.db.writeMore(() => undefined), patience);
  const versions = effects.map((effect) => effect.versions);
  return { history, run, sequence: await history.begin(change, versions, pacer()) };
}

/** As after a crash. The draft's index no longer shows the files, so they are read again. */
async function finishAroundEdits(draft: Draft, outline: Outline, writes: Write[]): Promise<void> {
  const { vault } = draft;
  draft.indexing.discard();
  const change = await interruptedChange(vault, outline, writes);
  for (const { path, message } of await finishChange(vault, change, outline)) draft.warn(path, null, message);
}

/** Journal → disk → index → history. It does all of it or none. Gives the change's id. */
async function make(
  draft: Draft,
  change: NewChange,
  effects: Effect[],
  review: () => Promise<unknown>,
  continues?: string,
): Promise<string> {
  const { vault, actions, uploads, stagingThread: thread } = draft;
  const writes = writesOf(change.outline, bytesIn(effects));
  await attempt('record the change', () => vault.staging.reset());
  const journaled = attempt('record the change', () => journal(vault, change, effects, continues));
  const idOf = ({ run }: JournalEntry): string => run?.row.changeId ?? change.changeId;
  const meanwhile = (): Promise<void> =>
    attempt('update the index', async () => {
      await review();
      draft.indexing.log(eventsOf(draft, effects, idOf(await journaled)));
    });
  const reversals: Reversal[] = [];
  try {
    await applyToDisk(vault, { actions, uploads, writes, thread }, reversals, { journaled, meanwhile });
    await attempt('update the index', () => draft.indexing.commit());
  } catch (failure) {
    if (await rollBack(reversals, failure, () => finishAroundEdits(draft, change.outline, writes))) {
      const entry = await journaled.catch(() => null);
      await tidyUp(vault, () => entry?.history.drop(entry.sequence));
      throw failure;
    }
  }
  const entry = await journaled;
  await tidyUp(vault, () => {
    if (entry.history.finish(entry.sequence, change, vault.settings, entry.run).tookMostRoom)
      draft.warn(SETTINGS_PATH, null, CROWDED_OUT);
  });
  return idOf(entry);
}

function inOrder(warnings: ChangeWarning[]): ChangeWarning[] {
  const unique = new Map(warnings.map((warning) => [JSON.stringify(warning), warning]));
  return [...unique.values()].sort((a, b) => byCodePoint(a.path, b.path) || (a.line ?? 0) - (b.line ?? 0));
}

/** The one way out: makes the disk, the index and the history as a draft has them. The caller holds the write lock. */
export async function commit(draft: Draft, plan: Plan): Promise<Outcome> {
  const { operation, undoes = null, relinksOnly = false } = plan;
  const summary = shortened(plan.summary.replace(/\p{Cc}+/gu, ' ')).toWellFormed();
  let reviewing: Promise<string[]> | undefined;
  const review = (): Promise<string[]> => (reviewing ??= reviewLinks(draft));
  // Only the outline of a change that moves files needs the index. Any other is indexed while its files are staged.
  const captured = draft.actions.length === 0 ? [] : await review();
  const effects = await netEffect(draft);
  const time = new Date().toISOString();
  const outcome = async (changeId: string | null): Promise<Outcome> => {
    await review();
    return { changeId, time, effects, warnings: inOrder(draft.warnings) };
  };
  draft.caller.signal?.throwIfAborted();
  if (plan.dryRun) return outcome(null);
  if (effects.length === 0 && draft.actions.length === 0 && undoes === null) {
    await review();
    draft.indexing.log(eventsOf(draft, effects, null));
    draft.indexing.commit();
    return outcome(null);
  }

  const outline: Outline = {
    actions: draft.actions,
    files: effects.map(({ from, to, before, after, written }) => ({ from, to, before, after, written })),
    trashed: [...draft.trashed],
    captured,
    relinksOnly,
    inPlace: draft.settings.writeInPlace,
    fromOutside: plan.fromOutside,
  };
  // The letter keeps an id from being taken for a number.
  const changeId = `c${library('node:crypto').randomBytes(6).toString('hex').slice(1)}`;
  const change = { changeId, operation, summary, undoes, time, author: draft.caller.name, outline };
  return outcome(await make(draft, change, effects, review, plan.continues));
}
