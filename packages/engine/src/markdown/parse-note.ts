import { fold } from '../links/paths.js';
import { readFrontmatter, splitFrontmatter } from './frontmatter.js';
import { aliasesOf, tagsOf, titleOf } from './frontmatter-fields.js';
import { lineAt, lineStarts } from './lines.js';
import type { Note, NoteLink } from './note.js';
import { toBlock } from './scan/block-id.js';
import { scanBlocks } from './scan/blocks.js';
import { codeAt, onOneLine, withPlainLineEnds } from './scan/characters.js';
import type { Inline } from './scan/inline.js';
import { toMarkdownLink } from './scan/markdown-link.js';
import { plainText } from './scan/plain-text.js';
import { visitTextRuns } from './scan/text-runs.js';
import { toWikiLink } from './scan/wiki-link.js';
import { countWords } from './scan/word-count.js';

export { commentSpans, proseSpans } from './scan/spans.js';

const TASK = /^\[([^[\]\n])\](?=[ \t\n])([^\n]*)/u;

/** Reads a note's decoded text, in time linear in its length. Never throws. */
export function parseNote(original: string): Note {
  const fences = splitFrontmatter(original);
  const bodyStart = fences?.bodyStart ?? 0;
  const { data, links, problem } = readFrontmatter(original, fences?.span ?? null);
  const text = withPlainLineEnds(original);
  const blocks = scanBlocks(text, bodyStart);
  const starts = lineStarts(original.slice(0, bodyStart)).slice(0, -1).concat(blocks.lineStarts);
  const note: Note = {
    frontmatter: data,
    frontmatterSpan: fences?.span ?? null,
    frontmatterProblem: problem && { line: lineAt(starts, problem.offset), message: problem.message },
    bodyStart,
    title: titleOf(data),
    aliases: eachOnce(aliasesOf(data)),
    tags: tagsOf(data),
    headings: [],
    links,
    blocks: [],
    tasks: [],
    wordCount: countWords(text, bodyStart),
  };

  visitTextRuns(text, blocks, (source, parts, base, leaf) => {
    for (const part of parts) {
      if (part.kind === 'tag') note.tags.push(source.slice(part.start + 1, part.end));
      const link = toLink(source, part, base);
      if (link) links.push(link);
    }
    if (leaf.heading) {
      const { start, level, nested } = leaf.heading;
      // The CR of a CRLF was read as a trailing space.
      const end = leaf.heading.end - Number(codeAt(original, leaf.heading.end - 1) === 0x0d);
      const heading = { start, end, level, text: onOneLine(source), line: lineAt(starts, start), nested };
      note.headings.push(heading);
      if (level === 1) note.title ??= plainText(heading.text, blocks) || null;
    } else if (leaf.opensItem) {
      const [, mark, rest = ''] = TASK.exec(source) ?? [];
      if (mark) {
        const span = { start: base + 1, end: base + 1 + mark.length };
        note.tasks.push({ line: lineAt(starts, base), text: rest.trim(), done: mark.trim() !== '', mark: span });
      }
    }
    const block = base + source.length === leaf.end ? toBlock(source, base, leaf) : null;
    if (block) note.blocks.push({ ...block, line: lineAt(starts, block.start) });
  });
  for (const { source, definition, base } of blocks.definitions) {
    const link = toMarkdownLink(source, definition, base);
    if (link) links.push(link);
  }

  links.sort((a, b) => a.start - b.start);
  for (const link of links) link.line = lineAt(starts, link.targetSpan.start);
  note.tags = eachOnce(note.tags);
  return note;
}

function toLink(source: string, part: Inline, base: number): NoteLink | null {
  const { kind, start, end, label, destination } = part;
  if (kind === 'wiki') return toWikiLink(source, start, end, base);
  return label && destination && toMarkdownLink(source, { start, end, label, destination }, base);
}

/** Keeps the first spelling of each name. */
function eachOnce(names: string[]): string[] {
  if (names.length < 2) return names;
  const seen = new Set<string>();
  return names.filter((name) => seen.size < seen.add(fold(name)).size);
}
