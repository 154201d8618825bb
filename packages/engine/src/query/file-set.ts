import { join } from 'node:path';
import { folderOf } from '../base/paths.js';
import { lstatIfThere } from '../files/safe-path.js';
import type { Resolver } from '../links/resolver.js';
import { parseNote } from '../markdown/parse-note.js';
import * as store from '../store/properties.js';
import type { Frontmatter, JsonValue } from '../types/page.js';
import type { VaultView } from '../vault/view.js';
import { StoredFile, storedFiles } from './stored-files.js';
import { foldName, tagKey } from './values/compare.js';
import { parseDate } from './values/dates.js';
import { isUrl, readLink, wholeLink, wikiText, type WrittenLink } from './values/links.js';
import { FileValue, LinkValue, Tag, type Value } from './values/value.js';

const MOST_REMEMBERED = 50_000;
const LONGEST_REMEMBERED = 500;

/** Looks a result up, or works it out. An expression can make any number of keys, so only so many are kept. */
function remembered<Result>(known: Map<string, Result>, key: string, work: (key: string) => Result): Result {
  let result = known.get(key);
  if (result !== undefined) return result;
  result = work(key);
  if (known.size < MOST_REMEMBERED && key.length < LONGEST_REMEMBERED) known.set(key, result);
  return result;
}

/** A vault's files as one query sees them, in one snapshot. Whatever no expression asks for is never read. */
export class FileSet {
  /** By path. */
  readonly stored: readonly StoredFile[];
  readonly #tagged = new Map<string, Set<number>>();
  readonly #resolved = new Map<string, FileValue | null>();
  readonly #looseKeys = new Map<string, string>();
  readonly #links = new Map<string, ReturnType<typeof readLink>>();
  /** The files that links have reached, which many rows may share. */
  readonly #reached = new Map<number, IndexedFile>();
  #byId: Map<number, StoredFile> | undefined;
  #stamps: Map<number, { size: number; mtime: number }> | undefined;
  #resolver: Resolver | undefined;

  constructor(
    readonly vault: VaultView,
    readonly withInlineFields: boolean,
  ) {
    this.stored = storedFiles(vault.index);
  }

  /** One at a time, so that a query need not keep them all. */
  *files(isWanted: (stored: StoredFile) => boolean = () => true): Generator<IndexedFile> {
    for (const stored of this.stored) if (isWanted(stored)) yield new IndexedFile(this, stored);
  }

