import { groupBy } from '../../base/group-by.js';
import { nameKey } from '../../links/slug.js';
import { AnchorChecker } from '../../check/anchor-checker.js';
import { anchorsDigest, anchorsOf, indexedText } from '../../store/check.js';
import type { Database } from '../../store/database.js';
import { idAt } from '../../store/files.js';
import { type LinkEnds, linksInto, linksNaming, linksOutOf } from '../../store/link-ends.js';
import { aliasesAt } from '../../store/search-pages.js';
import type { ChangeWarning } from '../../types/change.js';
import type { Draft } from '../draft/draft.js';
import { capturedHolders } from './holders.js';
import { type Losses, warnOfStranded } from './stranded.js';

/** A link, as a draft leaves it, that does not lead where it did. */
export interface Drift {
  link: LinkEnds;
  /**
   * `captured`: it reached no file, or only by a slug or alias, and now does by name. `loosened` is the opposite.
   * `redirected`: it reaches another file.
   */
  kind: 'broken' | 'redirected' | 'loosened' | 'captured' | 'lost-anchor';
  /** The file that it reached, at its path then. */
  was: string | null;
  /** Where that file is now; `null` if it is gone. */
  goal: string | null;
}

function anchorsAt(db: Database, path: string): { names: string[]; checker: () => AnchorChecker } | null {
  const id = idAt(db, path);
  const anchors = id === undefined ? null : anchorsOf(db, id);
  if (id === undefined || !anchors) return null;
  let checker: AnchorChecker | undefined;
  return {
    names: [...anchors.headings.map(({ level, text }) => `${level} ${text}`), ...anchors.blockIds],
    checker: () => (checker ??= new AnchorChecker(anchors, () => indexedText(db, id))),
  };
}

/** Compares the index before a draft with the draft's own, which must be up to date. It looks only where they can differ. */
class Comparison {
  readonly #before: Database;
  readonly #after: Database;
  readonly #pathNow = new Map<string, string | null>();
  readonly #pathThen = new Map<string, string | null>();
  readonly #written = new Set<string>();
  /** Name keys of the files and aliases that came or went. */
  readonly #keys = new Set<string>();
  /** The pages that lost a heading or block. */
  readonly #shrunk = new Set<string>();
  readonly #gone = new Set<string>();
  readonly #moved: [from: string, to: string][] = [];
  /** By the path of each page whose anchors changed: whether a link's anchor was there, and is no longer. */
  readonly #losesAnchor = new Map<string, (anchor: string, style: LinkEnds['style']) => boolean>();

