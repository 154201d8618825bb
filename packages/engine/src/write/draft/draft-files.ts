import { join } from 'node:path';
import { folderOf, foldersAbove, isBelow, joinPath, nameOf, pathAfterMove } from '../../base/paths.js';
import { namesIn } from '../../files/folder-names.js';
import { lstatIfThere } from '../../files/safe-path.js';
import type { Upload } from '../../files/upload.js';
import type { FileKind, VaultFiles } from '../../files/vault-files.js';
import { nameKey } from '../../links/slug.js';
import type { Note } from '../../markdown/note.js';

/** A file that a draft has read or changed. */
export interface DraftFile {
  /** Where it is on disk; `null` for a new file. */
  readonly from: string | null;
  /** Where the draft has it; `null` once it is removed. */
  to: string | null;
  /** Its bytes on disk, once they have been read. */
  read?: { bytes: Buffer; mtime: number };
  /** Its new bytes. */
  bytes?: Buffer;
  /** `parsePage` of those, where it is known already. */
  note?: Note;
  /** What a large new file is made of. */
  upload?: Upload;
}

type Node = { kind: 'gone' } | { kind: 'folder'; onDisk: string | null } | { kind: 'file'; file: DraftFile };

/** The vault's names as a draft leaves them: a few nodes laid over the disk. It checks nothing. */
export class DraftFiles implements VaultFiles {
  /** In the order in which they were met. */
  readonly all: DraftFile[] = [];
  readonly #nodes = new Map<string, Node>();
  /** The names that the draft has put in a folder, by the folder and their name key. */
  readonly #arrivals = new Map<string, Set<string>>();

  constructor(
    private readonly root: string,
    private readonly disk: VaultFiles,
  ) {}

  /** Where on disk the thing at a path would be; `null` if the draft made it, or has left nothing there. */
  onDisk(path: string): string | null {
    for (const part of this.#nodes.size === 0 ? [] : [path, ...foldersAbove(path)]) {
      const node = this.#nodes.get(part);
      if (node?.kind === 'folder') return node.onDisk && node.onDisk + path.slice(part.length);
      if (node) return node.kind === 'file' && part === path ? node.file.from : null;
    }
    return path;
  }

  kindAt(path: string): FileKind | undefined {
    const node = this.#nodes.get(path);
    if (node) return node.kind === 'gone' ? undefined : node.kind;
    const onDisk = this.onDisk(path);
    return onDisk === null ? undefined : this.disk.kindAt(onDisk);
  }

  sizeAt(path: string): number | null {
    const file = this.fileAt(path);
    const known = file?.bytes ?? file?.read?.bytes;
    if (!file || known || file.from === null) return known?.length ?? file?.upload?.size ?? null;
    return lstatIfThere(join(this.root, file.from))?.size ?? null;
  }

  spellingOf(path: string): string | null {
    if (this.#nodes.has(path)) return this.kindAt(path) ? path : null;
    const onDisk = this.onDisk(path);
    const spelled = onDisk === null ? null : this.disk.spellingOf(onDisk);
    if (spelled === null || spelled === onDisk) return spelled && path;
    const inDraft = onDisk === path ? spelled : joinPath(folderOf(path), nameOf(spelled));
    return this.kindAt(inDraft) ? inDraft : null;
  }

  namesLike(folder: string, name: string): string[] {
    const onDisk = this.onDisk(folder);
    const arrived = this.#arrivals.get(joinPath(folder, nameKey(name))) ?? [];
    return [...new Set([...(onDisk === null ? [] : this.disk.namesLike(onDisk, name)), ...arrived])];
  }

  /** Every path in or below a folder, parents first, hidden ones too. */
  pathsBelow(folder: string): string[] {
    const paths = new Set([...this.#nodes.keys()].filter((path) => isBelow(path, folder)));
    const folders = new Set([folder, ...[...paths].filter((path) => this.kindAt(path) === 'folder')]);
    for (const parent of folders) {
      const onDisk = this.kindAt(parent) === 'folder' ? this.onDisk(parent) : null;
      for (const name of onDisk === null ? [] : namesIn(join(this.root, onDisk))) {
        const path = joinPath(parent, name);
        paths.add(path);
        if (this.kindAt(path) === 'folder') folders.add(path);
      }
    }
    return [...paths].filter((path) => this.kindAt(path)).sort();
  }

  /** The file at a path, which the draft follows from now on; `null` when none is there. */
  fileAt(path: string): DraftFile | null {
    const node = this.#nodes.get(path);
    if (node) return node.kind === 'file' ? node.file : null;
    return this.kindAt(path) === 'file' ? this.#follow({ from: this.onDisk(path), to: path }, path) : null;
  }

  addFile(path: string): DraftFile {
    this.#arrive(path);
    return this.#follow({ from: null, to: path }, path);
  }

  addFolder(path: string): void {
    this.#clearBelow(path);
    this.#arrive(path);
    this.#nodes.set(path, { kind: 'folder', onDisk: null });
  }

  remove(path: string): void {
    const node = this.#nodes.get(path);
    if (node?.kind === 'file') node.file.to = null;
    else this.#clearBelow(path);
    this.#nodes.set(path, { kind: 'gone' });
  }

  move(from: string, to: string): void {
    const file = this.fileAt(from);
    const top: Node = file ? { kind: 'file', file } : { kind: 'folder', onDisk: this.onDisk(from) };
    const moving: [string, Node][] = [[from, top], ...(file ? [] : this.#clearBelow(from))];
    this.#nodes.set(from, { kind: 'gone' });
    for (const [old, node] of moving) {
      const path = pathAfterMove(old, { from, to });
      this.#nodes.set(path, node);
      if (node.kind !== 'gone') this.#arrive(path);
      if (node.kind === 'file') node.file.to = path;
    }
  }

  #follow(file: DraftFile, path: string): DraftFile {
    this.#nodes.set(path, { kind: 'file', file });
    this.all.push(file);
    return file;
  }

  #arrive(path: string): void {
    const key = joinPath(folderOf(path), nameKey(path));
    this.#arrivals.set(key, (this.#arrivals.get(key) ?? new Set<string>()).add(nameOf(path)));
  }

  /** Takes out the nodes below a folder, and gives them. */
  #clearBelow(folder: string): [string, Node][] {
    const below = [...this.#nodes].filter(([path]) => isBelow(path, folder));
    for (const [path] of below) this.#nodes.delete(path);
    return below;
  }
}
