import type { Database, SqlValue } from './database.js';
import type { Statement } from './drivers/driver.js';

const ROWS_PER_STATEMENT = 16;

/**
 * Inserts rows several to a statement, which takes about half the time. `OR FAIL` spares each statement a savepoint,
 * so after an error the caller must roll the transaction back. The table's foreign keys must be deferred, for the same reason.
 */
export class BulkInsert {
  #values: SqlValue[] = [];
  #width = 0;
  #full: Statement | undefined;

  /** `table` is SQL, and may name columns. */
  constructor(
    private readonly db: Database,
    private readonly table: string,
  ) {}

  add(...row: SqlValue[]): void {
    this.#width = row.length;
    for (const value of row) this.#values.push(value);
    if (this.#values.length < ROWS_PER_STATEMENT * row.length) return;
    (this.#full ??= this.#statement(ROWS_PER_STATEMENT)).run(...this.#values);
    this.#values = [];
  }

  /** Until this is called, the latest rows may be missing. */
  finish(): void {
    while (this.#values.length > 0) this.#statement(1).run(...this.#values.splice(0, this.#width));
  }

  #statement(rows: number): Statement {
    const row = `(?${', ?'.repeat(this.#width - 1)})`;
    return this.db.statement(`INSERT OR FAIL INTO ${this.table} VALUES ${row}${`, ${row}`.repeat(rows - 1)}`);
  }
}
