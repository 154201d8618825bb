import { type Edit, vaultOps } from '@lore/engine';
import { z } from 'zod';
import { lines } from '../replies/format.js';
import { lostBacklinks } from '../replies/incoming-links.js';
import { ifMatchForEngine, isPartialVersion, versionLine } from '../replies/versions.js';
import { changeLine, unresolvedIn } from '../replies/writes.js';
import * as argument from './arguments.js';
import { defineTool } from './tool.js';

const OPS = `replace {find, text, all?, fuzzy?}: find is exact text that occurs once, unless all.
append or prepend {text, heading?}: lines at the end or start of the body or a section.
section {heading, text}: replaces all below the heading, subsections too.
block {id, text}: replaces a ^id block.
lines {from, to, text}: replaces those lines; needs if_match.
property {key, value} or removeProperty {key}: frontmatter.
task {line, done}: ticks or unticks.`;

/** One flat shape for every op, since strict clients take no unions. The engine checks what each op needs. */
const FIELDS = {
  op: z.enum(['replace', 'append', 'prepend', 'section', 'block', 'lines', 'property', 'removeProperty', 'task']),
  find: z.string().optional(),
  text: z.string().optional(),
  all: z.boolean().optional(),
  fuzzy: z.number().min(0).max(1).optional().describe('Accept a near match of this similarity'),
  heading: z.string().optional(),
  id: z.string().optional(),
  from: z.int().min(1).optional(),
  to: z.int().min(0).optional(),
  key: z.string().optional(),
  value: z.unknown().optional().describe('Any JSON value'),
  line: z.int().min(1).optional(),
  done: z.boolean().optional(),
};

/** Drops the fields that a model filled with `null` or `""`. A property's value may really be either, and a text empty. */
function withoutBlanks(edit: unknown): unknown {
  if (typeof edit !== 'object' || edit === null || Array.isArray(edit)) return edit;
  const op = 'op' in edit ? edit.op : undefined;
  const takesText = !['property', 'removeProperty', 'task'].includes(op as string);
  const isMeant = (name: string, value: unknown): boolean =>
    (value !== null && value !== '') ||
    (name === 'value' && op === 'property') ||
    (name === 'text' && value === '' && takesText);
  return Object.fromEntries(Object.entries(edit).filter(([name, value]) => isMeant(name, value)));
}

const edit = z.preprocess(
  withoutBlanks,
  z.strictObject(FIELDS, {
    error: ({ code }) => (code === 'unrecognized_keys' ? `The ops and their fields are:\n${OPS}` : undefined),
  }),
);

export const editPage = defineTool({
  name: 'edit_page',
  description: `Change part of a page and keep the rest. Edits apply in order, all or none; line numbers are those before the call. Gives a diff and the new version. Ops:\n${OPS}`,
  effect: 'changes',
  input: {
    page: argument.page,
    edits: z.array(edit).min(1).describe('Each has an op and the fields of that op'),
    if_match: argument.ifMatch,
    dry_run: argument.dryRun,
  },
  async run({ page: ref, edits, if_match: given, dry_run: dryRun }, { state }) {
    const ifMatch = await ifMatchForEngine(state, ref, given);
    const backlinks = await vaultOps.getBacklinks(state, ref);
    const page = await vaultOps.editPage(state, ref, edits as Edit[], { ifMatch, dryRun });
    // Whoever knew the whole text before their own edits knows it after them; nobody else does.
    const knowsWholeText = given !== undefined && !isPartialVersion(given);
    return lines(
      `${dryRun ? 'Would edit' : 'Edited'} ${page.path}`,
      changeLine(page.changeId, dryRun),
      !dryRun && versionLine(page.version, knowsWholeText),
      unresolvedIn(page),
      lostBacklinks(backlinks, page.backlinks),
      page.diff,
    );
  },
});
