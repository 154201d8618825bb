import { checkText, invalid, isRecord, optionalFlag, optionalText } from '../base/input.js';
import { fold } from '../base/paths.js';
import { searchScope } from '../lookup/link-targets.js';
import { matchingPages } from '../search/search-text.js';
import type { QueryOptions, QueryTable } from '../types/query.js';
import type { Warning } from '../types/vault.js';
import type { VaultView } from '../vault/view.js';
import { FileSet } from './file-set.js';
import { Budget } from './language/budget.js';
import { didYouMean } from './language/calls.js';
import { Compiler } from './language/compile.js';
import { FILE_FIELDS } from './language/fields.js';
import { pagingOf, pathOfThis } from './options.js';
import { runTable } from './run-table.js';
import { builtInSummary, SUMMARY_NAMES } from './summaries.js';
import { type Order, rowAsJson, tableAsJson, type TablePlan, type Term } from './table.js';

const MOST_TERMS = 200;
/** Words with spaces or hyphens between them. */
const SEVERAL_WORDS = /^[\p{L}\p{N}_]+(?:[ -][\p{L}\p{M}\p{N}_]+)+$/u;

function listOf(name: string, value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value) || value.length > MOST_TERMS) throw invalid(name, `a list of at most ${MOST_TERMS}`, value);
  return value;
}

function anyHas(files: FileSet, property: string): boolean {
  for (const file of files.files()) if (file.property(property) !== undefined) return true;
  return false;
}

function planOf(options: QueryOptions, compiler: Compiler, files: FileSet): TablePlan {
  const termOf = (role: string, given: unknown): Term => {
    const text = checkText(role, given);
    // On its own, `due-date` means that property and not a subtraction, if a page has it.
    const isKey = SEVERAL_WORDS.test(text) && anyHas(files, text);
    return { text, evaluate: isKey ? compiler.property(text) : compiler.compile({ text, role }) };
  };
  const orderOf = (role: string, given: unknown): Order => {
    if (typeof given === 'string') return { ...termOf(role, given), descending: false };
    if (!isRecord(given)) throw invalid(role, 'an expression, or {by, descending}', given);
    return { ...termOf(`${role}.by`, given.by), descending: optionalFlag('descending', given.descending) ?? false };
  };
  const summaryOf = (given: unknown): Term => {
    const text = checkText('A summary', given);
    const builtIn = builtInSummary(text);
    if (!builtIn && !/\bvalues\b/.test(text))
      throw invalid('A summary', `an expression over values, or one of ${SUMMARY_NAMES.join(', ')}`, text);
    return { text, evaluate: builtIn ?? compiler.compile({ text, role: 'summaries' }, ['values']) };
  };
  const where = optionalText('where', options.where)?.trim() ? options.where : undefined;
  const columns = listOf('columns', options.columns);
  const { groupBy = null, summaries = null } = options;
  if (summaries !== null && !isRecord(summaries)) throw invalid('summaries', 'an object', summaries);
  return {
    filter: { join: 'and', filters: where === undefined ? [] : [termOf('where', where)] },
    columns: (columns.length > 0 ? columns : ['file.name'])
      .map((column) => termOf('columns', column))
      .map((term) => ({ ...term, label: term.text })),
    sort: listOf('sort', options.sort).map((order) => orderOf('sort', order)),
    groupBy: groupBy === null ? null : orderOf('groupBy', groupBy),
    summaries: Object.entries(summaries ?? {}).map(([column, summary]) => ({
      column: termOf('summaries', column),
      summary: summaryOf(summary),
    })),
    limit: Infinity,
    warnings: [],
  };
}

/** What was probably meant by a name that is no property. */
function hintFor(name: string, keys: Set<string>, where: string): string {
  const longer = [...keys].find((key) => fold(key).startsWith(`${fold(name)}-`));
  if (longer) return ` For "${longer}", write note["${longer}"].`;
  const operands = [...where.matchAll(/(?:[=!]=|contains\()\s*([\p{L}\p{N}_]+)(?![\p{L}\p{N}_.([])/gu)];
  if (operands.some(([, word]) => word === name)) return `${didYouMean(name, keys)} For text, put "${name}" in quotes.`;
  return FILE_FIELDS.has(name) ? ` Did you mean file.${name}?` : didYouMean(name, keys);
}

/** A typo in a name, or text without its quotes, would otherwise look like a property that is empty. */
function unknownNames(compiler: Compiler, files: FileSet, where: string): Warning[] {
  const unknown = [...compiler.propertiesNamed].filter((name) => !anyHas(files, name));
  const keys = new Set<string>();
  if (unknown.length > 0) for (const { data } of files.files()) for (const key in data) keys.add(key);
  const messages = unknown
    .slice(0, 10)
    .map((name) => `No page has the property "${name}".${hintFor(name, keys, where)}`);
  for (const name of compiler.missingFormulas)
    messages.push(`There is no formula "${name}": only a base has formulas.`);
  return messages.map((message) => ({ path: '', message }));
}

/** The caller holds a snapshot. */
export function queryPages(vault: VaultView, options: QueryOptions): QueryTable {
  const [paging, from] = [pagingOf(options), pathOfThis(vault, options)];
  const search = optionalText('search', options.search)?.trim();
  const files = new FileSet(vault, true);
  const compiler = new Compiler(new Map(), from !== undefined);
  const plan = planOf(options, compiler, files);
  const found = search ? new Set(matchingPages(vault.index, search, searchScope(vault))) : null;
  // A search gives its best match first, but ties in a sort go by path.
  const rows =
    found && plan.sort.length === 0
      ? [...found].flatMap((id) => files.withId(id) ?? [])
      : files.files(({ id, isPage }) => isPage && (!found || found.has(id)));
  const budget = new Budget(files.stored.reduce((pages, { isPage }) => pages + Number(isPage), 0));
  const table = runTable(plan, rows, files.at(from), budget, { ...paging, convert: rowAsJson });
  table.warnings.push(...unknownNames(compiler, files, options.where ?? ''));
  return tableAsJson(table);
}
