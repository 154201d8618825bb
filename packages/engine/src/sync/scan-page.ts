import { messageOf } from '../base/errors.js';
import { mapped } from '../base/mapped.js';
import { decode, type DecodedText, tryDecode } from '../files/encoding.js';
import { isPagePath, stemOf } from '../base/paths.js';
import { withoutDrawingData } from '../markdown/drawing.js';
import { inlineFields } from '../markdown/inline-fields.js';
import { contextAround } from '../markdown/lines.js';
import type { Note } from '../markdown/note.js';
import { parseNote } from '../markdown/parse-note.js';
import { canvasAsText } from '../references/canvas-text.js';
import { isCanvasPath } from '../references/kinds.js';
import { blockMarks } from '../references/note.js';
import { referencesIn, withLines } from '../references/read.js';
import type { Reference } from '../references/reference.js';
import type { LinkRecord } from '../store/links.js';
import type { SearchSource } from '../words/fields.js';
import type { PageContents } from '../store/contents.js';
import type { Problem } from '../store/problems.js';
import { taskRecord } from '../store/tasks.js';

/** What the index derives from a text, before its words are cut and stemmed. */
export interface Scanned {
  contents: PageContents;
  searchable: SearchSource;
}

/** What a page's bytes hold, or why they cannot be read. `text` is `null` where the bytes are its UTF-8 already. */
export type Scan =
  | { scanned: Scanned; text: string | null; problems: Problem[] }
  /** A failure is lasting when the bytes are at fault, and not, say, a library that could not be loaded. */
  | { failure: string; isLasting: boolean };

/** A canvas's card names a whole path, which a link does with a leading `/`. */
function linkRecord(
  text: string,
  { by, style, target, anchor, line, start, context, inComment }: Reference,
): LinkRecord {
  const around = context ?? contextAround(text, { start, end: start + target.length });
  return [style === 'markdown' ? 1 : 0, by === 'file' ? `/${target}` : target, anchor, line, around, inComment ? 1 : 0];
}

function addReferences(contents: PageContents, text: string, references: Reference[]): void {
  for (const reference of references) {
    const { by, role, style, target } = reference;
    if (role === 'link') contents.links.push(linkRecord(text, reference));
    else contents.queries.push([by, role, style, target]);
  }
}

export function scanText(path: string, text: string, note: Note = parseNote(text)): Scanned {
  const scanned = scanNote(path, text, note);
  const marks = blockMarks(text, note);
  if (marks.length > 0) addReferences(scanned.contents, text, withLines(text, marks));
  return scanned;
}

function scanNote(path: string, text: string, note: Note): Scanned {
  const { bodyStart, frontmatter, aliases, tags, headings } = note;
  const title = note.title ?? stemOf(path);
  const fields = inlineFields(text, bodyStart);
  const contents: PageContents = {
    title,
    bodyStart,
    frontmatter: JSON.stringify(frontmatter),
    headings: JSON.stringify(mapped(headings, (heading) => [heading.level, heading.text, heading.line, heading.start])),
    blockIds: JSON.stringify(mapped(note.blocks, ({ id }) => id)),
    inlineFields: fields && JSON.stringify(fields),
    aliases,
    tags,
    tasks: mapped(note.tasks, taskRecord),
    links: mapped(note.links, (link) => {
      const context = contextAround(text, link.targetSpan);
      return [link.style === 'markdown' ? 1 : 0, link.target, link.anchor, link.line, context, link.inComment ? 1 : 0];
    }),
    queries: [],
    unclosed: note.unclosed,
  };
  const searchable: SearchSource = {
    path,
    title,
    aliases,
    tags,
    headings: mapped(headings, (heading) => heading.text),
    frontmatter,
    text,
    bodyStart,
    linkLabels: mapped(note.links, ({ label, inComment }) => (inComment ? '' : (label ?? ''))),
    linkTargets: mapped(note.links, ({ target }) => target),
  };
  return { contents, searchable };
}

/** A canvas or base is stored as the text that a person would read. It has links, but no tags, tasks or properties. */
function scanFile(path: string, source: string, problems: Problem[]): Scan {
  const { references, problem } = referencesIn(path, source);
  if (problem) {
    const message = `Cannot read all of it: ${problem.reason}. Some of its links may be missed.`;
    problems.push({ path, kind: 'malformed', line: problem.line, message });
  }
  const text = isCanvasPath(path) ? canvasAsText(source) : source;
  const headings = isCanvasPath(path) ? parseNote(text).headings : [];
  const scanned = scanNote(path, text, { ...parseNote(''), headings });
  scanned.contents.inlineFields = null;
  addReferences(scanned.contents, source, references);
  return { scanned, text, problems };
}

function storableText({ text, doubt }: DecodedText): string {
  return doubt ? text.toWellFormed() : text;
}

/** A page as the index reads it. One that cannot be decoded is empty. */
export function parsePage(bytes: Buffer): Note {
  const decoded = tryDecode(bytes);
  return parseNote(decoded ? storableText(decoded) : '');
}

/**
 * Decode → scan. It touches no file and no database, so it can run on a worker thread, and it never throws.
 * `parsed` is from `parsePage`.
 */
export function scanPage(path: string, bytes: Buffer, parsed?: Note): Scan {
  let decoded: DecodedText | undefined;
  try {
    decoded = decode(bytes);
    const { encoding, doubt } = decoded;
    const whole = storableText(decoded);
    const problems: Problem[] = [];
    if (doubt) problems.push({ path, kind: 'encoding', line: null, message: doubt });
    if (!isPagePath(path)) return scanFile(path, whole, problems);
    const note = parsed ?? parseNote(whole);
    // A drawing's data is neither searched nor shown.
    const text = withoutDrawingData(whole, note.frontmatter);
    if (note.frontmatterProblem) problems.push({ path, kind: 'bad-frontmatter', ...note.frontmatterProblem });
    const isPlainUtf8 = encoding.charset === 'utf-8' && !encoding.bom && !doubt && bytes.length > 0 && text === whole;
    return { scanned: scanText(path, text, note), text: isPlainUtf8 ? null : text, problems };
  } catch (error) {
    return { failure: messageOf(error), isLasting: !decoded };
  }
}
