import { parseNote } from '../markdown/parse-note.js';

const MARKUP = /[\\`*_~=%^&<[\]#$]/g;
const PUNCTUATION = /[!-/:-@[-`{-~]/g;

/** The text of a heading that reads as exactly `title`, escaped only if it must be. */
export function headingText(title: string): string {
  const readsAsTitle = (text: string): boolean => parseNote(`# ${text}\n`).title === title;
  // A backslash in a bare URL escapes nothing, until the URL's own signs are escaped too.
  return [title, title.replace(MARKUP, '\\$&')].find(readsAsTitle) ?? title.replace(PUNCTUATION, '\\$&');
}
