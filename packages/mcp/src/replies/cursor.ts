import { createHash } from 'node:crypto';
import { LoreError } from '@lore/engine';

/** Where a reply resumes. */
export interface Position {
  /** Items or characters that come before. */
  offset: number;
  /** The `fingerprint` of what was there, to notice that it has changed; `''` when unknown. */
  mark: string;
}

export function fingerprint(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

/**
 * The cursors of one question: a tool with its arguments. A cursor holds a position and a checksum over that and the
 * question, so it needs no memory in the server, and one that is mistyped or from another question is refused.
 */
export class Cursors {
  /** Where this call starts. */
  readonly position: Position;
  readonly #tool: string;
  readonly #question: string;

  /** `limit` is no part of the question: it may change from one call to the next. */
  constructor(tool: string, args: Record<string, unknown>) {
    const asked = Object.entries(args).filter(([name]) => name !== 'cursor' && name !== 'limit');
    this.#tool = tool;
    this.#question = JSON.stringify([tool, asked.sort(([a], [b]) => (a < b ? -1 : 1))]);
    this.position = typeof args.cursor === 'string' ? this.#read(args.cursor) : { offset: 0, mark: '' };
  }

  /** The words that tell an agent how to go on from a position. */
  resumeAt(position: Position): string {
    return `call ${this.#tool} with the same arguments and cursor "${this.#spell(position)}"`;
  }

  #spell({ offset, mark }: Position): string {
    return `c${offset}-${mark}${fingerprint(`${offset} ${mark} ${this.#question}`)}`;
  }

  #read(cursor: string): Position {
    const [, offset, mark = ''] = /^c(\d{1,15})-([0-9a-f]{8})?[0-9a-f]{8}$/.exec(cursor) ?? [];
    const position = { offset: Number(offset), mark };
    if (this.#spell(position) === cursor) return position;
    throw new LoreError(
      'INVALID_INPUT',
      `This cursor was not given by ${this.#tool} for these arguments. Pass it unchanged to the tool that its reply ` +
        'named, with the same other arguments as then, or leave it out to start again.',
    );
  }
}
