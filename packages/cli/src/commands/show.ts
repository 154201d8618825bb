import { LoreError, type Page, vaultOps } from '@lore/engine';
import { defineCommand } from '../command.js';
import { LAST_PAGE } from '../parsing/common.js';
import { choice } from '../parsing/values.js';
import { linesOf, safeJson } from '../terminal/escape.js';
import { count, localTime, printFields, shellWord } from '../terminal/format.js';
import type { Output } from '../terminal/output.js';

const VIEWS = ['line-numbers', 'outline', 'info', 'field'];

function printInfo(out: Output, page: Page): void {
  printFields(out, {
    path: page.path ?? '(no file yet)',
    slug: page.slug,
    title: page.title,
    aliases: page.aliases.join(', '),
    tags: page.tags.join(', '),
    properties: Object.keys(page.frontmatter).length > 0 ? safeJson(page.frontmatter) : '',
    words: page.wordCount,
    links: page.links.length,
    backlinks: page.backlinks.length,
    modified: page.modified ? localTime(page.modified) : '',
    version: page.version ?? '',
  });
}

function printNumbered(out: Output, rows: { line: number; text: string }[]): void {
  const width = String(rows.at(-1)?.line).length;
  for (const { line, text } of rows) out.line(['green', String(line).padStart(width)], text && `  ${text}`);
}

function noFile({ title, slug, backlinks }: Page): LoreError {
  return new LoreError(
    'NOT_FOUND',
    `"${title}" has no file yet, but is linked from ${count(backlinks.length, 'page')}. To write it: lore edit ${shellWord(slug)}`,
  );
}

export const show = defineCommand({
  name: 'show',
  summary: 'Print a page',
  details: 'A pipe or file gets the exact text. On a terminal, control characters are spelled out.',
  args: { page: LAST_PAGE },
  flags: {
    'line-numbers': { excludes: VIEWS, help: 'number the lines' },
    outline: { excludes: VIEWS, help: 'print only the headings, with their lines' },
    info: { excludes: VIEWS, help: 'print its path, tags, counts and version instead' },
    field: {
      value: choice('name', ['path', 'slug', 'title', 'modified', 'version']),
      excludes: VIEWS,
      help: 'print only one fact',
    },
  },
  examples: ['lore show Crop rotation', 'lore show Tomato --outline', 'lore show Tomato --field version'],
  async run({ args, flags, session, out }) {
    out.result(await vaultOps.loadPage(await session.open(), args.page), (page) => {
      if (flags.info) return printInfo(out, page);
      if (page.isPlaceholder) throw noFile(page);
      if (flags.field) return out.line(page[flags.field] ?? '');
      if (flags.outline)
        return printNumbered(
          out,
          page.headings.map(({ line, level, text }) => ({ line, text: `${'#'.repeat(level)} ${text}` })),
        );
      if (flags['line-numbers'])
        return printNumbered(
          out,
          linesOf(page.content).map((text, at) => ({ line: at + 1, text })),
        );
      out.document(page.content);
    });
  },
});
