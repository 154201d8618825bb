import { inFile } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { isPagePath } from '../../base/paths.js';
import { applySplices, Source, type Splice } from '../../markdown/edit/source.js';
import type { NoteLink, Span } from '../../markdown/note.js';
import { findMatches, replacementOf } from '../../markdown/refactor/find-matches.js';
import { offsetAfter, safeSplices } from '../../markdown/refactor/replace-in-note.js';
import { fileOf } from '../../references/file-of.js';
import { referencesIn } from '../../references/read.js';
import { RegexGuard } from '../../search/query/regex-guard.js';
import { indexedText } from '../../store/check.js';
import { allPages } from '../../store/page-texts.js';
import type { Step } from '../../types/steps.js';
import type { Plan } from '../commit.js';
import type { Draft } from '../draft/draft.js';
import { followHeadings, linkKey, type PlaceOf, type Places } from '../links/page-links.js';
import { changeText, pagesMatching, warnOfUnreadPages } from './pages.js';
import { headingsWithin } from './rename-heading.js';

const ONLY_SPARED =
  "Nothing was replaced. The text is only in link targets, URLs, property names, a plugin's data or keywords such as a callout's type, which are left alone.";

/** Where a page's headings are after the splices; `null` when they are all the same. */
function changedHeadings(path: string, before: Source, after: Source, splices: Splice[]): PlaceOf | null {
  const [old, now] = [before.note.headings, after.note.headings];
  if (old.length === now.length)
    return old.every(({ text }, i) => text === now[i]?.text) ? null : headingsWithin(path, [old, now]);
  const indexAt = new Map(now.map(({ start }, index) => [start, index]));
  return headingsWithin(path, [old, now], (index) => indexAt.get(offsetAfter(splices, old[index]?.start ?? -1)));
}

/** Where a page names files: in links and queries, and an attachment in a property such as `cover: pear.jpg`. */
function namesOfFiles(draft: Draft, path: string, text: string): Span[] {
  const isAttachment = (file: string | null): boolean => file !== null && !isPagePath(file);
  return referencesIn(path, text)
    .references.filter(
      (reference) => reference.role !== 'guess' || isAttachment(fileOf(draft.resolver(), path, reference)),
    )
    .map(({ start, target }) => ({ start, end: start + target.length }));
}

/** Of each target that has fewer links after the splices, the links that are no longer in their place. */
function lostLinks(before: NoteLink[], after: NoteLink[], splices: Splice[]): NoteLink[] {
  const remaining = groupBy(after, linkKey);
  return [...groupBy(before, linkKey)].flatMap(([key, links]) => {
    const starts = new Set(remaining.get(key)?.map(({ targetSpan }) => targetSpan.start));
    if (starts.size >= links.length) return [];
    return links.filter(({ targetSpan }) => !starts.has(offsetAfter(splices, targetSpan.start)));
  });
}

/** Gives where the page's headings are now, if they changed, and else whether anything did. */
function replaceIn(draft: Draft, path: string, matchesIn: (text: string) => Splice[]): PlaceOf | boolean {
  const before = new Source(draft.read(path).text);
  const matches = matchesIn(before.text);
  const splices = safeSplices(before, matches, namesOfFiles(draft, path, before.text));
  const { frontmatterProblem, bodyStart, links } = before.note;
  if (frontmatterProblem && matches.some(({ start }) => start < bodyStart))
    draft.warn(path, frontmatterProblem.line, 'Its properties were left as they are, because they are not valid YAML.');
  if (splices.length === 0) return false;

  const after = new Source(applySplices(before.text, splices));
  for (const { target, start } of lostLinks(links, after.note.links, splices))
    draft.warn(path, after.lineAt(offsetAfter(splices, start)), `The link to "${target}" no longer reads as a link.`);
  changeText(draft, path, () => after.text);
  return changedHeadings(path, before, after, splices) ?? true;
}

export async function replaceText(
  draft: Draft,
  { find, text, regex = false, query }: Extract<Step, { op: 'replace' }>,
): Promise<Plan> {
  const replacement = replacementOf(find, text, regex);
  const guard = regex ? new RegexGuard() : null;
  const matchesIn = (page: string): Splice[] =>
    guard ? guard.run(page.length, () => findMatches(page, replacement)) : findMatches(page, replacement);
  const unread = warnOfUnreadPages(draft);
  const places: Places = new Map();
  const [changed, spared]: [string[], string[]] = [[], []];
  for (const { id, path } of query === undefined ? allPages(draft.index) : pagesMatching(draft, query)) {
    await draft.pause();
    if (unread.has(path) || inFile(path, () => matchesIn(indexedText(draft.index, id))).length === 0) continue;
    const outcome = inFile(path, () => replaceIn(draft, path, matchesIn));
    (outcome ? changed : spared).push(path);
    if (typeof outcome === 'function') places.set(path, outcome);
  }
  await followHeadings(draft, places);
  if (changed.length === 0 && spared[0] !== undefined) draft.warn(spared[0], null, ONLY_SPARED);
  return { operation: 'replace', summary: `Replace ${JSON.stringify(find)} with ${JSON.stringify(text)}` };
}
