import { LoreError } from '../../errors.js';
import { splitFrontmatter } from '../frontmatter.js';
import type { Span } from '../note.js';
import { commentCloser, isInComment, seam } from './seams.js';
import { findSection } from './sections.js';
import { applySplices, asWholeLines, endsLine, normalized, Source, type Splice, withoutLastLineEnd } from './source.js';

function scopeOf({ text, note }: Source, heading: string | undefined): Span {
  return heading === undefined ? { start: note.bodyStart, end: text.length } : findSection(text, note, heading);
}

/** The lines on each side of a span, as far as the nearest headings: nothing beyond those can run into it. */
function surroundings({ text, note }: Source, span: Span): { above: string; below: string } {
  const from = note.headings.findLast(({ nested, start }) => !nested && start < span.start)?.start ?? note.bodyStart;
  const to = note.headings.find(({ nested, start }) => !nested && start >= span.end)?.end ?? text.length;
  const linesIn = (start: number, end: number): string => asWholeLines(normalized(text.slice(start, end)));
  return { above: linesIn(from, span.start), below: linesIn(span.end, to) };
}

/** Puts whole lines in place of whole lines, so that they and their neighbours each stay what they are. */
function placeLines(source: Source, span: Span, lines: string): Splice[] {
  const { above, below } = surroundings(source, span);
  const before = source.text.slice(0, span.start);
  const lineEnd = before === '' || endsLine(before) ? '' : '\n';
  const closer = span.start === source.text.length ? commentCloser(normalized(before) + lineEnd, lines) : '';
  let lead = seam(above, closer) + closer;
  lead += seam(above + lead, lines);
  const placed = lineEnd + lead + lines + seam(above + lead + lines, below);
  const fences = source.note.bodyStart === 0 && splitFrontmatter(before + placed + source.text.slice(span.end));
  if (fences && (before !== '' || fences.bodyStart > placed.length)) {
    throw new LoreError(
      'INVALID_INPUT',
      'A --- on the first line and another below would turn the text between into frontmatter. Write the rule as ***.',
    );
  }
  return [source.splice(span, placed)];
}

/** Adds lines below the last of a section. At the end of the page they go after every old byte. */
export function append(source: Source, text: string, heading: string | undefined): Splice[] {
  const scope = scopeOf(source, heading);
  const end = scope.end === source.text.length ? scope.end : source.withoutBlankLines(scope).end;
  return text === '' ? [] : placeLines(source, { start: end, end }, asWholeLines(text));
}

export function prepend(source: Source, text: string, heading: string | undefined): Splice[] {
  const { start } = source.withoutBlankLines(scopeOf(source, heading));
  return text === '' ? [] : placeLines(source, { start, end: start }, asWholeLines(text));
}

/** A `%%` comment may span the next heading. What was hidden below the section stays so, and so does what was shown. */
export function replaceSection(source: Source, text: string, heading: string): Splice[] {
  const section = scopeOf(source, heading);
  const splices = fillSection(source, text, section);
  if (section.end === source.text.length) return splices;
  const edited = applySplices(source.text, splices);
  const end = section.end + edited.length - source.text.length;
  if (isInComment(edited, end) === isInComment(source.text, section.end)) return splices;
  return fillSection(source, `${asWholeLines(text)}%%\n`, section);
}

/** The blank lines at each end of the section stay, unless `text` brings its own. */
function fillSection(source: Source, text: string, section: Span): Splice[] {
  const old = source.withoutBlankLines(section);
  const lines = asWholeLines(text);
  const fresh = new Source(lines).withoutBlankLines({ start: 0, end: lines.length });
  if (fresh.start === fresh.end) return [source.splice({ start: section.start, end: old.end }, '')];
  const span = {
    start: fresh.start > 0 ? section.start : old.start,
    end: fresh.end < lines.length ? section.end : old.end,
  };
  const replaced = normalized(source.text.slice(span.start, span.end));
  if (asWholeLines(replaced) === lines) return [];
  const endsOpen = replaced !== '' && !endsLine(replaced) && !endsLine(text);
  return placeLines(source, span, lines).map((splice) =>
    endsOpen ? { ...splice, text: withoutLastLineEnd(splice.text) } : splice,
  );
}
