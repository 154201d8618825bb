import { LoreError } from '../../base/errors.js';
import { hashOf } from '../../base/hash.js';
import { pacer } from '../../base/pacer.js';
import { foldersAbove, isHiddenName, isPagePath, type Move, pathAfterMove } from '../../base/paths.js';
import { decodeFile, type PageFile, readInVault, tooLarge } from '../../files/read.js';
import { absoluteWithin, entryWithin, isInTrash, lstatIfThere } from '../../files/safe-path.js';
import { hashOfFile } from '../../files/stream.js';
import type { Upload } from '../../files/upload.js';
import { Resolver } from '../../links/resolver.js';
import { goneError } from '../../lookup/pages.js';
import type { Database } from '../../store/database.js';
import { namesIn } from '../../store/files.js';
import type { Action } from '../../store/history/outline.js';
import type { ChangeWarning } from '../../types/change.js';
import type { Settings } from '../../types/vault.js';
import type { Vault } from '../../vault/vault.js';
import type { VaultView } from '../../vault/view.js';
import type { Caller } from '../caller.js';
import { StagingThread } from '../disk/staging-thread.js';
import { type Limits, Permissions } from '../permissions.js';
import { type DraftFile, DraftFiles } from './draft-files.js';
import { DraftIndex } from './draft-index.js';

/**
 * The vault as a change would leave it. Steps read and change a draft as if it were the disk, and nothing is written
 * until it is committed. Paths are clean, and a step has checked that a new one is safe and free. Permissions are
 * checked here.
 */
export class Draft implements VaultView {
  readonly root: string;
  readonly settings: Settings;
  readonly files: DraftFiles;
  readonly indexing: DraftIndex;
  readonly permissions: Permissions;
  /** Await it within any long loop. */
  readonly pause: () => Promise<void>;
  /** What the disk must do, in order, before the files with new bytes are written. */
  readonly actions: Action[] = [];
  /** The content of each `add`. */
  readonly uploads = new Map<Action, Upload>();
  /** Trash path → where it came from. */
  readonly trashed = new Map<string, string>();
  /** Every path that a file has left. */
  readonly vacated = new Set<string>();
  /** A file that goes → the one that takes over its links. */
  readonly successors = new Map<DraftFile, DraftFile>();
  readonly warnings: ChangeWarning[] = [];
  readonly stagingThread = new StagingThread();
  #filesWritten = 0;

  constructor(
    readonly vault: Vault,
    readonly caller: Caller,
    limits: Limits = vault.settings,
  ) {
    this.root = vault.root;
    this.settings = vault.settings;
    this.pause = pacer(caller.signal);
    this.files = new DraftFiles(vault.root, vault.files);
    this.indexing = new DraftIndex(vault, this.files, this.pause);
    this.permissions = new Permissions(limits, caller);
  }

  /** It shows the draft as of the last `updateIndex`, which runs between steps. */
  get index(): Database {
    return this.indexing.db;
  }

  updateIndex(): Promise<void> {
    return this.indexing.update();
  }

  /** Call it last on a draft that was changed, committed or not, or its thread keeps the process alive. */
  close(): void {
    this.stagingThread.end();
    this.indexing.discard();
  }

  isLeftOut(path: string): boolean {
    return this.vault.isLeftOut(path);
  }

  resolver(): Resolver {
    return new Resolver(namesIn(this.index), this.settings.ambiguousLinks);
  }

  warn(path: string, line: number | null, message: string): void {
    this.warnings.push({ path, line, message });
  }

