import { LoreError } from '../../base/errors.js';
import { openTag } from '../../markdown/render/html.js';
import type { Style } from '../../markdown/render/options.js';
import type { PageSource } from '../../markdown/render/renderer.js';
import type { BaseRef } from '../../markdown/render/writer.js';
import type { VaultView } from '../../vault/view.js';
import { runView, type ViewTable } from '../query-base.js';
import type { Summary, TypedRow } from '../table.js';
import { CellWriter, textHtml, wrap } from './cells.js';

/** Processor time, after which a page's further bases are left out. */
const PAGE_MS = 5000;
const MOST_ROWS = 1000;

const remark = (name: string, text: string): string => `${wrap('p', name, textHtml(text))}\n`;

function summaryRow(columns: string[], summaries: Summary[], cells: CellWriter): string {
  const found = columns.map((column) => summaries.find((summary) => summary.column === column));
  const html = found.map((one) => `<td>${one ? `${textHtml(one.name)}: ${cells.write(one.value)}` : ''}</td>`);
  return found.some(Boolean) ? `${wrap('tr', 'base-summary', html.join(''))}\n` : '';
}

function tableHtml(table: ViewTable<TypedRow>, cells: CellWriter): string {
  const { columns, labels, rows, groups, total } = table;
  const foot = summaryRow(columns, table.summaries, cells);
  const bodies: string[] = [];
  let shown = 0;
  for (const { file, values, group } of rows) {
    if (cells.isFull) break;
    let html = shown > 0 && group === rows[shown - 1]?.group ? bodies.pop() : '';
    const head = html === '' && group !== undefined ? groups?.[group] : undefined;
    if (head) {
      const title = `${head.value === null ? 'None' : cells.write(head.value)} (${head.count})`;
      html += `<tr class="base-group"><th scope="rowgroup" colspan="${columns.length}">${title}</th></tr>\n`;
      html += summaryRow(columns, head.summaries, cells);
    }
    // As in Obsidian, a file's name leads to the file.
    const row = values.map((value, at) => `<td>${cells.write(columns[at] === 'file.name' ? file : value)}</td>`);
    bodies.push(`${html}<tr>${row.join('')}</tr>\n`);
    shown++;
  }
  const headings = labels.map((label) => `<th scope="col">${textHtml(label)}</th>`);
  return [
    openTag('div', { class: 'base', 'data-view': textHtml(table.view), 'data-type': textHtml(table.type) }),
    `\n<table>\n<thead>\n<tr>${headings.join('')}</tr>\n</thead>\n`,
    ...bodies.map((body) => `<tbody>\n${body}</tbody>\n`),
    foot && `<tfoot>\n${foot}</tfoot>\n`,
    '</table>\n',
    total === 0 ? remark('base-count', 'No results.') : '',
    shown < total ? remark('base-count', `The first ${shown} of ${total} results.`) : '',
    ...table.warnings.map(({ path, message }) => remark('base-warning', `${path}: ${message}`)),
    '</div>\n',
  ].join('');
}

function tableOrError(vault: VaultView, base: BaseRef, from: string): ViewTable<TypedRow> | LoreError {
  const source = 'text' in base ? { path: from, text: base.text } : { path: base.path, view: base.view ?? undefined };
  try {
    return runView(vault, { ...source, from, limit: MOST_ROWS, offset: 0, convert: (row) => row });
  } catch (error) {
    if (error instanceof LoreError) return error;
    throw error;
  }
}

/** Writes the bases of one rendering as tables. A base that cannot run gives its error in the table's place. */
export function baseWriter(vault: VaultView, style: Style): Required<PageSource>['base'] {
  let spentMs = 0;
  return async (base, from, urlOf) => {
    if (spentMs > PAGE_MS) return remark('base-error', 'Not shown: the bases of this page take too long.');
    const sanitise = style.ownHtml ? (await import('../../markdown/render/own-html.js')).withOwnHtml : undefined;
    const start = process.cpuUsage();
    const html = vault.index.read(() => {
      const table = tableOrError(vault, base, from);
      if (table instanceof LoreError) return remark('base-error', table.message);
      return tableHtml(table, new CellWriter({ from, resolver: vault.resolver(), style, urlOf, sanitise }));
    });
    spentMs += process.cpuUsage(start).user / 1000;
    return html;
  };
}
