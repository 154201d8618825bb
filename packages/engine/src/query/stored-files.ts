import { byCodePoint } from '../base/order.js';
import { fold } from '../base/paths.js';
import type { Database } from '../store/database.js';
import { revisionOf, touchedSince } from '../store/meta.js';
import { filesWithProperties, fileWithProperties } from '../store/properties.js';
import type { Frontmatter } from '../types/page.js';

/** A file's row in the index. Its JSON is parsed when first asked for. */
export class StoredFile {
  #frontmatter: Frontmatter | string | null;
  #withInline: Frontmatter | string | null;

  constructor(
    readonly id: number,
    readonly path: string,
    frontmatter: string | null,
    inline: string | null,
  ) {
    this.#frontmatter = frontmatter;
    this.#withInline = inline;
  }

  get isPage(): boolean {
    return this.#frontmatter !== null;
  }

  get frontmatter(): Frontmatter {
    if (typeof this.#frontmatter === 'string') this.#frontmatter = JSON.parse(this.#frontmatter) as Frontmatter;
    return this.#frontmatter ?? {};
  }

  /** The frontmatter, and the inline fields that it lacks. */
  get withInline(): Frontmatter {
    if (typeof this.#withInline !== 'string') return this.#withInline ?? this.frontmatter;
    const taken = new Set(Object.keys(this.frontmatter).map(fold));
    const inline = Object.entries(JSON.parse(this.#withInline) as Frontmatter).filter(([key]) => !taken.has(fold(key)));
    return (this.#withInline = { ...this.frontmatter, ...Object.fromEntries(inline) });
  }
}

/** The rows of one read are freed young, which costs the garbage collector far less. */
const FILES_PER_READ = 1000;

const kept = new WeakMap<Database, { revision: number; files: StoredFile[] }>();

function readAll(db: Database): StoredFile[] {
  const files: StoredFile[] = [];
  for (;;) {
    const rows = filesWithProperties(db, files.at(-1)?.path ?? '', FILES_PER_READ);
    for (const row of rows) files.push(new StoredFile(row[0], row[1], row[2], row[3]));
    if (rows.length < FILES_PER_READ) return files;
  }
}

function readAgain(db: Database, files: StoredFile[], path: string): void {
  let at = 0;
  for (let end = files.length; at < end;) {
    const middle = (at + end) >> 1;
    if (byCodePoint(files[middle]!.path, path) < 0) at = middle + 1;
    else end = middle;
  }
  const row = fileWithProperties(db, path);
  files.splice(at, files[at]?.path === path ? 1 : 0, ...(row ? [new StoredFile(...row)] : []));
}

/**
 * Every file, by path. The list is kept, since paging and rendering ask again and again, and only the files that have
 * changed are read again. The caller holds a snapshot.
 */
export function storedFiles(db: Database): readonly StoredFile[] {
  const known = kept.get(db);
  const touched = known && touchedSince(db, known.revision);
  const files = known && touched ? known.files : readAll(db);
  for (const path of touched ?? []) readAgain(db, files, path);
  kept.set(db, { revision: revisionOf(db), files });
  return files;
}
