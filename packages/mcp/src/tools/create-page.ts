import { type AppState, type Frontmatter, vaultOps } from '@lore/engine';
import { z } from 'zod';
import { lines } from '../replies/format.js';
import { versionLine } from '../replies/versions.js';
import { changeLine, unresolvedIn } from '../replies/writes.js';
import { defineTool } from './tool.js';

/** Text that the agent did not write itself, such as a template's, is shown up to this length. */
const SHOWN_LENGTH = 3000;

/** The file's name can differ from the title, and is not enough when another file has it too. */
async function linkTarget(state: AppState, path: string): Promise<string> {
  const whole = path.replace(/\.md$/, '');
  const name = whole.slice(whole.lastIndexOf('/') + 1);
  const named = await vaultOps.loadExcerpt(state, name).catch(() => null);
  return named?.path === path ? name : whole;
}

export const createPage = defineTool({
  name: 'create_page',
  description: 'Add a new page; it never overwrites. Search first, in case the topic has a page.',
  effect: 'adds',
  input: {
    title: z.string().describe('Becomes the file name, which links use'),
    content: z.string().optional().describe("Markdown; default the title as a heading. It follows a template's text"),
    folder: z.string().optional().describe("Made if need be; default the vault's root"),
    template: z.string().optional().describe("A template that get_overview lists, or any page's path"),
    fields: z.record(z.string(), z.unknown()).optional().describe('Frontmatter properties, such as {"tags": ["idea"]}'),
  },
  async run({ title, content, folder, template, fields }, { state }) {
    const options = { content, folder, template, fields: fields as Frontmatter | undefined };
    const page = await vaultOps.createPage(state, title, options);
    const isKnown = page.content === content;
    const isShown = !isKnown && page.content.length <= SHOWN_LENGTH;
    return lines(
      `Created ${page.path}`,
      page.path && `Link to it as [[${await linkTarget(state, page.path)}]]`,
      changeLine(page.changeId),
      versionLine(page.version, isKnown || isShown),
      isShown && `[Its text]\n${page.content}[End of text]`,
      unresolvedIn(page),
    );
  },
});
