import { advised, LoreError, reasonOf } from '../base/errors.js';
import { checkText, optionalText } from '../base/input.js';
import { fold, nameOf } from '../base/paths.js';
import { decode } from '../files/encoding.js';
import { readBytes } from '../files/read.js';
import { absoluteWithin, cleanPath } from '../files/safe-path.js';
import { ambiguous } from '../lookup/refs.js';
import { allPaths } from '../store/files.js';
import type { BaseOptions, BaseTable } from '../types/query.js';
import type { Warning } from '../types/vault.js';
import { spellingIn, type VaultView } from '../vault/view.js';
import { Base } from './base-file.js';
import { LONGEST_BASE } from './base-yaml.js';
import { FileSet } from './file-set.js';
import { Budget } from './language/budget.js';
import { didYouMean } from './language/calls.js';
import { Compiler } from './language/compile.js';
import { pagingOf, pathOfThis } from './options.js';
import { runTable } from './run-table.js';
import { type Output, rowAsJson, type Table, tableAsJson } from './table.js';

export interface ViewRequest<Row> extends Output<Row> {
  /** The base, or the page that contains the block. */
  path: string;
  /** A block's text. Without it, the file is read. */
  text?: string;
  view?: string;
  /** The path of what `this` means. */
  from: string;
}

export type ViewTable<Row> = Table<Row> & Pick<BaseTable, 'path' | 'view' | 'type' | 'views'>;

const isBase = (path: string): boolean => /\.base$/i.test(path);

/** By path or by name, with or without `.base`. */
function findBase(vault: VaultView, ref: string): string {
  const clean = cleanPath('path', ref);
  const path = isBase(clean) ? clean : `${clean}.base`;
  absoluteWithin(vault.root, path);
  const spelled = vault.files.kindAt(path) === 'file' ? spellingIn(vault, path) : null;
  if (spelled !== null) return spelled;
  const bases = allPaths(vault.index).filter(isBase);
  const named = bases.filter((one) => `/${fold(one)}`.endsWith(`/${fold(path)}`));
  if (named.length > 1) throw ambiguous(ref, named, 'files');
  if (named[0] !== undefined) return named[0];
  const near = bases.filter((one) => didYouMean(nameOf(path), [nameOf(one)]));
  const candidates = (near.length > 0 ? near : bases).slice(0, 50);
  if (bases.length === 0) throw new LoreError('NOT_FOUND', `There is no base "${ref}". The vault has no .base file.`);
  const hint = near[0]
    ? `Did you mean ${near[0]}?`
    : `The vault has ${bases.slice(0, 5).join(', ')}${bases[5] ? ', …' : '.'}`;
  throw advised('NOT_FOUND', `There is no base "${ref}".`, ['choose-candidate', hint], candidates);
}

function readBase(vault: VaultView, path: string, warnings: Warning[]): string {
  try {
    const file = readBytes(absoluteWithin(vault.root, path), LONGEST_BASE * 4);
    if (!file) throw new LoreError('NOT_FOUND', 'The file is gone.');
    if (!file.bytes) throw new LoreError('TOO_LARGE', 'The base is longer than 250,000 characters.');
    const { text, doubt } = decode(file.bytes);
    if (doubt) warnings.push({ path, message: doubt });
    return text.toWellFormed();
  } catch (cause) {
    if (cause instanceof LoreError) throw cause;
    throw new LoreError('IO', `It cannot be read: ${reasonOf(cause)}.`, { cause });
  }
}

/** Runs one view. A failure names the base. The caller holds a snapshot. */
export function runView<Row>(vault: VaultView, request: ViewRequest<Row>): ViewTable<Row> {
  const { path } = request;
  try {
    const warnings: Warning[] = [];
    const base = new Base(request.text ?? readBase(vault, path, warnings));
    const { name, type, settings } = base.view(request.view);
    const plan = base.plan(settings, new Compiler(base.formulas, true), path);
    plan.warnings.unshift(...warnings);
    const files = new FileSet(vault, false);
    const table = runTable(plan, files.files(), files.at(request.from), new Budget(files.stored.length), request);
    return { ...table, path, view: name, type, views: base.views.map((view) => view.name) };
  } catch (error) {
    if (!(error instanceof LoreError)) throw error;
    throw new LoreError(error.code, `${path}: ${error.message}`, { cause: error });
  }
}

/** `ref` may end in `#View`, as an embed does. The caller holds a snapshot. */
export function queryBase(vault: VaultView, ref: string, options: BaseOptions): BaseTable {
  const [, file = ref, anchor] = /^(.*?\.base)#(.+)$/is.exec(checkText('path', ref)) ?? [];
  const path = findBase(vault, file);
  const view = optionalText('view', options.view) ?? anchor;
  const table = runView(vault, {
    path,
    view,
    from: pathOfThis(vault, options) ?? path,
    ...pagingOf(options),
    convert: rowAsJson,
  });
  return { path, view: table.view, type: table.type, views: table.views, ...tableAsJson(table) };
}
