import type { SavedPage, VersionOptions } from './change.js';
import type { JsonValue } from './page.js';

/**
 * One change to a page's text.
 *
 * - `replace`: literal `find`; one match unless `all`; `fuzzy` (0 to 1) is the least similarity of a near match,
 *   and 0 allows none.
 * - `append`, `prepend`: whole lines, at the end or start of the body or of the section under `heading`.
 * - `section`: all below a heading, up to the next of the same or a higher level. `Parent#Child` picks a nested one.
 * - `block`: the block named `^id`, which keeps its id.
 * - `lines`: inclusive; needs `ifMatch` or `force`.
 * - `property`, `removeProperty`: one frontmatter key; every other byte stays.
 * - `task`: ticks or unticks the task on a line.
 *
 * Line numbers are those of the page before the call, whatever edits come first.
 */
export type Edit =
  | { op: 'replace'; find: string; text: string; all?: boolean; fuzzy?: number }
  | { op: 'append' | 'prepend'; text: string; heading?: string }
  | { op: 'section'; heading: string; text: string }
  | { op: 'block'; id: string; text: string }
  | { op: 'lines'; from: number; to: number; text: string }
  | { op: 'property'; key: string; value: JsonValue }
  | { op: 'removeProperty'; key: string }
  | { op: 'task'; line: number; done: boolean };

/** Options of `editPage`. */
export interface EditOptions extends VersionOptions {
  /** Allow a `lines` edit without `ifMatch`. */
  force?: boolean;
  /** Give the page and diff as they would be, and write nothing. */
  dryRun?: boolean;
}

/** What `editPage` gives. */
export interface EditedPage extends SavedPage {
  /** A unified diff; `''` when nothing changed. */
  diff: string;
}
