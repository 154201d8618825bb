import type { QueryRow, QuerySummary, QueryTable } from '../types/query.js';
import type { Warning } from '../types/vault.js';
import type { Evaluate } from './language/scope.js';
import { jsonOf } from './values/convert.js';
import type { FileValue, Value } from './values/value.js';

/** An expression, with the text that stands for it in results and warnings. */
export interface Term {
  text: string;
  evaluate: Evaluate;
}

export interface Order extends Term {
  descending: boolean;
}

export type Filter = Term | { join: 'and' | 'or' | 'not'; filters: Filter[] };

/** What a base's view and the options of `queryPages` both come to. */
export interface TablePlan {
  filter: Filter;
  columns: (Term & { label: string })[];
  sort: Order[];
  groupBy: Order | null;
  summaries: { column: Term; summary: Term }[];
  /** A view's own limit, which counts before grouping and paging. */
  limit: number;
  warnings: Warning[];
}

export interface Summary extends Omit<QuerySummary, 'value'> {
  value: Value;
}

export interface TypedRow {
  file: FileValue;
  values: Value[];
  group?: number;
}

/** A `QueryTable` whose groups and summaries still have their types. */
export interface Table<Row> extends Omit<QueryTable, 'rows' | 'groups' | 'summaries'> {
  rows: Row[];
  groups: { value: Value; count: number; summaries: Summary[] }[] | null;
  summaries: Summary[];
}

export interface Paging {
  limit: number;
  offset: number;
}

/** Which rows are wanted, and in what form. Each is converted as it is made, so that a long table is held only once. */
export interface Output<Row> extends Paging {
  convert: (row: TypedRow) => Row;
}

export function rowAsJson({ file: { path }, values, group }: TypedRow): QueryRow {
  return group === undefined ? { path, values: values.map(jsonOf) } : { path, values: values.map(jsonOf), group };
}

export function tableAsJson({ rows, groups, summaries, ...rest }: Table<QueryRow>): QueryTable {
  const plain = (all: Summary[]): QuerySummary[] => all.map((one) => ({ ...one, value: jsonOf(one.value) }));
  return {
    columns: rest.columns,
    labels: rest.labels,
    rows,
    total: rest.total,
    groups:
      groups?.map((one) => ({ value: jsonOf(one.value), count: one.count, summaries: plain(one.summaries) })) ?? null,
    summaries: plain(summaries),
    warnings: rest.warnings,
  };
}
