/**
 * Where a record's fields are, in bytes from its start. The term's UTF-8 follows them, then the spelling's.
 * Each ends in a space, and may be read past its end up to a multiple of four bytes.
 */
export const enum Field {
  Hash = 0,
  Check = 4,
  /** The page that last had this word. */
  Page = 8,
  TermLength = 12,
  SpellingLength = 14,
  Term = 16,
}

/** A UTF-16 unit takes at most this many bytes of UTF-8. */
const BYTES_PER_UNIT = 3;

/** The words met so far, each with its term and spelling, in flat memory. A record is known by its offset, never 0. */
export class KnownWords {
  records = new DataView(new ArrayBuffer(1 << 16));
  /** An open-addressed table of the records of plain words. Two 32-bit hashes stand for the word itself. */
  slots = new Int32Array(1 << 12);
  /** The records of all other words, by the word as written. */
  readonly others = new Map<string, number>();
  size = Field.Term as number;
  private bytes = Buffer.from(this.records.buffer);
  private filledSlots = 0;

  add(term: string, spelling: string): number {
    const record = this.size;
    const most = record + 2 * Field.Term + BYTES_PER_UNIT * (term.length + spelling.length);
    if (most > this.bytes.length) {
      const larger = Buffer.from(new ArrayBuffer(2 * most));
      larger.set(this.bytes);
      this.bytes = larger;
      this.records = new DataView(larger.buffer);
    }
    const termLength = this.append(term, record + Field.Term);
    const spellingLength = spelling === '' ? 0 : this.append(spelling, record + Field.Term + termLength);
    this.records.setUint16(record + Field.TermLength, termLength, true);
    this.records.setUint16(record + Field.SpellingLength, spellingLength, true);
    this.size = (record + Field.Term + termLength + spellingLength + 3) & ~3;
    return record;
  }

  /** Files a new record under a plain word's hashes. */
  file(record: number, hash: number, check: number): void {
    this.records.setInt32(record + Field.Hash, hash, true);
    this.records.setInt32(record + Field.Check, check, true);
    if (++this.filledSlots * 2 > this.slots.length) {
      const filed = this.slots.filter(Boolean);
      this.slots = new Int32Array(4 * this.slots.length);
      // The oldest go first: they are the commonest words, and so get the first slot that is tried.
      for (const earlier of filed.sort()) this.place(earlier);
    }
    this.place(record);
  }

  private place(record: number): void {
    const { slots } = this;
    let slot = this.records.getInt32(record + Field.Hash, true);
    while (slots[(slot &= slots.length - 1)] !== 0) slot++;
    slots[slot] = record;
  }

  private append(word: string, at: number): number {
    const { bytes } = this;
    let length = 0;
    for (; length < word.length && word.charCodeAt(length) < 0x80; length++)
      bytes[at + length] = word.charCodeAt(length);
    if (length < word.length) length = bytes.write(word, at);
    bytes[at + length] = 0x20;
    return length + 1;
  }
}
