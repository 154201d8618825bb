/**
 * Where a record's fields are, in 32-bit cells from its start. The term's UTF-8 follows them, then the spelling's.
 * Each ends in a space and is padded to whole cells, so that it can be copied a cell at a time.
 */
export const enum Field {
  Hash,
  Check,
  /** The page that last had this word. */
  Page,
  /** In bytes. */
  TermLength,
  SpellingLength,
  Term,
}

/** A UTF-16 unit takes at most three bytes of UTF-8, so a cell holds it. One more is for the space. */
function mostCellsFor(word: string): number {
  return word.length + 1;
}

/** The words met so far, each with its term and spelling, in flat memory. A record is known by its first cell, never 0. */
export class KnownWords {
  /** It and `slots` start small, so that they have grown before V8 optimises their users: a path that is new by then costs a recompile. */
  records = new Int32Array(1 << 8);
  /** An open-addressed table of the records of plain words. Two 32-bit hashes stand for the word itself. */
  slots = new Int32Array(1 << 4);
  /** The records of all other words, by the word as written. */
  readonly others = new Map<string, number>();
  /** In cells. */
  size = 1;
  private bytes = Buffer.from(this.records.buffer);
  private filledSlots = 0;

  add(term: string, spelling: string): number {
    const record = this.size;
    const most = record + Field.Term + mostCellsFor(term) + mostCellsFor(spelling);
    if (most > this.records.length) {
      const larger = new Int32Array(2 * most);
      larger.set(this.records);
      this.records = larger;
      this.bytes = Buffer.from(larger.buffer);
    }
    this.size += Field.Term;
    this.records[record + Field.TermLength] = this.append(term);
    this.records[record + Field.SpellingLength] = spelling === '' ? 0 : this.append(spelling);
    return record;
  }

  /** Files a new record under a plain word's hashes. */
  file(record: number, hash: number, check: number): void {
    this.records[record + Field.Hash] = hash;
    this.records[record + Field.Check] = check;
    if (++this.filledSlots * 2 > this.slots.length) {
      // The oldest go first: they are the commonest words, and so get the first slot that is tried.
      const filed = this.slots.sort();
      this.slots = new Int32Array(4 * filed.length);
      for (let i = filed.lastIndexOf(0) + 1; i < filed.length; i++) this.place(filed[i] as number);
    }
    this.place(record);
  }

  private place(record: number): void {
    const { slots } = this;
    let slot = this.records[record + Field.Hash] as number;
    while (slots[(slot &= slots.length - 1)] !== 0) slot++;
    slots[slot] = record;
  }

  /** Gives the length in bytes. */
  private append(word: string): number {
    const { bytes } = this;
    const at = 4 * this.size;
    let length = 0;
    for (let unit; length < word.length && (unit = word.charCodeAt(length)) < 0x80; length++) bytes[at + length] = unit;
    if (length < word.length) length = bytes.write(word, at);
    bytes[at + length] = 0x20;
    this.size += (length >> 2) + 1;
    return length + 1;
  }
}
