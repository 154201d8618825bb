/** Options of `openDailyNote`. */
export interface DailyOptions {
  /** Lines to append to the note. */
  text?: string;
  /** The day, as `YYYY-MM-DD`; by default today, in local time. */
  date?: string;
}

/** A list item with a box. */
export interface Task {
  /** The page that holds it. */
  path: string;
  /** Its line, which a `task` edit takes. */
  line: number;
  /** The rest of the line after the box. */
  text: string;
  /** The box holds any mark but a space. */
  done: boolean;
}

/** Options of `getTasks`. A task must pass every filter given. */
export interface TaskOptions {
  /** Only in this page. */
  ref?: string;
  /** Only in pages in or below this folder. */
  folder?: string;
  /** Only in pages with this tag, or one nested in it. */
  tag?: string;
  /** Only those that are done, or only those that are not; by default both. */
  done?: boolean;
  /** Only those that hold this text, without regard to case. */
  text?: string;
  /** At most this many; by default all. */
  limit?: number;
  /** Skip this many first. */
  offset?: number;
}