  withId(id: number | null): IndexedFile | null {
    this.#byId ??= new Map(this.stored.map((stored) => [stored.id, stored]));
    const stored = id === null ? undefined : this.#byId.get(id);
    if (!stored) return null;
    if (!this.#reached.has(stored.id)) this.#reached.set(stored.id, new IndexedFile(this, stored));
    return this.#reached.get(stored.id) ?? null;
  }

  /** A path that the index lacks gives a file with nothing in it. */
  at(path: string = ''): IndexedFile {
    const found = path === '' ? undefined : this.stored.find((file) => file.path === path);
    return new IndexedFile(this, found ?? new StoredFile(-1, path, null, null));
  }

  tagged(tag: string): Set<number> {
    return remembered(this.#tagged, tag, () => new Set(store.filesTagged(this.vault.index, tagKey(tag))));
  }

  stampOf(id: number): { size: number; mtime: number } | undefined {
    this.#stamps ??= new Map(store.fileStamps(this.vault.index).map(([one, size, mtime]) => [one, { size, mtime }]));
    return this.#stamps.get(id);
  }

  looseKey(name: string): string {
    return remembered(this.#looseKeys, name, foldName);
  }

  readLink(text: string): ReturnType<typeof readLink> {
    return remembered(this.#links, text, readLink);
  }

  resolve(source: IndexedFile, link: WrittenLink): FileValue | null {
    if (link.target === '') return source;
    if (link.target.length > 4096 || isUrl(link.target)) return null;
    return remembered(this.#resolved, `${link.style}\0${folderOf(source.path)}\0${link.target}`, () => {
      this.#resolver ??= this.vault.resolver();
      const { file } = this.#resolver.resolve({ id: source.id, path: source.path, slug: null }, link);
      return this.withId(file?.id ?? null);
    });
  }
}

export class IndexedFile extends FileValue {
  /** What has been looked up so far. Most files never need it. */
  #found: { links?: LinkValue[]; embeds?: LinkValue[]; backlinks?: FileValue[]; tags?: Tag[] } | undefined;

  constructor(
    private readonly set: FileSet,
    readonly stored: StoredFile,
  ) {
    super();
  }

  get id(): number {
    return this.stored.id;
  }

  get path(): string {
    return this.stored.path;
  }

  get exists(): boolean {
    return this.id >= 0;
  }

  get data(): Frontmatter {
    return this.set.withInlineFields ? this.stored.withInline : this.stored.frontmatter;
  }

  /** The exact name goes first, then one that differs in case. */
  property(name: string): Value | undefined {
    const { data, set } = this;
    if (Object.hasOwn(data, name)) return this.#typed(name, data[name] ?? null);
    for (const key in data)
      if (key.length === name.length && set.looseKey(key) === set.looseKey(name))
        return this.#typed(key, data[key] ?? null);
    return undefined;
  }

  get properties(): Map<string, Value> {
    return new Map(Object.entries(this.data).map(([key, json]) => [key, this.#typed(key, json)]));
  }

  #typed(key: string, json: JsonValue): Value {
    if (!Array.isArray(json) || key.toLowerCase() !== 'tags') return this.#value(json);
    return json.map((item) => (typeof item === 'string' && !item.includes('[') ? new Tag(item) : this.#value(item)));
  }

  #value(json: JsonValue): Value {
    if (typeof json === 'string') {
      const link = wholeLink(json);
      return link ? this.#link(json, link) : (parseDate(json) ?? json);
    }
    if (json === null || typeof json !== 'object') return json;
    if (!Array.isArray(json)) return new Map(Object.entries(json).map(([key, item]) => [key, this.#value(item)]));
    return this.#unquotedLink(json) ?? json.map((item) => this.#value(item));
  }

  /** To YAML, `up: [[Pear]]` is a list in a list. The index knows whether it was written as a link. */
  #unquotedLink(list: JsonValue[]): LinkValue | null {
    const inner = list[0];
    if (list.length !== 1 || !Array.isArray(inner) || inner.some((item) => typeof item === 'object')) return null;
    const link = this.link(`[[${(inner as string[]).join(', ')}]]`);
    return this.links.some(({ parts }) => parts.target === link.parts.target) ? link : null;
  }

  #link(written: string, link: WrittenLink): LinkValue {
    return new LinkValue(written, link, () => this.set.resolve(this, link));
  }

  link(text: string): LinkValue {
    return this.#link(...this.set.readLink(text));
  }

  get tags(): Tag[] {
    return ((this.#found ??= {}).tags ??= store.tagsIn(this.set.vault.index, this.id).map((tag) => new Tag(tag)));
  }

  hasTag(tag: string): boolean {
    return this.set.tagged(tag).has(this.id);
  }

  /** The index also knows what canvases and bases refer to, which Obsidian does not count as their links. */
  get links(): LinkValue[] {
    if (!this.stored.isPage) return [];
    return ((this.#found ??= {}).links ??= store
      .linksIn(this.set.vault.index, this.id)
      .map(([target, anchor, file]) => {
        const parts = { target, anchor, label: null, embed: false };
        return new LinkValue(wikiText(parts), parts, () => this.set.withId(file));
      }));
  }

  get embeds(): LinkValue[] {
    if (this.#found?.embeds) return this.#found.embeds;
    const text = this.stored.isPage ? store.textWithEmbeds(this.set.vault.index, this.id) : undefined;
    const embeds = text === undefined ? [] : parseNote(text).links.filter(({ embed }) => embed);
    return ((this.#found ??= {}).embeds = embeds.map((link) => this.#link(wikiText(link), link)));
  }

  get backlinks(): FileValue[] {
    const { set } = this;
    return ((this.#found ??= {}).backlinks ??= store
      .pagesLinkingTo(set.vault.index, this.id)
      .flatMap((id) => set.withId(id) ?? []));
  }

  /** The index has no creation times, and no attachment's size or time, so the file system is asked for those. */
  stat(field: 'size' | 'mtime' | 'ctime'): number | null {
    const stamp = field === 'ctime' ? undefined : this.set.stampOf(this.id)?.[field];
    if (stamp !== undefined) return stamp;
    const stats = lstatIfThere(join(this.set.vault.root, this.path));
    if (!stats) return null;
    return field === 'size' ? stats.size : (field === 'ctime' && stats.birthtimeMs) || stats.mtimeMs;
  }
}
