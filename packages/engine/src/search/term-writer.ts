import { WordCursor } from './word-cursor.js';
import { areNeighbours, formAt, GAP, isSpellable, LONGEST_WORD, termOf } from './words.js';

// A record is these fields, then the word's UTF-16 units as written, its term's bytes and its spelling's bytes.
const NEXT = 0;
const LAST_PAGE = 1;
const WRITTEN_LENGTH = 2;
const TERM_LENGTH = 3;
const SPELLING_LENGTH = 4;
const HEADER = 5;

const SLOT_BITS = 17;
/** Past this size, the known words are forgotten before the next page. */
const MOST_RECORD_CELLS = 1 << 22;
const GAP_BYTES = Int32Array.from(Buffer.from(GAP));

/** Space-separated UTF-8. */
class Output {
  bytes = new Uint8Array(1 << 16);
  length = 0;

  add(cells: Int32Array, from: number, count: number): void {
    if (this.length + count >= this.bytes.length) {
      const larger = new Uint8Array(2 * this.bytes.length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    const { bytes, length } = this;
    for (let i = 0; i < count; i++) bytes[length + i] = cells[from + i] as number;
    bytes[length + count] = 0x20;
    this.length += count + 1;
  }

  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }
}

/**
 * `termsOf` in bulk, for indexing. It folds and stems each distinct word once and keeps the result in a flat hash
 * table, so that a known word allocates nothing. With a `Map` of strings, indexing took over twice as long.
 */
export class TermWriter {
  private readonly slots = new Int32Array(1 << SLOT_BITS);
  private records = new Int32Array(1 << 14);
  private used = 1;
  private page = 0;
  private readonly terms = new Output();
  private readonly spellings = new Output();

  startPage(): void {
    this.page++;
    this.terms.length = this.spellings.length = 0;
    if (this.used <= MOST_RECORD_CELLS) return;
    this.slots.fill(0);
    this.records = new Int32Array(1 << 14);
    this.used = 1;
  }

  /** The terms of the texts, with a gap between one text and the next. */
  column(texts: Iterable<string>): Uint8Array {
    for (const text of texts) {
      if (this.terms.length > 0) this.terms.add(GAP_BYTES, 0, GAP_BYTES.length);
      this.write(text);
    }
    return this.terms.take();
  }

  /** The unstemmed words of the page's columns so far, once for each way in which they are written, then `extras`. */
  takeSpellings(extras: Iterable<string>): Uint8Array {
    for (const extra of extras) {
      const cells = Int32Array.from(Buffer.from(extra));
      this.spellings.add(cells, 0, cells.length);
    }
    return this.spellings.take();
  }

  private write(text: string): void {
    const { terms, spellings, page } = this;
    let glyphEnd = -1;
    for (const cursor = new WordCursor(text); cursor.next();) {
      const isGlyph = cursor.kind === 'glyph';
      if (isGlyph && glyphEnd >= 0 && !areNeighbours(text, glyphEnd, cursor.start)) {
        terms.add(GAP_BYTES, 0, GAP_BYTES.length);
      }
      glyphEnd = isGlyph ? cursor.end : -1;

      const record = this.find(cursor);
      const { records } = this;
      const termStart = record + HEADER + (records[record + WRITTEN_LENGTH] as number);
      const termLength = records[record + TERM_LENGTH] as number;
      terms.add(records, termStart, termLength);
      if (records[record + LAST_PAGE] === page) continue;
      records[record + LAST_PAGE] = page;
      const spellingLength = records[record + SPELLING_LENGTH] as number;
      if (spellingLength > 0) spellings.add(records, termStart + termLength, spellingLength);
    }
  }

  private find(cursor: WordCursor): number {
    const { records } = this;
    const { units, start } = cursor;
    const length = Math.min(cursor.end - start, LONGEST_WORD);
    const slot = cursor.hash >>> (32 - SLOT_BITS);
    for (let record = this.slots[slot] as number; record !== 0; record = records[record + NEXT] as number) {
      if (records[record + WRITTEN_LENGTH] !== length) continue;
      let same = 0;
      while (same < length && records[record + HEADER + same] === units[start + same]) same++;
      if (same === length) return record;
    }
    return this.learn(cursor, length, slot);
  }

  private learn(cursor: WordCursor, length: number, slot: number): number {
    const form = formAt(cursor);
    const term = termOf(form);
    const spelling = cursor.kind === 'letters' && isSpellable(form) ? form : '';
    const record = this.used;
    const most = record + HEADER + length + 3 * (term.length + spelling.length);
    if (most > this.records.length) {
      const larger = new Int32Array(2 * most);
      larger.set(this.records);
      this.records = larger;
    }
    const { records } = this;
    this.used += HEADER;
    for (let i = 0; i < length; i++) records[this.used++] = cursor.units[cursor.start + i] as number;
    records[record + NEXT] = this.slots[slot] as number;
    records[record + WRITTEN_LENGTH] = length;
    records[record + TERM_LENGTH] = this.append(term);
    records[record + SPELLING_LENGTH] = this.append(spelling);
    return (this.slots[slot] = record);
  }

  /** Appends a word's UTF-8 to the records and returns its length. */
  private append(word: string): number {
    let ascii = 0;
    while (ascii < word.length && word.charCodeAt(ascii) < 0x80) this.records[this.used++] = word.charCodeAt(ascii++);
    if (ascii === word.length) return ascii;
    const rest = Buffer.from(word.slice(ascii));
    this.records.set(rest, this.used);
    this.used += rest.length;
    return ascii + rest.length;
  }
}
