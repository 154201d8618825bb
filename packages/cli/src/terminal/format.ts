import type { PageEntry, Warning } from '@lore/engine';
import type { Part } from './channel.js';
import type { Output } from './output.js';

/** `1 page`, `6,571 pages`. By hand, since the first use of `Intl` takes many milliseconds. */
export function count(number: number, noun: string): string {
  return `${String(number).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${number === 1 ? '' : 's'}`;
}

/** `2025-03-09 14:05`, in the local time zone. */
export function localTime(iso: string): string {
  const time = new Date(iso);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}

/** A word as it must be typed in a shell. */
export function shellWord(word: string): string {
  return /^[\w./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function describeWarning({ path, message }: Warning): string {
  return path === '' ? message : `${path}: ${message}`;
}

/** A page's title, unless its file name already says it. */
export function titleIfNew({ path, title }: Pick<PageEntry, 'path' | 'title'>): string {
  const name = path?.slice(path.lastIndexOf('/') + 1).replace(/\.\w+$/, '');
  return name?.toLowerCase() === title.toLowerCase() ? '' : title;
}

/** One path a line, or a placeholder's name. A terminal also gets titles. */
export function printPages(out: Output, pages: PageEntry[], whenNone: string): void {
  for (const page of pages) {
    const remark = page.isPlaceholder ? '(no file yet)' : titleIfNew(page);
    out.line(page.path ?? ['yellow', page.title], ['dim', out.isTerminal && remark ? `  ${remark}` : '']);
  }
  if (pages.length === 0) out.hint(whenNone);
}

/** Something on a line of a page. */
export interface Located {
  path: string;
  line: number;
  parts: Part[];
}

/** `path:line: text`, the form that editors and `grep` know. */
export function printLocation(out: Output, { path, line, parts }: Located): void {
  out.line(['magenta', path], ':', ['green', String(line)], ': ', ...parts);
}

/** `path:line: text` in a pipe; on a terminal, each path once above its lines. */
export function printLocations(out: Output, rows: Located[], whenNone: string): void {
  rows.forEach((row, at) => {
    if (!out.isTerminal) return printLocation(out, row);
    if (row.path !== rows[at - 1]?.path) out.line(['magenta', row.path]);
    out.paragraph(['green', `${String(row.line).padStart(5)}  `], ...row.parts);
  });
  if (rows.length === 0) out.hint(whenNone);
}

/** Names and values in two columns. */
export function printFields(out: Output, fields: Record<string, string | number>): void {
  const width = Math.max(...Object.keys(fields).map((name) => name.length));
  for (const [name, value] of Object.entries(fields))
    if (value !== '') out.line(['dim', name.padEnd(width)], `  ${value}`);
}
