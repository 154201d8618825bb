import { byLengthThenCodePoint } from '../order.js';
import type { Link } from '../types/page.js';
import { groupBy } from './group-by.js';
import { fold, folderOf, followPath } from './paths.js';
import type { AliasEntry, FileEntry } from './resolver.js';
import { slugNamedBy } from './slug.js';

/** The files that one rule matches. */
export class Matches {
  /** Shortest path first. */
  readonly files: FileEntry[];
  #firstBelow: Map<string, FileEntry> | undefined;

  constructor(
    readonly via: NonNullable<Link['via']>,
    files: FileEntry[],
  ) {
    this.files = files.toSorted((a, b) => byLengthThenCodePoint(a.path, b.path));
  }

  /** The first file in or below a folder, else the first of all. */
  nearestTo(folder: string): FileEntry | null {
    if (this.files.length > 1 && !this.#firstBelow) {
      const firstBelow = (this.#firstBelow = new Map<string, FileEntry>());
      for (const file of this.files)
        for (let above = folderOf(file.path); !firstBelow.has(above); above = folderOf(above))
          firstBelow.set(above, file);
    }
    return this.#firstBelow?.get(folder) ?? this.files[0] ?? null;
  }
}

function matchesOf(via: Matches['via'], files: FileEntry[] = []): Matches | null {
  return files.length === 0 ? null : new Matches(via, files);
}

/** What follows each `/`. */
function endingsOf(path: string): string[] {
  const endings: string[] = [];
  for (let at = path.indexOf('/'); at !== -1; at = path.indexOf('/', at + 1)) endings.push(path.slice(at + 1));
  return endings;
}

function asWrittenOrPage(table: Map<string, FileEntry[]>, name: string): FileEntry[] {
  const key = fold(name);
  return [...(table.get(key) ?? []), ...(table.get(`${key}.md`) ?? [])];
}

/** The files with one name key. There can be thousands, as of `index.md`, so each rule builds a table on first use. */
export class Namesakes {
  readonly #byPath: Map<string, FileEntry[]>;
  #byEnding: Map<string, FileEntry[]> | undefined;
  #bySlug: Map<string, FileEntry[]> | undefined;
  #bySlugEnding: Map<string, FileEntry[]> | undefined;
  #byAlias: Map<string, AliasEntry[]> | undefined;
  readonly #byTarget = new Map<string, Matches | null>();

  constructor(
    private readonly files: FileEntry[],
    private readonly aliases: () => AliasEntry[],
  ) {
    this.#byPath = groupBy(files, ({ path }) => fold(path));
  }

  atPath(path: string | null): Matches | null {
    return path === null ? null : matchesOf('path', asWrittenOrPage(this.#byPath, path));
  }

  withSlug(slug: string): FileEntry[] | undefined {
    return (this.#bySlug ??= groupBy(this.files, (file) => file.slug ?? [])).get(slug);
  }

  /** The rules that do not depend on where the link stands: root path, name, slug, alias. */
  named(target: string): Matches | null {
    let matches = this.#byTarget.get(target);
    if (matches === undefined) {
      matches = this.atPath(followPath('', target)) ?? this.#name(target) ?? this.#slug(target) ?? this.#alias(target);
      this.#byTarget.set(target, matches);
    }
    return matches;
  }

  #name(target: string): Matches | null {
    this.#byEnding ??= groupBy(this.files, ({ path }) => endingsOf(fold(path)));
    return matchesOf('name', asWrittenOrPage(this.#byEnding, target));
  }

  #slug(target: string): Matches | null {
    const slug = this.files.length > 0 ? slugNamedBy(target) : null;
    if (slug === null) return null;
    this.#bySlugEnding ??= groupBy(this.files, (file) => endingsOf(file.slug ?? ''));
    return matchesOf('slug', this.withSlug(slug) ?? this.#bySlugEnding.get(slug));
  }

  #alias(target: string): Matches | null {
    const entries = (this.#byAlias ??= groupBy(this.aliases(), ({ alias }) => fold(alias))).get(fold(target)) ?? [];
    return matchesOf('alias', [...new Map(entries.map(({ id, path, slug }) => [id, { id, path, slug }])).values()]);
  }
}