  /** `null` when no file is there. Whatever was read must still be on disk when it is replaced. */
  bytesAt(path: string, maxBytes: number = Infinity): Buffer | null {
    const file = this.files.fileAt(path);
    const bytes = file && (file.bytes ?? this.#bytesOnDisk(file, maxBytes));
    if (bytes && bytes.length > maxBytes) throw tooLarge(path, bytes.length, maxBytes);
    return bytes;
  }

  /** Of a file of any size; `null` when none is there. */
  async versionAt(path: string): Promise<string | null> {
    const file = this.files.fileAt(path);
    if (!file || file.upload) return file?.upload?.hash ?? null;
    const known = file.bytes ?? file.read?.bytes;
    if (known || file.from === null) return known ? hashOf(known) : null;
    const stats = entryWithin(this.root, file.from).stats;
    return stats ? hashOfFile(this.root, file.from, stats) : null;
  }

  /** A file as text; `null` when none is there. */
  readIfThere(path: string): PageFile | null {
    const bytes = this.bytesAt(path, this.settings.maxPageBytes);
    return bytes && decodeFile(path, bytes, this.files.fileAt(path)?.read?.mtime ?? Date.now());
  }

  read(path: string): PageFile {
    const file = this.readIfThere(path);
    if (!file) throw goneError(path);
    return file;
  }

  /** Creates or replaces a file. `why` is for a refusal, as in ", and its links would have to change". */
  write(path: string, bytes: Buffer, why?: string): void {
    const { maxPageBytes } = this.settings;
    const old = this.bytesAt(path);
    if (!old || old.equals(bytes.subarray(0, old.length))) this.permissions.checkMayAdd(path, why);
    else this.permissions.checkMayAlter(path, why);
    if (isPagePath(path) && bytes.length > maxPageBytes) throw tooLarge(path, bytes.length, maxPageBytes);
    const written = this.files.fileAt(path) ?? this.#addFile(path);
    if (!written.bytes) this.stagingThread.expect(++this.#filesWritten);
    written.bytes = bytes;
    written.note = undefined;
    this.indexing.outdate(path);
  }

  /** Puts a large file where there is none. */
  add(path: string, upload: Upload): void {
    this.permissions.checkMayAdd(path);
    this.#addFile(path).upload = upload;
    const action: Action = { do: 'add', path };
    this.actions.push(action);
    this.uploads.set(action, upload);
    this.indexing.outdate(path);
  }

  /** Moves a file or folder to a free path. It rewrites no link. */
  move(move: Move): void {
    const { from, to } = move;
    const file = this.files.fileAt(from);
    const carried = file ? [from] : this.#filesBelow(from);
    // An empty folder answers for itself.
    for (const path of carried.length > 0 ? carried : [from]) this.#checkMayMove(path, move);
    this.makeFolders(foldersAbove(to));
    const onDisk = this.files.onDisk(from);
    if (!file || onDisk !== null || file.upload) {
      const source = file?.upload?.file ?? (onDisk === null ? null : absoluteWithin(this.root, onDisk));
      // What is typed into a page after it was merged into another must not vanish into the trash.
      const guard = isInTrash(to) && file?.read ? { hash: hashOf(file.read.bytes) } : {};
      this.actions.push({ do: 'move', from, to, inode: (source !== null && lstatIfThere(source)?.ino) || 0, ...guard });
    }
    this.files.move(from, to);
    this.trashed.delete(from);
    if (isInTrash(to)) this.trashed.set(to, from);
    for (const warning of this.warnings) warning.path = pathAfterMove(warning.path, move);
    for (const path of carried) {
      this.vacated.add(path);
      this.indexing.outdate(path);
      this.indexing.outdate(pathAfterMove(path, move));
    }
  }

  /** Removes a small file. Only the history keeps its bytes. */
  remove(path: string): void {
    this.permissions.checkMayAlter(path);
    const file = this.files.fileAt(path);
    const bytes = file && this.#bytesOnDisk(file);
    if (bytes) this.actions.push({ do: 'remove', path, hash: hashOf(bytes) });
    this.files.remove(path);
    this.vacated.add(path);
    this.indexing.outdate(path);
  }

  /** Makes those that are missing. */
  makeFolders(folders: string[], modeOf?: (folder: string) => number | undefined): void {
    for (const path of folders.toSorted()) {
      const kind = this.files.kindAt(path);
      if (kind === 'folder') continue;
      if (kind) throw new LoreError('INVALID_PATH', `${path} is not a folder, so nothing can go inside it.`);
      this.actions.push({ do: 'makeFolder', path, mode: modeOf?.(path) });
      this.files.addFolder(path);
    }
  }

  removeFolderIfEmpty(path: string): void {
    if (this.files.kindAt(path) !== 'folder' || this.files.pathsBelow(path).length > 0) return;
    this.actions.push({ do: 'removeFolder', path });
    this.files.remove(path);
  }

  #addFile(path: string): DraftFile {
    absoluteWithin(this.root, path);
    this.makeFolders(foldersAbove(path));
    return this.files.addFile(path);
  }

  #bytesOnDisk(file: DraftFile, maxBytes: number = Infinity): Buffer | null {
    if (file.read || file.from === null) return file.read?.bytes ?? null;
    const found = readInVault(this.root, file.from, maxBytes);
    if (!found) throw goneError(file.from);
    if (!found.bytes) throw tooLarge(file.from, found.stats.size, maxBytes);
    file.read = { bytes: found.bytes, mtime: found.stats.mtimeMs };
    return found.bytes;
  }

  /** All that a folder carries but hidden files. The draft follows each from now on. */
  #filesBelow(folder: string): string[] {
    const isHidden = (path: string): boolean => path.slice(folder.length).split('/').some(isHiddenName);
    return this.files.pathsBelow(folder).filter((path) => !isHidden(path) && this.files.fileAt(path));
  }

  #checkMayMove(path: string, move: Move): void {
    const to = pathAfterMove(path, move);
    if (!isInTrash(path) && this.isLeftOut(path) && !this.isLeftOut(to)) {
      throw new LoreError(
        'INVALID_PATH',
        `${move.from} contains files that the setting ignore leaves out, and in ${move.to} it would not. Change the setting first.`,
      );
    }
    this.permissions.checkMayAlter(path);
    this.permissions.checkMayAdd(to);
  }
}
