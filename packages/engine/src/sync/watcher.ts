import type { Stats } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { codeOf, reasonOf } from '../errors.js';
import type { Warning } from '../types/vault.js';
import type { Vault } from '../vault/vault.js';
import { ChangeBuffer } from './change-buffer.js';

const RESCAN_MS = 2000;

export interface WatchHooks {
  /** Takes in the changes at some paths or, given `null`, everywhere. */
  sync(paths: string[] | null): Promise<void>;
  warn(warning: Warning): void;
}

/**
 * Follows changes on disk. Only folders are watched, as each reports on the files in it: a vault then takes a
 * hundred of the system's watches, not thousands. An event is only a hint of where to look.
 */
export class Watcher {
  readonly #buffer: ChangeBuffer;
  #folders: Promise<FSWatcher | null> = Promise.resolve(null);
  #rescans: NodeJS.Timeout | null = null;
  #stopped = false;
  readonly #watched = new Set<string>();
  /** A watch stays with its folder, so one that is replaced under the same name, as git does, needs a new one. */
  #folderReplaced = false;

  constructor(
    private readonly vault: Vault,
    private readonly hooks: WatchHooks,
  ) {
    this.#buffer = new ChangeBuffer((paths) => this.#flush(paths));
  }

  /** Resolves once changes are being noticed. Called again, it takes up new `ignore` globs. */
  async start(): Promise<void> {
    await this.#replaceFolders(() => (this.#stopped || this.#rescans ? Promise.resolve(null) : this.#watchFolders()));
  }

  /** Looks at the whole vault soon. */
  rescan(): void {
    this.#buffer.add(null);
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    if (this.#rescans) clearInterval(this.#rescans);
    await Promise.all([this.#buffer.stop(), this.#replaceFolders(() => Promise.resolve(null))]);
  }

  async #flush(paths: string[] | null): Promise<void> {
    if (!this.#folderReplaced) return this.hooks.sync(paths);
    this.#folderReplaced = false;
    await this.start();
    return this.hooks.sync(null);
  }

  #replaceFolders(next: () => Promise<FSWatcher | null>): Promise<unknown> {
    return (this.#folders = this.#folders.then((old) => old?.close()).then(next));
  }

  #pathOf(absolute: string): string {
    return relative(this.vault.root, absolute).split(sep).join('/');
  }

  #isUnwatched(absolute: string, stats: Stats | undefined): boolean {
    const path = this.#pathOf(absolute);
    if (path !== '' && (stats?.isDirectory() === false || this.vault.isLeftOut(path))) return true;
    if (stats) this.#watched.add(path);
    return false;
  }

  #watchFolders(): Promise<FSWatcher> {
    this.#watched.clear();
    const folders = watch(this.vault.root, {
      ignored: (absolute, stats) => this.#isUnwatched(absolute, stats),
      ignoreInitial: true,
      followSymlinks: false,
      ignorePermissionErrors: true,
    });
    folders.on('raw', (event, name: string | null, details) => this.#onHint(event, name, details));
    // Files may have come before a new folder's watch was in place.
    folders.on('addDir', () => this.rescan()).on('unlinkDir', () => this.rescan());
    return new Promise((resolve) => {
      folders.on('ready', () => resolve(folders));
      folders.on('error', (error) => {
        this.#onError(error);
        resolve(folders);
      });
    });
  }

  #onHint(event: string, name: string | null, details: unknown): void {
    const folder = (details as { watchedPath?: string } | undefined)?.watchedPath;
    if (!name || folder === undefined || isAbsolute(name)) return this.rescan();
    const path = this.#pathOf(join(folder, name));
    if (event === 'rename' && this.#watched.has(path)) this.#folderReplaced = true;
    if (!this.vault.isLeftOut(path)) this.#buffer.add(path);
  }

  #onError(error: unknown): void {
    if (this.#rescans || this.#stopped) return;
    const reason = codeOf(error) === 'ENOSPC' ? 'the system is out of file watches' : reasonOf(error);
    this.hooks.warn({
      path: '',
      message: `Cannot watch the vault: ${reason}. Looking for changes every ${RESCAN_MS / 1000} s instead.`,
    });
    this.#rescans = setInterval(() => this.rescan(), RESCAN_MS);
    void this.start();
  }
}
