import type { Frontmatter, Page } from './page.js';

/** Options of `loadPage`, `savePage` and `deletePage`. */
export interface VersionOptions {
  /** Fail with `CONFLICT` unless the file on disk has this `version`. With `''`, there must be no file yet. */
  ifMatch?: string | null;
}

/** Options of `createPage`. */
export interface CreateOptions {
  /** Where the page goes; by default the vault's root. */
  folder?: string;
  /** The text; by default the title as a heading. With a template, it follows the template's text. */
  content?: string;
  /** The name of a page in the templates folder. */
  template?: string;
  /** Properties to set in the frontmatter. */
  fields?: Frontmatter;
}

/** A page after a write. */
export interface SavedPage extends Page {
  /** What `undo` takes; `null` after a dry run, or when the file already had this content. */
  changeId: string | null;
}

/** What `createPage` gives. */
export interface CreatedPage extends SavedPage {
  /** The paths of the pages that its file name meant until now, as theirs or as an alias. It may have taken their links. */
  namesakes: string[];
}

/** What `deletePage` gives. */
export interface DeleteResult {
  /** What `undo` takes. */
  changeId: string;
  /** Where the page was. */
  path: string;
  /** Where its file is now. */
  trashPath: string;
}

/** Options of `renamePage` and `movePath`. */
export interface MoveOptions {
  /** Report what would change, and write nothing. */
  dryRun?: boolean;
}

/** What `renamePage` and `movePath` give. */
export interface MoveResult {
  /** What `undo` takes; `null` after a dry run, or when the path stays the same. */
  changeId: string | null;
  /** The old path. */
  from: string;
  /** The new path. */
  to: string;
  /** The pages whose links changed, by path. */
  rewritten: {
    /** As it is after the move. */
    path: string;
    /** How many of its links changed. */
    links: number;
  }[];
}

/** One entry in the history. */
export interface Change {
  /** What `undo` takes. */
  changeId: string;
  /** What was done. */
  operation: 'create' | 'save' | 'edit' | 'move' | 'delete' | 'undo';
  /** When, in ISO 8601. */
  time: string;
  /** One line for people. */
  summary: string;
  /** Every path that it touched; both sides of a move. */
  paths: string[];
  /** It has been undone. */
  undone: boolean;
  /** For an undo, the id of the change that it took back. */
  undoes: string | null;
}

/** Options of `getHistory`. */
export interface HistoryOptions {
  /** Only changes to this page, followed back through its renames. It may have been deleted. */
  ref?: string;
  /** Only the change that `undo` takes back by default, if there is one. */
  nextUndo?: boolean;
  /** At most this many; by default all that are kept. */
  limit?: number;
}

/** Options of `undo`. */
export interface UndoOptions {
  /** The change to take back; by default the newest that still stands. The id of an undo redoes. */
  changeId?: string;
}
