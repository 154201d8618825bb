import { codeOf } from '../../base/errors.js';
import { foldersAbove, isHiddenName, isPagePath } from '../../base/paths.js';
import { isInTrash } from '../../files/safe-path.js';
import { SETTINGS_PATH } from '../../files/settings.js';
import { type Content, discard, receive, SMALL_FILE_BYTES } from '../../files/upload.js';
import { existingFolderAbove } from '../../write/disk/writes.js';
import type { Draft } from '../../write/draft/draft.js';
import { fitsThisSystem, isLoresOwn } from '../../write/pullable.js';
import { moveToTrash } from '../../write/trash.js';
import { type Blobs, isBlob, matchingOnDisk } from '../repository/blobs.js';
import { nestedRepositories } from '../repository/place.js';
import type { HoldReason, TreeChange, TreeFile } from '../repository/record.js';
import type { Repository } from '../repository/repository.js';
import { SUBMODULE, SYMLINK, type Tree } from '../repository/trees.js';

/** Once a pull has this much in memory, new attachments of any size wait on disk. */
const MEMORY_BYTES = 64 * 1024 * 1024;

/** Makes a merge's changes in a draft. It replaces or deletes only a file whose content git has. */
export class Checkout {
  /** The files that are not written. */
  readonly held = new Map<string, HoldReason>();
  /** Where the disk is not as git has it: just saved, ignored, or held back before. */
  readonly surprises: string[] = [];
  readonly #contents: Content[] = [];
  readonly #nestedAbove: (path: string) => string | undefined;

  constructor(
    private readonly draft: Draft,
    private readonly repository: Repository,
    private readonly blobs: Blobs,
    private readonly signal: AbortSignal,
  ) {
    this.#nestedAbove = nestedRepositories(repository.root);
  }

  /** `tree` is the result of the changes. */
  async run(changes: TreeChange[], tree: Tree): Promise<void> {
    const sources = changes.flatMap(({ from }) => (from && !this.#ruleAgainst(from) ? from : []));
    const intact = await this.#onDisk(sources);
    for (const source of sources) if (!intact.has(source)) this.surprises.push(source.path);
    const targets = new Set(changes.flatMap(({ to }) => to ?? []));
    for (const target of targets) {
      const rule = this.#ruleAgainst(target);
      if (rule) this.held.set(target.path, rule);
      if (rule) targets.delete(target);
    }

    const known = changes.flatMap(({ from, to }) => (from && intact.has(from) ? { from, to } : []));
    const placed = new Map<TreeFile, TreeFile>();
    for (const { from, to } of known) if (!to || !targets.has(to)) this.#delete(from);
    for (const { from, to } of known) {
      if (to && targets.has(to) && this.#carry(from, to)) placed.set(to, from);
      await this.draft.pause();
    }
    this.#removeEmptyFolders(known, tree);

    const blocked = [...targets].filter((target) => !placed.has(target) && !this.#isFree(target));
    const alreadyThere = await this.#onDisk(blocked.filter((target) => this.#isUntouched(target)));
    for (const target of blocked) {
      targets.delete(target);
      if (alreadyThere.has(target)) continue;
      this.held.set(target.path, 'in-the-way');
      this.surprises.push(target.path);
    }
    await this.#write(
      [...targets].filter((target) => placed.get(target)?.oid !== target.oid),
      placed,
    );
  }

  /** Removes the temporary files. */
  discard(): void {
    for (const content of this.#contents) discard(content);
  }

  #ruleAgainst({ path, mode }: TreeFile): HoldReason | null {
    if (isLoresOwn(path)) return 'own';
    if (mode === SYMLINK || mode === SUBMODULE) return mode === SYMLINK ? 'symlink' : 'submodule';
    if (!fitsThisSystem(this.repository.inVault(path))) return 'name';
    return this.#nestedAbove(path) === undefined ? null : 'nested';
  }

  /** Up to this size a file is kept in memory and in the history. A larger one is only ever moved. */
  #smallBytes(path: string): number {
    const isText = isPagePath(path) || path.split('/').some(isHiddenName);
    return isText
      ? Math.max(this.draft.settings.maxPageBytes, isPagePath(path) ? 0 : SMALL_FILE_BYTES)
      : SMALL_FILE_BYTES;
  }

  #isSmall(path: string): boolean {
    return (this.draft.files.sizeAt(path) ?? 0) <= this.#smallBytes(path);
  }

  /** Nothing but real folders lies above it. */
  #isReachable(path: string): boolean {
    return foldersAbove(path).every((folder) => (this.draft.files.kindAt(folder) ?? 'folder') === 'folder');
  }

