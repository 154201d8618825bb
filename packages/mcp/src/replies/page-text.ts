import type { Excerpt, ExcerptPart } from '@lore/engine';
import { cutPoint, quote } from './format.js';

/** Enough for the line in brackets before a part, with a clipped heading. */
const LABEL_ROOM = 320;
const LINE_END = /\r\n?|\n/g;

interface Request {
  /** Characters of the parts' text to skip. */
  offset: number;
  /** The most characters to give. */
  room: number;
  lineNumbers: boolean;
}

function countLineEnds(text: string): number {
  let lineEnds = 0;
  for (const pattern = new RegExp(LINE_END); pattern.test(text);) lineEnds++;
  return lineEnds;
}

function numbered(text: string, firstLine: number): string {
  let line = firstLine;
  return text.replace(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g, (whole) => `${line++}\t${whole}`);
}

function label(part: ExcerptPart, start: number, end: number, firstLine: number, lineCount: number): string {
  const { text, heading } = part;
  const isLineStart = (at: number): boolean => at === 0 || at === text.length || /[\r\n]/.test(text.charAt(at - 1));
  const lastLine = firstLine + countLineEnds(text.slice(start, end).replace(/(?:\r\n?|\n)$/, ''));
  const notes = [
    start === 0 && firstLine > 1 && heading !== null && `under ${quote(heading)}`,
    !isLineStart(start) && `starting within line ${firstLine}`,
    !isLineStart(end) && `ending within line ${lastLine}`,
  ];
  return `[${[`Lines ${firstLine}-${lastLine} of ${lineCount}`, ...notes.filter(Boolean)].join(', ')}]`;
}

/**
 * As much of an excerpt as fits, each part exactly as in the file below a line that says where it is from.
 * `next` is the offset of what is left, or `null`. Even a single line is cut, if it is longer than the room.
 */
export function takeText(
  { parts, lineCount }: Excerpt,
  { offset, room, lineNumbers }: Request,
): { text: string; next: number | null } {
  let text = '';
  let before = 0;
  for (const part of parts) {
    const start = Math.max(0, offset - before);
    if (start < part.text.length) {
      const available = room - text.length - LABEL_ROOM;
      if (text !== '' && available < LABEL_ROOM) return { text, next: before };
      const firstLine = part.fromLine + countLineEnds(part.text.slice(0, start));
      const show = (end: number): string =>
        lineNumbers ? numbered(part.text.slice(start, end), firstLine) : part.text.slice(start, end);

      let end = cutPoint(part.text, start, available);
      // Line numbers take room too, and how much is only known once the lines are.
      while (show(end).length > available) end = cutPoint(part.text, start, Math.floor((end - start) * 0.9));
      text += `${text === '' ? '' : '\n'}${label(part, start, end, firstLine, lineCount)}\n${show(end)}`;
      if (end < part.text.length) return { text, next: before + end };
    }
    before += part.text.length;
  }
  return { text, next: null };
}
