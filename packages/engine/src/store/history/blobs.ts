import { hashOf } from '../../base/hash.js';
import type { Database } from '../database.js';

export const BLOBS_SCHEMA = `
-- Versions of files. The newest is whole. An older one may be the first head and last tail bytes of its base, the
-- version that followed it, with its own bytes between them. So a small edit of a large page takes little room.
CREATE TABLE blobs (
  hash TEXT NOT NULL UNIQUE,
  base TEXT,
  head INTEGER NOT NULL,
  tail INTEGER NOT NULL,
  bytes BLOB NOT NULL
) STRICT;
CREATE INDEX blobs_by_base ON blobs (base) WHERE base IS NOT NULL;

CREATE TABLE uses (
  change INTEGER NOT NULL REFERENCES changes ON DELETE CASCADE,
  hash TEXT NOT NULL,
  PRIMARY KEY (change, hash)
) STRICT, WITHOUT ROWID;
CREATE INDEX uses_by_hash ON uses (hash)`;

const STRIDE = 512;

export interface Version {
  hash: string;
  bytes: Buffer;
}

/** A file's bytes on each side of a change, where they are to be kept. */
export interface Versions {
  before: Version | null;
  after: Version | null;
}

interface BlobRow {
  base: string | null;
  head: number;
  tail: number;
  bytes: Uint8Array;
}

/** How many bytes two buffers share at their start, and then at their end. */
function sharedEnds(a: Buffer, b: Buffer): [head: number, tail: number] {
  const most = Math.min(a.length, b.length);
  let head = 0;
  let tail = 0;
  while (head + STRIDE <= most && a.compare(b, head, head + STRIDE, head, head + STRIDE) === 0) head += STRIDE;
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [head, tail];
}

/** A file's stored versions, by hash. The caller holds a transaction. */
export class Blobs {
  constructor(private readonly db: Database) {}

  /** Keeps both sides for a change. Only a whole version becomes a base, so bases never form a ring. */
  keep(sequence: number, { before, after }: Versions): void {
    const bases = [after && this.#put(sequence, after, null), before && this.#put(sequence, before, after)];
    for (const base of bases) if (base) this.dropIfUnused(base);
  }

  /** `null` when it is not kept, or is damaged. */
  read(hash: string): Buffer | null {
    const chain = new Map<string, BlobRow>();
    for (let next: string | null = hash; next !== null;) {
      const row: BlobRow | undefined = this.db.row('SELECT base, head, tail, bytes FROM blobs WHERE hash = ?', next);
      if (!row || chain.has(next)) return null;
      chain.set(next, row);
      next = row.base;
    }
    // One buffer serves all steps, so going back over an append copies nothing.
    const steps = [...chain.values()].reverse();
    let [room, length] = [Buffer.alloc(0), 0];
    for (const { head, tail, bytes: own } of steps) {
      if (head < 0 || tail < 0 || head + tail > length) return null;
      if (head + own.length + tail > room.length) room = Buffer.concat([room, own]);
      room.copyWithin(head + own.length, length - tail, length);
      room.set(own, head);
      length = head + own.length + tail;
    }
    const bytes = room.subarray(0, length);
    return hashOf(bytes) === hash ? bytes : null;
  }

  usedBy(sequence: number): string[] {
    return this.db.column('SELECT hash FROM uses WHERE change = ?', sequence);
  }

  use(sequence: number, hash: string): void {
    this.db.run('INSERT OR IGNORE INTO uses VALUES (?, ?)', sequence, hash);
  }

  /** Drops a version that no change and no older version needs, and then its base likewise. */
  dropIfUnused(hash: string): void {
    const sql = `DELETE FROM blobs WHERE hash = ?
      AND NOT EXISTS (SELECT 1 FROM uses WHERE uses.hash = blobs.hash)
      AND NOT EXISTS (SELECT 1 FROM blobs AS older WHERE older.base = blobs.hash) RETURNING base`;
    for (let next: string | null | undefined = hash; next;) next = this.db.value<string | null>(sql, next);
  }

  /** Gives the base that the version had until now. */
  #put(sequence: number, { hash, bytes }: Version, next: Version | null): string | null {
    this.use(sequence, hash);
    if (next?.hash === hash) return null;
    const formerBase = this.db.value<string | null>('SELECT base FROM blobs WHERE hash = ?', hash);
    // An update would leave the room of a version that shrinks unused for good.
    if (formerBase !== undefined) this.db.run('DELETE FROM blobs WHERE hash = ?', hash);
    const [head, tail] = next ? sharedEnds(bytes, next.bytes) : [0, 0];
    const isWorthIt = next !== null && head + tail > Math.max(200, bytes.length / 8);
    this.db.run(
      'INSERT INTO blobs VALUES (?, ?, ?, ?, ?)',
      hash,
      ...(isWorthIt ? [next.hash, head, tail, bytes.subarray(head, bytes.length - tail)] : [null, 0, 0, bytes]),
    );
    return formerBase ?? null;
  }
}
