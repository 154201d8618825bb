import type { Span } from './note.js';

const CONTEXT_LENGTH = 200;
const MAX_NAME_LENGTH = 1000;

/** The offset at which each line starts. A final line end starts an empty last line. */
export function lineStarts(text: string): number[] {
  const starts = [0];
  const lineEnd = /\r\n?|\n/g;
  while (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
  return starts;
}

/** The line, from 1, that holds `offset`. */
export function lineAt(starts: readonly number[], offset: number): number {
  let low = 1;
  let high = starts.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (starts[middle]! <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The trimmed line on which `span` starts, cut around the span with `…` when it is long. Reads only that window. */
export function contextAround(text: string, span: Span): string {
  const windowStart = Math.max(0, span.start - CONTEXT_LENGTH - 1);
  const left = text.slice(windowStart, span.start);
  const right = text.slice(span.start, span.start + CONTEXT_LENGTH + 1);
  const lineStart = windowStart + Math.max(left.lastIndexOf('\n'), left.lastIndexOf('\r')) + 1;
  const lineEnd = span.start + right.search(/[\r\n]|$/);
  if (lineEnd - lineStart <= CONTEXT_LENGTH) return text.slice(lineStart, lineEnd).trim();

  const margin = Math.max(0, CONTEXT_LENGTH - (span.end - span.start)) >> 1;
  let start = Math.max(lineStart, Math.min(span.start - margin, lineEnd - CONTEXT_LENGTH));
  let end = start + CONTEXT_LENGTH;
  if (splitsPair(text, start)) start++;
  end = wholeCharacterEnd(text, end);
  return `${start > lineStart ? '…' : ''}${text.slice(start, end).trim()}${end < lineEnd ? '…' : ''}`;
}

/** A label or title cut to a length that is safe to store and repeat, with `…` where it was cut. */
export function shortened(text: string): string {
  if (text.length <= MAX_NAME_LENGTH) return text;
  return `${text.slice(0, wholeCharacterEnd(text, MAX_NAME_LENGTH))}…`;
}

/** `end`, or one less where a cut there would split a surrogate pair. */
export function wholeCharacterEnd(text: string, end: number): number {
  return splitsPair(text, end) ? end - 1 : end;
}

function splitsPair(text: string, offset: number): boolean {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff;
}
