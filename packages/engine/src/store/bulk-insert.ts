import type { Database, SqlValue } from './database.js';

const ROWS_PER_STATEMENT = 16;

/**
 * Inserts rows several to a statement, which takes about half the time. `OR FAIL` spares each statement a savepoint,
 * so after an error the caller must roll the transaction back.
 */
export class BulkInsert {
  readonly #values: SqlValue[] = [];
  #width = 0;

  /** `table` is SQL, and may name columns. */
  constructor(
    private readonly db: Database,
    private readonly table: string,
  ) {}

  add(...row: SqlValue[]): void {
    this.#width = row.length;
    if (this.#values.push(...row) === ROWS_PER_STATEMENT * row.length) this.#insert(ROWS_PER_STATEMENT);
  }

  /** Until this is called, the latest rows may be missing. */
  finish(): void {
    while (this.#values.length > 0) this.#insert(1);
  }

  #insert(rows: number): void {
    const row = `(?${', ?'.repeat(this.#width - 1)})`;
    const sql = `INSERT OR FAIL INTO ${this.table} VALUES ${row}${`, ${row}`.repeat(rows - 1)}`;
    this.db.statement(sql).run(...this.#values.splice(0, rows * this.#width));
  }
}
