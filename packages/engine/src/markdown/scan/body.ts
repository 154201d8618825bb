import { lineAt, shortened } from '../lines.js';
import type { Note, NoteBlock, NoteLink } from '../note.js';
import { toBlock } from './block-id.js';
import { type Blocks, scanBlocks } from './blocks.js';
import { codeAt, CR, onOneLine, withPlainLineEnds } from './characters.js';
import { scanInline } from './inline.js';
import type { Leaf } from './leaf.js';
import { toMarkdownLink } from './markdown-link.js';
import { plainText } from './plain-text.js';
import { textRuns } from './text-runs.js';
import { toWikiLink } from './wiki-link.js';

/** What a note holds below its frontmatter. Tags are as written, repeats included. */
export type Body = Pick<Note, 'title' | 'tags' | 'headings' | 'links' | 'blocks' | 'tasks'>;

/** Text without one of these holds no local link and no tag, and so need not be scanned. */
const LINK_OR_TAG_HINT = /\[\[|\]\((?!https?:)|(?<!\S)#\S/;
const TASK_BOX = /^\[([^[\]\n])\][ \t\n]/u;

/** Finds the blocks first, because a definition anywhere changes what brackets mean, and then reads their text. */
export function scanBody(original: string, bodyStart: number): Body {
  const text = withPlainLineEnds(original);
  const blocks = scanBlocks(text, bodyStart);
  const reader = new BodyReader(original, blocks);
  for (const run of textRuns(text, blocks.leaves)) {
    const { source, base, leaf } = run;
    if (LINK_OR_TAG_HINT.test(source)) reader.addLinksAndTags(source, base);
    if (leaf.heading) reader.addHeading(source, leaf.heading);
    else if (leaf.opensItem) reader.addTask(source, base);
    if (source.includes('^')) reader.addBlock(toBlock(text, run));
  }
  for (const { source, definition, base } of blocks.definitions) {
    reader.addLink(toMarkdownLink(source, definition, base));
  }
  if (!reader.linksInOrder) reader.body.links.sort((a, b) => a.start - b.start);
  return reader.body;
}

class BodyReader {
  readonly body: Body = { title: null, tags: [], headings: [], links: [], blocks: [], tasks: [] };
  /** False once a definition, or a link around another, has been added late. */
  linksInOrder = true;
  private lastLinkStart = -1;

  constructor(
    private readonly original: string,
    private readonly blocks: Blocks,
  ) {}

  addLinksAndTags(source: string, base: number): void {
    for (const { kind, start, end, label, destination } of scanInline(source, this.blocks)) {
      if (kind === 'wiki') this.addLink(toWikiLink(source, start, end, base));
      else if (kind === 'tag') this.body.tags.push(source.slice(start + 1, end));
      else if (label && destination) this.addLink(toMarkdownLink(source, { start, end, label, destination }, base));
    }
  }

  addLink(link: NoteLink | null): void {
    if (!link) return;
    link.line = this.lineOf(link.targetSpan.start);
    this.linksInOrder &&= link.start > this.lastLinkStart;
    this.lastLinkStart = link.start;
    this.body.links.push(link);
  }

  addHeading(source: string, { start, end, level, nested }: NonNullable<Leaf['heading']>): void {
    const text = onOneLine(source);
    // The CR of a CRLF was read as a trailing space.
    if (codeAt(this.original, end - 1) === CR) end--;
    this.body.headings.push({ start, end, level, text, line: this.lineOf(start), nested });
    if (level === 1) this.body.title ??= plainText(shortened(text), this.blocks) || null;
  }

  addTask(source: string, base: number): void {
    const mark = TASK_BOX.exec(source)?.[1];
    if (!mark) return;
    const rest = source.split('\n', 1)[0]!.slice(mark.length + 2);
    const span = { start: base + 1, end: base + 1 + mark.length };
    this.body.tasks.push({ line: this.lineOf(base), text: rest.trim(), done: mark.trim() !== '', mark: span });
  }

  addBlock(block: NoteBlock | null): void {
    if (!block) return;
    block.line = this.lineOf(block.start);
    this.body.blocks.push(block);
  }

  private lineOf(offset: number): number {
    return lineAt(this.blocks.lineStarts, offset);
  }
}
