import { LoreError } from '../base/errors.js';
import type { Warning } from '../types/vault.js';
import { FirstInOrder } from './first-in-order.js';
import type { Budget } from './language/budget.js';
import type { Run, Scope } from './language/scope.js';
import { excerpt } from './language/syntax.js';
import type { Filter, Order, Output, Summary, Table, TablePlan, Term } from './table.js';
import { byKey, identityOf, sortKey, type SortKey } from './values/compare.js';
import { DateValue, type FileValue, isEmpty, isTruthy, type Value, WrongValue } from './values/value.js';

interface Row extends Scope {
  /** For the first of the sort orders, which settles most comparisons, and for the others. */
  key: SortKey;
  laterKeys?: SortKey[];
  group?: number;
}

const MOST_WARNINGS = 50;

function rowOrder([first, ...later]: Order[]): (a: Row, b: Row) => number {
  return (a, b) => {
    let order = byKey(a.key, b.key, first?.descending);
    for (let i = 0; order === 0 && i < later.length; i++)
      order = byKey(a.laterKeys?.[i] ?? null, b.laterKeys?.[i] ?? null, later[i]?.descending);
    return order;
  };
}

class TableRun {
  readonly #problems = new Map<string, { path: string; files: Set<string> }>();

  constructor(
    private readonly plan: TablePlan,
    private readonly run: Run,
  ) {}

  table<Shown>(files: Iterable<FileValue>, { limit, offset, convert }: Output<Shown>): Table<Shown> {
    const { plan } = this;
    const needsAll = plan.groupBy !== null || plan.summaries.length > 0;
    const { first, passing } = this.#select(files, Math.min(plan.limit, needsAll ? Infinity : offset + limit));
    const groups = plan.groupBy && this.#grouped(first, plan.groupBy);
    const rows = groups?.flatMap((group) => group.rows) ?? first;
    return {
      columns: plan.columns.map(({ text }) => text),
      labels: plan.columns.map(({ label }) => label),
      rows: rows.slice(offset, offset + limit).map((row) =>
        convert({
          file: row.file,
          values: plan.columns.map((column) => this.#kept(column, row)),
          group: row.group,
        }),
      ),
      total: Math.min(passing, plan.limit),
      groups:
        groups?.map((one) => ({ value: one.value, count: one.rows.length, summaries: this.#summaries(one.rows) })) ??
        null,
      summaries: this.#summaries(rows),
      warnings: this.#warnings(),
    };
  }

  #value({ text, evaluate }: Term, scope: Scope, effect: string): Value {
    this.run.budget.spend(20);
    try {
      return evaluate(scope);
    } catch (error) {
      if (!(error instanceof WrongValue)) throw error;
      const message = `\`${excerpt(text)}\` ${effect}: ${error.reason}`;
      const { file } = scope;
      if (!this.#problems.get(message)?.files.add(file.path) && this.#problems.size < MOST_WARNINGS)
        this.#problems.set(message, { path: file.path, files: new Set([file.path]) });
      return null;
    }
  }

  #kept(term: Term, scope: Scope): Value {
    return this.run.budget.keep(this.#value(term, scope, 'is empty'));
  }

  #passes(filter: Filter, row: Row): boolean {
    if (!('join' in filter)) return isTruthy(this.#value(filter, row, 'counts as false'));
    const { join, filters } = filter;
    if (join === 'and' || filters.length === 0) return filters.every((one) => this.#passes(one, row));
    return filters.some((one) => this.#passes(one, row)) === (join === 'or');
  }

  /** Filters and sorts in one pass, so that a row that is not wanted is garbage at once. */
  #select(files: Iterable<FileValue>, wanted: number): { first: Row[]; passing: number } {
    const { plan, run } = this;
    const [order, ...later] = plan.sort;
    const best = new FirstInOrder(wanted, rowOrder(plan.sort));
    let passing = 0;
    for (const file of files) {
      const row: Row = { run, file, formulas: undefined, key: null, laterKeys: undefined, group: undefined };
      if (!this.#passes(plan.filter, row)) continue;
      passing++;
      if (order) row.key = sortKey(this.#kept(order, row));
      if (later.length > 0) row.laterKeys = later.map((one) => sortKey(this.#kept(one, row)));
      best.add(row);
    }
    return { first: best.sorted(), passing };
  }

  #grouped(rows: Row[], by: Order): { value: Value; rows: Row[] }[] {
    const found = new Map<string, { value: Value; rows: Row[] }>();
    for (const row of rows) {
      const given = this.#kept(by, row);
      const value = isEmpty(given) ? null : given;
      // A list of one belongs with that one value alone.
      const identity = identityOf(Array.isArray(value) && value.length === 1 ? (value[0] ?? null) : value);
      if (!found.get(identity)?.rows.push(row)) found.set(identity, { value, rows: [row] });
    }
    const groups = [...found.values()].map((group) => ({ ...group, key: sortKey(group.value) }));
    groups.sort((a, b) => byKey(a.key, b.key, by.descending));
    groups.forEach((group, at) => group.rows.forEach((row) => (row.group = at)));
    return groups;
  }

  #summaries(rows: Row[]): Summary[] {
    return this.plan.summaries.map(({ column, summary }) => {
      const values = rows.map((row) => this.#kept(column, row));
      const value = this.#kept(summary, { run: this.run, file: this.run.self, values });
      return { column: column.text, name: summary.text, value };
    });
  }

  #warnings(): Warning[] {
    const found = [...this.#problems].map(([message, { path, files }]) => {
      const others = files.size - 1;
      return {
        path,
        message: `${message}${others > 0 ? ` (also in ${others} other file${others > 1 ? 's' : ''})` : ''}.`,
      };
    });
    return [...this.plan.warnings, ...found];
  }
}

/** Filters, sorts, groups and sums up `files`, whose order settles ties. Only the wanted rows get their cells. */
export function runTable<Shown>(
  plan: TablePlan,
  files: Iterable<FileValue>,
  self: FileValue,
  budget: Budget,
  output: Output<Shown>,
): Table<Shown> {
  try {
    return new TableRun(plan, { budget, self, now: new DateValue(Date.now(), 'instant') }).table(files, output);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new LoreError('INVALID_INPUT', 'The query nests too deeply, or makes too large a value.', { cause });
  }
}
