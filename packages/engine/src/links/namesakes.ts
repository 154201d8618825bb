import { byLengthThenCodePoint } from '../base/order.js';
import type { Link } from '../types/page.js';
import { groupBy } from '../base/group-by.js';
import { fold, folderOf, followPath, isBelow, isPagePath, nameOf } from '../base/paths.js';
import type { AliasEntry, FileEntry } from './names.js';
import { slugNamedBy } from './slug.js';
import { symbolsClash } from './symbols.js';

/** Up to this many namesakes are looked through one by one. */
const MOST_SCANNED = 16;

/** As in Obsidian, a no-break space reads as a space. macOS puts one in the name of each screenshot. */
export function foldName(name: string): string {
  return fold(name).replace(/[\u00a0\u202f]/g, ' ');
}

/** The files that one rule matches. */
export class Matches {
  /** Shortest path first. */
  readonly files: FileEntry[];
  #firstBelow: Map<string, FileEntry> | undefined;
  #ofOneKind: Matches | undefined;

  constructor(
    readonly via: NonNullable<Link['via']>,
    files: FileEntry[],
  ) {
    this.files = files.length === 1 ? files : files.toSorted((a, b) => byLengthThenCodePoint(a.path, b.path));
  }

  /** Where both match, Obsidian takes `a.png` before `a.png.md`, and `Plan.md` before `Plan`. */
  get ofOneKind(): Matches {
    if (this.files.length === 1) return this;
    if (this.#ofOneKind) return this.#ofOneKind;
    const attachments = this.files.filter(({ path }) => !isPagePath(path));
    const pages = this.files.filter(({ path }) => isPagePath(path));
    const wantsAttachment = attachments.some(({ path }) => nameOf(path).includes('.'));
    const isMixed = attachments.length > 0 && pages.length > 0;
    return (this.#ofOneKind = isMixed ? new Matches(this.via, wantsAttachment ? attachments : pages) : this);
  }

  /** Whether another file is as near as the nearest, and has as long a path. Obsidian may then take either. */
  isTieAt(folder: string): boolean {
    const path = this.nearestTo(folder)?.path ?? '';
    const isNear = isBelow(path, folder);
    return this.files.some(
      (other) => other.path.length === path.length && other.path !== path && isBelow(other.path, folder) === isNear,
    );
  }

  /** The first file in or below a folder, else the first of all. */
  nearestTo(folder: string): FileEntry | null {
    const { files } = this;
    if (files.length <= MOST_SCANNED) return files.find(({ path }) => isBelow(path, folder)) ?? files[0] ?? null;
    if (!this.#firstBelow) {
      const firstBelow = (this.#firstBelow = new Map<string, FileEntry>());
      for (const file of this.files)
        for (let above = folderOf(file.path); !firstBelow.has(above); above = folderOf(above))
          firstBelow.set(above, file);
    }
    return this.#firstBelow.get(folder) ?? this.files[0] ?? null;
  }
}

function matchesOf(via: Matches['via'], files: FileEntry[]): Matches | null {
  return files.length === 0 ? null : new Matches(via, files);
}

/** What follows each `/`. */
function endingsOf(path: string): string[] {
  const endings: string[] = [];
  for (let at = path.indexOf('/'); at !== -1; at = path.indexOf('/', at + 1)) endings.push(path.slice(at + 1));
  return endings;
}

/** Finds items by any of their keys. There can be thousands, as of `index.md`; only then is a table worth its memory. */
class Lookup<Item> {
  readonly #table: Map<string, Item[]> | null;

  constructor(
    private readonly items: Item[],
    private readonly keysOf: (item: Item) => string[],
  ) {
    this.#table = items.length > MOST_SCANNED ? groupBy(items, keysOf) : null;
  }

  get(key: string): Item[] {
    return this.#table ? (this.#table.get(key) ?? []) : this.items.filter((item) => this.keysOf(item).includes(key));
  }

  asWrittenOrPage(name: string): Item[] {
    const key = foldName(name);
    return this.get(key).concat(this.get(`${key}.md`));
  }
}

const pathKeys = ({ path }: FileEntry): string[] => [foldName(path)];
const endingKeys = ({ path }: FileEntry): string[] => endingsOf(foldName(path));
const slugKeys = ({ slug }: FileEntry): string[] => (slug === null ? [] : [slug]);
const slugEndingKeys = ({ slug }: FileEntry): string[] => endingsOf(slug ?? '');
const aliasKeys = ({ alias }: AliasEntry): string[] => [fold(alias)];

/** The files with one name key. */
export class Namesakes {
  #byPath: Lookup<FileEntry> | undefined;
  #byEnding: Lookup<FileEntry> | undefined;
  #bySlug: Lookup<FileEntry> | undefined;
  #bySlugEnding: Lookup<FileEntry> | undefined;
  #byAlias: Lookup<AliasEntry> | undefined;
  #byTarget: Map<string, Matches | null> | undefined;

  constructor(
    private readonly files: FileEntry[],
    private readonly aliases: () => AliasEntry[],
  ) {}

  get knowsAliases(): boolean {
    return this.#byAlias !== undefined;
  }

  atPath(path: string | null): Matches | null {
    return path === null
      ? null
      : matchesOf('path', (this.#byPath ??= new Lookup(this.files, pathKeys)).asWrittenOrPage(path));
  }

  withSlug(slug: string): FileEntry[] {
    return (this.#bySlug ??= new Lookup(this.files, slugKeys)).get(slug);
  }

  /** The rules that do not depend on where the link stands: root path, name, slug, alias. */
  named(target: string): Matches | null {
    let matches = this.#byTarget?.get(target);
    if (matches === undefined) {
      matches =
        this.#onlyFile(target) ??
        this.atPath(followPath('', target)) ??
        this.#name(target) ??
        this.#slug(target) ??
        this.#alias(target);
      (this.#byTarget ??= new Map()).set(target, matches);
    }
    return matches;
  }

  /** The usual case, the path or bare name of the one file that has it, is told at a glance. */
  #onlyFile(target: string): Matches | null {
    const { files } = this;
    if (files.length !== 1) return null;
    const { path } = files[0] as FileEntry;
    const spelled = target.includes('/') ? path : nameOf(path);
    const isSpelled = spelled === target || spelled === `${target}.md`;
    return isSpelled ? new Matches(spelled === path ? 'path' : 'name', files) : null;
  }

  #name(target: string): Matches | null {
    return matchesOf('name', (this.#byEnding ??= new Lookup(this.files, endingKeys)).asWrittenOrPage(target));
  }

  #slug(target: string): Matches | null {
    const slug = this.files.length > 0 ? slugNamedBy(target) : null;
    if (slug === null) return null;
    const fits = ({ path }: FileEntry): boolean => !symbolsClash(target, path);
    return (
      matchesOf('slug', this.withSlug(slug).filter(fits)) ??
      matchesOf('slug', (this.#bySlugEnding ??= new Lookup(this.files, slugEndingKeys)).get(slug).filter(fits))
    );
  }

  #alias(target: string): Matches | null {
    const entries = (this.#byAlias ??= new Lookup(this.aliases(), aliasKeys)).get(fold(target));
    return matchesOf('alias', [...new Map(entries.map(({ id, path, slug }) => [id, { id, path, slug }])).values()]);
  }
}
