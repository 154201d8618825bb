import { closeSync, openSync, renameSync, rmSync } from 'node:fs';
import { fold, foldersAbove } from '../../base/paths.js';
import { flushFolder } from '../../files/atomic-write.js';
import type { Staging } from '../../files/staging.js';
import type { Action } from '../../store/history/outline.js';
import { pathsOfAction } from '../stored-outline.js';

/**
 * After a crash, the disk shows whether an action was done only if no later one has used its paths: A → T, B → A and
 * T → B look like nothing at all. So actions go in waves that share no path, and a marker counts the finished waves.
 */
export function wavesOf(actions: Action[]): Action[][] {
  const waves: Action[][] = [];
  /** The wave's paths: those that nothing else may lie in, all of them, and the folders above them. */
  let [closed, taken, above] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const action of actions) {
    const paths = pathsOfAction(action).map(fold);
    const clashes = (path: string): boolean =>
      taken.has(path) ||
      (above.has(path) && action.do !== 'removeFolder') ||
      foldersAbove(path).some((folder) => closed.has(folder));
    if (waves.length === 0 || paths.some(clashes)) {
      waves.push([]);
      [closed, taken, above] = [new Set(), new Set(), new Set()];
    }
    waves.at(-1)?.push(action);
    for (const path of paths) {
      taken.add(path);
      if (action.do !== 'makeFolder') closed.add(path);
      for (const folder of foldersAbove(path)) above.add(folder);
    }
  }
  return waves;
}

const MARKER = /^waves-(\d+)$/;

/**
 * The count of finished waves, as the name of an empty file: changing it needs no room on a full disk.
 * The file is made once all is staged.
 */
export class WaveCounter {
  constructor(private readonly staging: Staging) {}

  read(): number {
    return Number(this.staging.names().flatMap((name) => MARKER.exec(name)?.[1] ?? [])[0] ?? 0);
  }

  get isPrepared(): boolean {
    return this.staging.names().some((name) => MARKER.test(name));
  }

  /** Makes the marker if there is none. */
  prepare(): void {
    if (!this.isPrepared) closeSync(openSync(this.staging.at('waves-0'), 'a'));
  }

  /** For when every wave has been taken back. */
  remove(): void {
    rmSync(this.staging.at('waves-0'), { force: true });
  }

  async change(from: number, to: number): Promise<void> {
    renameSync(this.staging.at(`waves-${from}`), this.staging.at(`waves-${to}`));
    await flushFolder(this.staging.folder);
  }
}
