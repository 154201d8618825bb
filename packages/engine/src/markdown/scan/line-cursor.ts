import { LF, SPACE, TAB } from './characters.js';

/** Walks a line's container markers. It counts in columns, because a container can take part of a tab. */
export class LineCursor {
  /** The next character that is not white space, or the line's end. */
  offset = 0;
  /** The code unit at `offset`; LF at the line's end. */
  code = LF;
  /** Columns of white space before `offset` that no container has taken. */
  indent = 0;
  start = 0;
  end = 0;
  private column = 0;

  constructor(readonly text: string) {}

  /** Moves to the line that starts at `start`. */
  begin(start: number): void {
    const end = this.text.indexOf('\n', start);
    this.start = this.offset = start;
    this.end = end < 0 ? this.text.length : end;
    this.column = 0;
    this.advance(0);
  }

  /** Steps over a marker of `length` characters and the white space after it. */
  advance(length: number): void {
    const { text, end } = this;
    const markerEnd = this.column + length;
    let column = markerEnd;
    let offset = this.offset + length;
    let code = LF;
    for (; offset < end; offset++) {
      code = text.charCodeAt(offset);
      if (code === SPACE) column++;
      else if (code === TAB) column += 4 - (column % 4);
      else break;
    }
    this.offset = offset;
    this.code = offset < end ? code : LF;
    this.column = column;
    this.indent = column - markerEnd;
  }
}