  constructor(private readonly draft: Draft) {
    [this.#before, this.#after] = [draft.vault.index, draft.index];
    for (const path of draft.vacated) this.#keys.add(nameKey(path));
  }

  async takeInFiles(): Promise<void> {
    const { draft } = this;
    const inVault = (path: string | null): string | null => (path === null || draft.isLeftOut(path) ? null : path);
    for (const file of draft.files.all) {
      const [from, to] = [inVault(file.from), inVault(file.to)];
      if (from === to && !file.bytes) continue;
      if (from !== null) this.#pathNow.set(from, to ?? inVault(draft.successors.get(file)?.to ?? null));
      if (from !== null && to === null) this.#gone.add(from);
      if (to !== null) this.#pathThen.set(to, from);
      if (to !== null && file.bytes) this.#written.add(to);
      if (from !== null && to !== null && from !== to) this.#moved.push([from, to]);
      const [old, now] = [aliasesAt(this.#before, from), aliasesAt(this.#after, to)];
      if (from !== to || old.join('\n') !== now.join('\n'))
        for (const name of [...old, ...now, ...(to !== null && from !== to ? [to] : [])]) this.#keys.add(nameKey(name));
      if (to !== null && (file.bytes || from === null)) this.#compareAnchors(from ?? to, to);
      await draft.pause();
    }
  }

  losses(): Losses {
    return { files: this.#gone, anchors: new Map([...this.#losesAnchor].filter(([path]) => this.#shrunk.has(path))) };
  }

  drifts(): Drift[] {
    const keys = [...this.#keys];
    const identify = (source: string | null, { style, target }: LinkEnds): string => `${source}\0${style}\0${target}`;
    const concerned = (db: Database, side: 0 | 1): LinkEnds[] => [
      ...linksNaming(db, keys),
      ...linksOutOf(
        db,
        this.#moved.map((move) => move[side]),
      ),
    ];
    const reached = new Map(concerned(this.#before, 0).map((link) => [identify(link.source, link), link]));
    const lostKeys = new Set([...this.draft.trashed.values()].map(nameKey));
    const links = [...concerned(this.#after, 1), ...linksInto(this.#after, [...this.#losesAnchor.keys()])];
    const unique = new Map(links.map((link) => [`${link.source}\0${link.position}`, link]));
    return [...unique.values()].flatMap((link): Drift[] => {
      const source = this.#pathThen.has(link.source) ? (this.#pathThen.get(link.source) ?? null) : link.source;
      const old = reached.get(identify(source, link));
      const was = old?.file;
      const goal = !was ? null : this.#pathNow.has(was) ? (this.#pathNow.get(was) ?? null) : was;
      const kind = this.#kindOf(link, old, goal, lostKeys);
      return kind ? [{ link, kind, was: was ?? null, goal }] : [];
    });
  }

  /** There is no `old` for a link that is new, or was rewritten. */
  #kindOf(link: LinkEnds, old: LinkEnds | undefined, goal: string | null, lostKeys: Set<string>): Drift['kind'] | null {
    const { file, anchor, style, source, target } = link;
    const was = old?.file;
    if (file === null) return was || (was === undefined && lostKeys.has(nameKey(target))) ? 'broken' : null;
    if (was === null) return 'captured';
    // In a rewritten file, the same words may be another link by now, as when two pages swap names.
    const isTakenByNewFile = goal === was && this.#pathThen.get(file) === null;
    const isSameLink = !this.#written.has(source) || goal === null || isTakenByNewFile;
    if (was && file !== goal && (file !== was || goal !== null) && isSameLink) return 'redirected';
    if (anchor && this.#losesAnchor.get(file)?.(anchor, style)) return 'lost-anchor';
    return !old || old.loose === link.loose || !isSameLink ? null : link.loose ? 'loosened' : 'captured';
  }

  #compareAnchors(from: string, to: string): void {
    if (anchorsDigest(this.#before, from) === anchorsDigest(this.#after, to)) return;
    const [old, now] = [anchorsAt(this.#before, from), anchorsAt(this.#after, to)];
    if (!old || !now || old.names.join('\n') === now.names.join('\n')) return;
    const kept = new Set(now.names);
    if (old.names.some((name) => !kept.has(name))) this.#shrunk.add(to);
    this.#losesAnchor.set(to, (anchor, style) => !now.checker().has(anchor, style) && old.checker().has(anchor, style));
  }
}

async function compare(draft: Draft): Promise<Comparison> {
  await draft.updateIndex();
  const comparison = new Comparison(draft);
  await comparison.takeInFiles();
  return comparison;
}

export async function driftedLinks(draft: Draft): Promise<Drift[]> {
  return (await compare(draft)).drifts();
}

/** Adds to a finished draft a warning for each reference that it breaks. Gives the files whose references an undo must leave alone. */
export async function reviewLinks(draft: Draft): Promise<string[]> {
  const comparison = await compare(draft);
  const drifts = comparison.drifts();
  await warnOfStranded(draft, comparison.losses());
  const earlier = groupBy(draft.warnings, ({ path, line }) => `${path}:${line}`);
  const isTold = ({ link: { source, line, target } }: Drift): boolean =>
    earlier.get(`${source}:${line}`)?.some(({ message }) => message.includes(JSON.stringify(target))) ?? false;
  for (const warning of drifts.filter((drift) => !isTold(drift)).flatMap(warningsAbout)) draft.warnings.push(warning);
  return [...new Set([...drifts.map(({ link }) => link.source), ...capturedHolders(draft)])];
}

export function warningsAbout({ link, kind, was, goal }: Drift): ChangeWarning[] {
  const { source, line, target, anchor, file } = link;
  const lead = `The link to ${JSON.stringify(kind === 'lost-anchor' ? `${target}#${anchor}` : target)}`;
  const effect = {
    captured: null,
    broken: was === null ? 'is broken: its file is deleted' : `is broken: it no longer reaches ${was}`,
    loosened: `is broken in Obsidian: it reaches ${file} only by a similar name or an alias`,
    redirected: `now reaches ${file} instead of ${goal ?? was}`,
    'lost-anchor': `is broken: ${file} no longer has that ${anchor?.startsWith('^') ? 'block' : 'heading'}`,
  }[kind];
  return effect === null ? [] : [{ path: source, line, message: `${lead} ${effect}.` }];
}
