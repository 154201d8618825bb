import { type Link, vaultOps } from '@lore/engine';
import { defineCommand } from '../command.js';
import { LAST_PAGE, OUTPUT } from '../parsing/common.js';
import { badValue } from '../parsing/values.js';
import { safeHtml } from '../terminal/escape.js';
import { outputFile, writeOutput } from '../write-output.js';

const FIELD = /\{(slug|path)\}/g;

const hrefPattern = {
  name: 'pattern',
  parse(given: string, flag: string): string {
    if (given.search(FIELD) < 0) throw badValue(flag, 'a URL with {slug} or {path} in it', given);
    return given;
  },
};

/** An attachment has no slug, and keeps its own extension: it gets its path after the pattern's start. */
function hrefOf(pattern: string, { slug, path }: Link): string {
  const encoded = (name: string): string => name.split('/').map(encodeURIComponent).join('/');
  if (slug === null) return pattern.slice(0, pattern.search(FIELD)) + encoded(path ?? '');
  return pattern.replace(FIELD, (_, field) => encoded(field === 'slug' ? slug : (path ?? slug)));
}

export const render = defineCommand({
  name: 'render',
  summary: 'Print a page as HTML',
  details: "The result is a fragment for a <body>, with embeds expanded and none of the note's own HTML.",
  args: { page: LAST_PAGE },
  flags: {
    href: { value: hrefPattern, help: 'the URL of a linked page, with {slug} or {path} in it (default /{slug})' },
    ...OUTPUT,
  },
  examples: ['lore render Tomato', `lore render Tomato --href '/wiki/{slug}.html' -o tomato.html`],
  async run({ args, flags: { href: pattern, ...flags }, session, out }) {
    const output = outputFile(flags.output);
    const href = pattern === undefined ? undefined : (link: Link): string => hrefOf(pattern, link);
    const rendered = await vaultOps.renderPage(await session.open(), args.page, { href });
    if (output !== undefined) writeOutput(session, output, rendered.html);
    out.result(rendered, ({ html }) =>
      output === undefined ? out.document(safeHtml(html).replace(/(?<!\n|^)$/, '\n')) : out.line(`Wrote ${output}`),
    );
  },
});
