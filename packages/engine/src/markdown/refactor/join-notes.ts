import { append } from '../edit/body.js';
import { definitionsOf, labelsUsedIn } from '../edit/definitions.js';
import { applySplices, normalized, Source, type Splice } from '../edit/source.js';
import { splitFrontmatter } from '../frontmatter.js';
import { scanBlocks } from '../scan/blocks.js';
import { normalizeLabel } from '../scan/link-syntax.js';
import { freeName, withPropertiesOf } from './join-properties.js';

/** A definition in a quote or callout. */
const QUOTED_DEFINITION = /(?<=^ {0,3}>[> \t]{0,40}\[)[^[\]\n]{1,999}(?=\]:)/gm;
/** A code span or wiki link to pass over, else `[label]` with what follows it. */
const LABEL = /(`+)[^`]{0,2000}?\1|\[\[[^\]\n]{0,1000}\]\]|\[([^[\]]{1,999})\](\[\]|[[(:])?/g;
const INDENTED = /^(?: {4}| {0,3}\t)/;
/** Markdown's way to keep indented code from continuing the list above it. */
const LIST_END = '<!-- -->\n\n';

function countCodeBlocks(text: string): number {
  return scanBlocks(text, splitFrontmatter(text)?.bodyStart ?? 0).verbatim.length;
}

/** `added` with other names for the footnotes and link references that `kept` has too. */
function withOwnLabels(added: Source, kept: Source): string {
  const labelsOf = (source: Source): string[] => [
    ...labelsUsedIn(source.text),
    ...definitionsOf(source).map(({ label }) => label),
  ];
  const theirs = new Set(labelsOf(kept));
  const taken = new Set([...theirs, ...labelsOf(added)]);
  const suffixes = new Map<string, string>();
  const defined = new Set([
    ...definitionsOf(added).map(({ label }) => label),
    ...(added.text.match(QUOTED_DEFINITION) ?? []).map(normalizeLabel),
  ]);
  for (const label of [...defined].filter((own) => theirs.has(own))) {
    const free = freeName(label, (name) => taken.has(name));
    taken.add(free);
    suffixes.set(label, free.slice(label.length));
  }
  if (suffixes.size === 0) return added.text;

  const splices: Splice[] = [];
  const pattern = new RegExp(LABEL);
  for (let match; (match = pattern.exec(added.text));) {
    const { 2: label, 3: next = '', index } = match;
    if (label === undefined) continue;
    const end = index + label.length + 1;
    if (next === '[') pattern.lastIndex--;
    const suffix = suffixes.get(normalizeLabel(label));
    const isFootnote = label.startsWith('^');
    const isCode =
      index < added.bodyStart || added.note.fences.some((fence) => fence.start <= index && index < fence.end);
    if (suffix === undefined || isCode || (!isFootnote && (next === '[' || next === '('))) continue;
    const isDefinition = next === ':' && /^[\s>]*$/.test(added.text.slice(added.lineStart(index), index));
    // In `[label]` and `[label][]`, the label is also the text that is shown.
    if (isFootnote || isDefinition || added.text[index - 1] === ']') splices.push({ start: end, end, text: suffix });
    else splices.push({ start: end + 1, end: end + (next === '[]' ? 3 : 1), text: `[${label}${suffix}]` });
  }
  return applySplices(added.text, splices);
}

/** One note's text added to another's, with its properties. `name` is that of the added note. */
export function joinNotes(keptText: string, addedText: string, name: string): string {
  const added = new Source(withOwnLabels(new Source(addedText), new Source(keptText)));
  const kept = new Source(withPropertiesOf(added, new Source(keptText), name));
  const { text, bodyStart } = kept;
  const body = normalized(added.text.slice(added.bodyStart)).replace(/^\s*\n/, '');
  // At the very start of a page, text between two rules would pass for frontmatter.
  const needsGap = text === '' ? splitFrontmatter(body) : text.slice(bodyStart).trim() !== '' && !/\n\r?\n$/.test(text);
  if (body.trim() === '') return text;
  const withBody = (lead: string): string =>
    applySplices(text, append(kept, (needsGap ? '\n' : '') + lead + body, undefined));
  const joined = withBody('');
  const losesCode = INDENTED.test(body) && countCodeBlocks(joined) < countCodeBlocks(text) + countCodeBlocks(body);
  return losesCode ? withBody(LIST_END) : joined;
}
