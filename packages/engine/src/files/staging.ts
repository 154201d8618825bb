import { type Dirent, readdirSync, renameSync, rmSync, unlink } from 'node:fs';
import { join } from 'node:path';
import { allEnded } from '../base/all-ended.js';
import { inGroups } from '../base/group-by.js';
import { ensureFolder, isWritable } from './access.js';
import { absoluteWithin, lstatIfThere } from './safe-path.js';

/** Freeing a file can wait for the disk, so several at once take less time. */
const REMOVED_AT_ONCE = 64;

/** A folder where new content waits, unseen by editors and watchers, until it is renamed into place. Use it under the write lock. */
export class Staging {
  readonly folder: string;

  constructor(
    private readonly root: string,
    private readonly machineFolder: string,
  ) {
    this.folder = join(root, machineFolder, 'staging');
  }

  at(name: string): string {
    return join(this.folder, name);
  }

  has(name: string): boolean {
    return lstatIfThere(this.at(name)) !== undefined;
  }

  /** None if this process could not clear them. */
  names(): string[] {
    return lstatIfThere(this.folder)?.isDirectory() && isWritable(this.folder) ? readdirSync(this.folder) : [];
  }

  ensure(): void {
    const parent = absoluteWithin(this.root, this.machineFolder);
    if (lstatIfThere(this.folder)?.isDirectory()) return;
    ensureFolder(parent, 'owner');
    rmSync(this.folder, { force: true });
    ensureFolder(this.folder, 'owner');
  }

  /** Leaves an empty folder. */
  async reset(): Promise<void> {
    this.ensure();
    for (const group of inGroups(readdirSync(this.folder, { withFileTypes: true }), REMOVED_AT_ONCE))
      await allEnded(group.map((entry) => this.#remove(entry)));
  }

  async #remove(entry: Dirent): Promise<void> {
    const path = this.at(entry.name);
    if (entry.isDirectory()) rmSync(path, { recursive: true });
    else await new Promise<void>((resolve, reject) => unlink(path, (error) => (error ? reject(error) : resolve())));
  }

  /** Takes over the files of another staging folder, and removes it. */
  takeOver(other: string): void {
    if (!lstatIfThere(other)?.isDirectory()) return;
    this.ensure();
    for (const name of readdirSync(other)) renameSync(join(other, name), this.at(name));
    rmSync(other, { recursive: true });
  }
}