  #isFree(file: TreeFile): boolean {
    const path = this.repository.inVault(file.path);
    return this.#isReachable(path) && !this.draft.files.kindAt(path);
  }

  #isUntouched(file: TreeFile): boolean {
    const path = this.repository.inVault(file.path);
    return this.draft.files.onDisk(path) === path;
  }

  /** The draft reads each file first, so the write path notices any save after this check. */
  async #onDisk(files: TreeFile[]): Promise<Set<TreeFile>> {
    const { draft } = this;
    const [same, unsure]: [TreeFile[], TreeFile[]] = [[], []];
    for (const file of files) {
      const path = this.repository.inVault(file.path);
      if (!this.#isReachable(path) || draft.files.kindAt(path) !== 'file') continue;
      try {
        const bytes = this.#isSmall(path) ? draft.bytesAt(path) : null;
        (bytes && isBlob(bytes, file) ? same : unsure).push(file);
      } catch (error) {
        if (!['EACCES', 'NOT_FOUND'].includes(codeOf(error))) throw error;
      }
      await draft.pause();
    }
    return new Set([...same, ...(await matchingOnDisk(this.repository, unsure))]);
  }

  #delete(file: TreeFile): void {
    const path = this.repository.inVault(file.path);
    if (path.split('/').some(isHiddenName) && this.#isSmall(path)) this.draft.remove(path);
    else moveToTrash(this.draft, path);
  }

  /** Brings a file to its new path, or else deletes it. */
  #carry(source: TreeFile, target: TreeFile): boolean {
    const { draft } = this;
    const [from, to] = [this.repository.inVault(source.path), this.repository.inVault(target.path)];
    if (from === to) return true;
    const isFree = this.#isFree(target) || draft.files.spellingOf(to) === from;
    const mayMove =
      isFree && to !== SETTINGS_PATH && (isInTrash(from) || draft.isLeftOut(to) || !draft.isLeftOut(from));
    if (mayMove) draft.move({ from, to });
    else this.#delete(source);
    return mayMove;
  }

  #removeEmptyFolders(changes: { from: TreeFile; to: TreeFile | null }[], tree: Tree): void {
    const left = new Set(changes.flatMap(({ from, to }) => (from.path === to?.path ? [] : foldersAbove(from.path))));
    for (const path of left.size === 0 ? [] : tree.keys()) for (const folder of foldersAbove(path)) left.delete(folder);
    for (const folder of [...left].sort().reverse()) this.draft.removeFolderIfEmpty(this.repository.inVault(folder));
  }

  /** `placed` has the file that each target replaces. */
  async #write(targets: TreeFile[], placed: Map<TreeFile, TreeFile>): Promise<void> {
    const { draft, signal } = this;
    let inMemory = 0;
    for await (const [target, source] of this.blobs.contents(targets, SMALL_FILE_BYTES)) {
      const path = this.repository.inVault(target.path);
      const old = placed.get(target);
      const isSpared = !old && inMemory > MEMORY_BYTES && !isPagePath(path) && !draft.isLeftOut(path);
      const memoryBytes = isSpared ? 0 : this.#smallBytes(path);
      const content =
        Buffer.isBuffer(source) && source.length <= memoryBytes
          ? source
          : await receive(draft.vault, source, { home: existingFolderAbove(draft.root, path), memoryBytes, signal });
      this.#contents.push(content);
      if (old && ('file' in content || !this.#isSmall(path))) moveToTrash(draft, path);
      if ('file' in content) draft.add(path, content);
      else draft.write(path, old ? withLineEndsOf(draft.bytesAt(path), old, content) : content);
      if (!('file' in content)) inMemory += content.length;
      await draft.pause();
    }
  }
}

/** Where git stores with LF a file that has CRLF on disk, its new text gets CRLF too. */
function withLineEndsOf(onDisk: Buffer | null, stored: TreeFile, bytes: Buffer): Buffer {
  if (!onDisk?.includes('\r\n') || bytes.includes('\r') || bytes.includes(0)) return bytes;
  const replaced = (text: Buffer, from: string, to: string): Buffer =>
    Buffer.from(text.toString('latin1').replaceAll(from, to), 'latin1');
  return isBlob(replaced(onDisk, '\r\n', '\n'), stored) ? replaced(bytes, '\n', '\r\n') : bytes;
}
