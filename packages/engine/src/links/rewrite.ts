import type { NoteLink } from '../markdown/note.js';
import { parseNote } from '../markdown/parse-note.js';
import { spellTarget } from './spell-target.js';

export type Rewrite = { text: string; count: number } | { unsafe: NoteLink };

function isSameLink(a: NoteLink, b: NoteLink | undefined, target: string): boolean {
  return (
    b?.target === target && b.style === a.style && b.anchor === a.anchor && b.embed === a.embed && b.line === a.line
  );
}

/**
 * Gives links the targets that `retarget` names, and leaves every other character. The result is scanned again:
 * if any link would then read otherwise than meant, as when a `$` in a name opens math, nothing is given but that link.
 */
export function rewriteLinks(text: string, retarget: (link: NoteLink, position: number) => string | null): Rewrite {
  const { links } = parseNote(text.toWellFormed());
  const targets = links.map((link, i) => retarget(link, i) ?? link.target);
  const changed = links
    .map((link, i) => ({ link, target: targets[i] ?? '' }))
    .filter(({ link, target }) => target !== link.target);
  const [first] = changed;
  if (!first) return { text, count: 0 };

  let result = '';
  let copied = 0;
  // An image within a link's label comes after the link, but its target comes first.
  for (const { link, target } of changed.toSorted((a, b) => a.link.targetSpan.start - b.link.targetSpan.start)) {
    const { start, end } = link.targetSpan;
    result += text.slice(copied, start) + spellTarget(link, target, text.slice(start, end));
    copied = end;
  }
  result += text.slice(copied);

  const after = parseNote(result.toWellFormed()).links;
  const unsafe = links.find((link, i) => !isSameLink(link, after[i], targets[i] ?? ''));
  if (unsafe || after.length !== links.length) return { unsafe: unsafe ?? first.link };
  return { text: result, count: changed.length };
}

/** Makes in `current` the changes of target that turned `before` into `after`. */
export function replayRewrite(before: string, after: string, current: string): Rewrite {
  const identify = ({ style, target }: NoteLink): string => `${style} ${target}`;
  const rewritten = parseNote(after.toWellFormed()).links;
  const targets = new Map(
    parseNote(before.toWellFormed()).links.map((link, i) => [identify(link), rewritten[i]?.target]),
  );
  return rewriteLinks(current, (link) => targets.get(identify(link)) ?? null);
}
