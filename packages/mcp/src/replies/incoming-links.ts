import { type AppState, type Backlink, type Link, type Mention, vaultOps } from '@lore/engine';
import { unlessNotFound } from './errors.js';
import { lines, mentionLines, titled } from './format.js';
import { unresolvedLines } from './writes.js';

/** A page that links to another, with the targets by which it does. */
export interface Source extends Backlink {
  targets: Set<string>;
}

/** A page that cannot be read is no reason to fail a write to another. */
async function linksIn(state: AppState, path: string): Promise<Link[]> {
  return (await vaultOps.loadPage(state, path).catch(() => null))?.links ?? [];
}

/** The pages that link to one that is about to go. Only while it is there can their links to it be told from others. */
export async function sourcesOf(state: AppState, ref: string): Promise<Source[]> {
  const page = await unlessNotFound(vaultOps.loadPage(state, ref));
  const sources: Source[] = [];
  for (const source of page?.backlinks ?? []) {
    const toPage = (await linksIn(state, source.path)).filter(({ path }) => path === page?.path);
    sources.push({ ...source, targets: new Set(toPage.map(({ target }) => target)) });
  }
  return sources;
}

function only(source: Backlink, keeps: (mention: Mention) => boolean): Backlink {
  return { ...source, mentions: source.mentions.filter(keeps) };
}

/** Of the links that reached a page before it went, those that now lead nowhere and those that reach a namesake. */
export async function unresolvedAfterRemoval(state: AppState, sources: Source[]): Promise<string> {
  const broken: Backlink[] = [];
  const diverted: Backlink[] = [];
  for (const source of sources) {
    const links = (await linksIn(state, source.path)).filter(({ target }) => source.targets.has(target));
    const arrives = new Map<number, boolean>();
    for (const { line, path } of links) arrives.set(line, path !== null && arrives.get(line) !== false);
    broken.push(only(source, ({ line }) => !arrives.get(line)));
    diverted.push(only(source, ({ line }) => arrives.get(line) === true));
  }
  return lines(
    unresolvedLines(mentionLines(broken)),
    titled('Links that now reach another page of that name', mentionLines(diverted)),
  );
}

/** The links that reached a page before a write and do so no more, as when it has lost an alias. */
export function lostBacklinks(before: Backlink[], after: Backlink[]): string {
  const left = new Map<string, number>();
  const add = (path: string, { line }: Mention, amount: number): number => {
    const sum = (left.get(`${line} ${path}`) ?? 0) + amount;
    left.set(`${line} ${path}`, sum);
    return sum;
  };
  for (const { path, mentions } of after) for (const mention of mentions) add(path, mention, 1);
  const lost = before.map((source) => only(source, (mention) => add(source.path, mention, -1) < 0));
  return titled('Links in other pages that no longer reach this one', mentionLines(lost));
}
