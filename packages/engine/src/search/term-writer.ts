import { Field, KnownWords } from './known-words.js';
import { Plain, plainTypes, WordCursor } from './word-cursor.js';
import { areNeighbours, formAt, GAP, isSpellable, LONGEST_WORD, termOf } from './words.js';

/** Past this size, the known words are forgotten before the next page. */
const MOST_KNOWN_BYTES = 1 << 23;

/** Words in UTF-8, each followed by a space. */
class Output {
  bytes = Buffer.alloc(1 << 16);
  view = new DataView(this.bytes.buffer);
  length = 0;

  reserve(count: number): void {
    if (this.length + count + 4 <= this.bytes.length) return;
    const larger = Buffer.alloc(2 * (this.length + count + 4));
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  /** Room must have been reserved. */
  copy(source: DataView, from: number, count: number): void {
    const { view, length } = this;
    for (let i = 0; i < count; i += 4) view.setInt32(length + i, source.getInt32(from + i, true), true);
    this.length = length + count;
  }

  add(word: string): void {
    this.reserve(3 * word.length + 1);
    this.length += this.bytes.write(`${word} `, this.length);
  }
}

/**
 * `termsOf` in bulk, for indexing. Each distinct word is folded and stemmed once, and a plain one is then found again
 * without making a string. With a `Map` of strings, a first index spent over twice as long here.
 */
export class TermWriter {
  private known = new KnownWords();
  private gap = this.known.add(GAP, '');
  private page = 0;
  private readonly terms = new Output();
  private readonly spellings = new Output();
  private readonly cursor = new WordCursor('');
  /** Of the plain word at which `copyKnownWords` stopped; 0 when it stopped at any other. */
  private hash = 0;
  private check = 0;

  startPage(): void {
    this.page++;
    this.terms.length = this.spellings.length = 0;
    if (this.known.size <= MOST_KNOWN_BYTES) return;
    this.known = new KnownWords();
    this.gap = this.known.add(GAP, '');
  }

  /** Where the last column ends. */
  get end(): number {
    return this.terms.length;
  }

  /** Writes a text's terms, after a gap unless it is the first since `columnStart`. */
  add(text: string, columnStart: number): void {
    if (this.terms.length > columnStart) this.addRecord(this.gap);
    this.write(text);
  }

  /** The terms from an earlier `end` on. */
  termsFrom(start: number): string {
    return this.terms.bytes.toString('utf8', start, this.terms.length);
  }

  /** Takes back the terms from an earlier `end` on. Their spellings stay. */
  dropFrom(start: number): void {
    this.terms.length = start;
  }

  /** The page's columns, then its unstemmed words and `extras`. */
  endPage(extras: string): Uint8Array {
    const { terms, spellings } = this;
    spellings.add(extras);
    const page = Buffer.allocUnsafe(terms.length + spellings.length);
    page.set(terms.bytes.subarray(0, terms.length));
    page.set(spellings.bytes.subarray(0, spellings.length), terms.length);
    return page;
  }

  private write(text: string): void {
    const { cursor } = this;
    cursor.reset(text);
    let glyphEnd = -1;
    for (;;) {
      // A plain word's term and spelling are no longer than the word, plus a space.
      this.terms.reserve(2 * (text.length - cursor.end + 1));
      this.spellings.reserve(2 * (text.length - cursor.end + 1));
      cursor.end = this.copyKnownWords(cursor.units, cursor.end, text.length);
      const followsGlyph = cursor.end === glyphEnd;
      if (!cursor.next()) return;
      if (cursor.kind === 'glyph' && followsGlyph && !areNeighbours(text, glyphEnd, cursor.start))
        this.addRecord(this.gap);
      glyphEnd = cursor.kind === 'glyph' ? cursor.end : -1;
      this.addRecord(this.hash === 0 ? this.recordOfOther(cursor) : this.learnPlain(cursor));
    }
  }

  /**
   * The hot loop. From the end of a word, it copies plain words that are known, and gives the end of the last one.
   * It calls nothing that could fail or allocate, so that it is optimised early and once.
   */
  private copyKnownWords(units: Uint16Array, from: number, length: number): number {
    const { records, slots } = this.known;
    const types = plainTypes;
    const mask = slots.length - 1;
    this.hash = 0;
    for (let at = from; ; from = at) {
      let unit = units[at] as number;
      while (at < length && unit < 0x80 && types[unit] === Plain.Between) unit = units[++at] as number;
      let hash = 0;
      let check = 0;
      const start = at;
      for (; unit < 0x80 && types[unit] === Plain.Letter; unit = units[++at] as number) {
        hash = Math.imul(hash ^ (unit | 0x20), 0x9e3779b1);
        check = Math.imul(check + (unit | 0x20), 0x85ebca6b) ^ (check >>> 13);
      }
      if (at === start || unit >= 0x80 || types[unit] !== Plain.Between) return from;

      hash = (hash ^ (hash >>> 15)) | (1 << 29);
      let slot = hash & mask;
      let record = slots[slot] as number;
      while (
        record !== 0 &&
        (records.getInt32(record + Field.Hash, true) !== hash || records.getInt32(record + Field.Check, true) !== check)
      ) {
        record = slots[(slot = (slot + 1) & mask)] as number;
      }
      if (record === 0) {
        this.hash = hash;
        this.check = check;
        return from;
      }
      this.copy(records, record);
    }
  }

  private addRecord(record: number): void {
    const { records } = this.known;
    this.terms.reserve(records.getUint16(record + Field.TermLength, true));
    this.spellings.reserve(records.getUint16(record + Field.SpellingLength, true));
    this.copy(records, record);
  }

  private copy(records: DataView, record: number): void {
    const termLength = records.getUint16(record + Field.TermLength, true);
    this.terms.copy(records, record + Field.Term, termLength);
    if (records.getInt32(record + Field.Page, true) === this.page) return;
    records.setInt32(record + Field.Page, this.page, true);
    this.spellings.copy(
      records,
      record + Field.Term + termLength,
      records.getUint16(record + Field.SpellingLength, true),
    );
  }

  private learn(cursor: WordCursor): number {
    const form = formAt(cursor);
    const term = termOf(form);
    return this.known.add(term, cursor.kind === 'letters' && isSpellable(form) ? form : '');
  }

  private learnPlain(cursor: WordCursor): number {
    const record = this.learn(cursor);
    this.known.file(record, this.hash, this.check);
    return record;
  }

  private recordOfOther(cursor: WordCursor): number {
    const written = cursor.text.slice(cursor.start, Math.min(cursor.end, cursor.start + LONGEST_WORD));
    let record = this.known.others.get(written);
    // The copy keeps a key from holding on to the whole text that it was cut from.
    if (record === undefined) this.known.others.set(structuredClone(written), (record = this.learn(cursor)));
    return record;
  }
}
