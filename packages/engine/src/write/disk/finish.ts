import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, LoreError } from '../../base/errors.js';
import { foldersAbove, isAtOrBelow, isPagePath } from '../../base/paths.js';
import { removeNeighbour } from '../../files/atomic-write.js';
import { tryDecode, tryEncode } from '../../files/encoding.js';
import { bytesAt } from '../../files/read.js';
import { absoluteWithin } from '../../files/safe-path.js';
import { mergeNote } from '../../merge/merge-note.js';
import { replayReferences } from '../../references/rewrite.js';
import type { Action } from '../../store/history/outline.js';
import type { Warning } from '../../types/vault.js';
import { pathsOfAction } from '../stored-outline.js';
import { isSameBytes } from '../versions.js';
import { describeAction, type Disk, flushFoldersOf, perform, removeFolderIfEmpty, stateOf } from './actions.js';
import { WaveCounter, wavesOf } from './waves.js';
import { isWritten, overwrite, type Write } from './writes.js';

/** A file is where a folder should be, or a folder where a file should be. */
const IN_THE_WAY = ['EEXIST', 'ENOTDIR', 'EISDIR'];

/** A write's changes, made in text that a person has edited since; `null` if they cannot be. */
function merged({ path, before, after }: Write, current: Buffer): Buffer | null {
  const [old, ours, theirs] = [before, after, current].map((bytes) => bytes && tryDecode(bytes));
  if (!old || !ours || !theirs) return null;
  const replay = (text: string): string => replayReferences(path, old.text, ours.text, text).text;
  // Where only links changed, the same links change in the new text, wherever they now are.
  const text =
    replay(old.text) === ours.text
      ? replay(theirs.text)
      : isPagePath(path)
        ? mergeNote(old.text, theirs.text, ours.text, { words: true })
        : null;
  return text === null ? null : tryEncode(text, theirs.encoding);
}

/** A change that a killed process left, or that could not be taken back. It can be finished any number of times, should that be killed too. */
export class InterruptedChange {
  readonly warnings: Warning[] = [];
  readonly #waves: Action[][];
  readonly #counter: WaveCounter;
  /** Where something should have arrived and could not. */
  readonly #missed: string[] = [];

  constructor(
    private readonly disk: Disk,
    private readonly actions: Action[],
    private readonly writes: Write[],
  ) {
    this.#waves = wavesOf(actions);
    this.#counter = new WaveCounter(disk.staging);
  }

  removeTemporaryFiles(): void {
    const folders = this.writes.flatMap(({ from, path }) => ['', ...foldersAbove(path), ...foldersAbove(from ?? '')]);
    for (const folder of new Set(folders)) removeNeighbour(join(this.disk.root, folder));
  }

  /** Whether any file may have changed. */
  get hasBegun(): boolean {
    if (this.#counter.read() > 0) return true;
    const states = (this.#waves[0] ?? []).map((action, position) => stateOf(this.disk, action, position));
    if (states.includes('done')) return true;
    if (states.includes('due')) return false;
    const { root, staging } = this.disk;
    // A page may have been edited since it was written. Its staged copy is then gone, but a write in place may leave no sign.
    const mayBeMade = ({ position, inPlace }: Write): boolean => inPlace || !staging.has(String(position));
    if (this.#counter.isPrepared && this.writes.some(mayBeMade)) return true;
    return this.writes.some((write) => isWritten(write, bytesAt(root, write.path)));
  }

  /** For one that has not begun, and may have made folders. */
  drop(): void {
    for (const action of (this.#waves[0] ?? []).toReversed())
      if (action.do === 'makeFolder') removeFolderIfEmpty(this.disk.root, action.path);
  }

  async finish(): Promise<void> {
    this.#counter.prepare();
    for (let finished = this.#counter.read(); finished < this.#waves.length; finished++) {
      const wave = this.#waves[finished] ?? [];
      const first = this.actions.indexOf(wave[0]!);
      for (const [i, action] of wave.entries()) await this.#finishAction(action, first + i);
      await flushFoldersOf(this.disk.root, wave.flatMap(pathsOfAction));
      await this.#counter.change(finished, finished + 1);
    }
    for (const write of this.writes)
      if (write.from === null || !this.#isMissed(write.path)) await this.#finishWrite(write);
  }

  #isMissed(path: string): boolean {
    return this.#missed.some((missed) => isAtOrBelow(path, missed));
  }

  /** A person may have removed it since, while it was empty. */
  #makeFolderFor(path: string): void {
    mkdirSync(dirname(absoluteWithin(this.disk.root, path)), { recursive: true });
  }

  async #finishAction(action: Action, position: number): Promise<void> {
    const isFolder = action.do === 'makeFolder' || action.do === 'removeFolder';
    if (!isFolder && stateOf(this.disk, action, position) !== 'due') return;
    const paths = pathsOfAction(action);
    try {
      if (this.#isMissed(paths[0] ?? '')) throw new LoreError('CONFLICT', 'It is not the file that was meant.');
      if (action.do === 'move' || action.do === 'add') this.#makeFolderFor(paths.at(-1) ?? '');
      await perform(this.disk, action, position);
    } catch (error) {
      if (!['CONFLICT', ...IN_THE_WAY].includes(codeOf(error))) throw error;
      this.#missed.push(...paths);
      const message = `An interrupted change could not ${describeAction(action)}, because of what was saved since. Check the links to it.`;
      this.warnings.push({ path: paths[0] ?? '', message });
    }
  }

  async #finishWrite(write: Write): Promise<void> {
    const { position, path, before, after } = write;
    const current = bytesAt(this.disk.root, path);
    if (isSameBytes(current, after)) return;
    const wasOwed = this.disk.staging.has(String(position));
    const isUntouched = isSameBytes(current, before) && (before !== null || wasOwed);
    if (isUntouched || isWritten(write, current)) return this.#overwrite(write, current, after);
    // The file is the person's now. If its staged copy is gone, they edited the new text, and nothing is owed.
    if (!wasOwed) return;
    const bytes = current && merged(write, current);
    if (bytes) return this.#overwrite(write, current, bytes);
    const happened = current ? 'edited' : 'moved or deleted';
    this.#warnOfUnwritten(
      path,
      `It was ${happened} during an interrupted change, and stays ${current ? 'as edited' : 'so'}.`,
    );
  }

  async #overwrite(write: Write, current: Buffer | null, bytes: Buffer): Promise<void> {
    try {
      if (!current) this.#makeFolderFor(write.path);
      await overwrite(this.disk, write, current, bytes);
    } catch (error) {
      if (!IN_THE_WAY.includes(codeOf(error))) throw error;
      this.#warnOfUnwritten(write.path, 'An interrupted change could not make it, because of what was saved since.');
    }
  }

  #warnOfUnwritten(path: string, cause: string): void {
    this.warnings.push({ path, message: `${cause} The history has the text that the change would have given it.` });
  }
}
