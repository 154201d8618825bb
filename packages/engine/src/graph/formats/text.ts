/** Control characters, line separators, non-characters, and the marks that reorder the text after them. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\ufffe\uffff\u202a-\u202e\u2066-\u2069]+/gu;
const LABEL_LENGTH = 40;

/** Text as one line that XML can hold and a terminal can show. */
export function printable(text: string): string {
  return text.toWellFormed().replace(UNPRINTABLE, ' ');
}

/** A title cut to the length that a picture has room for. */
export function shortLabel(title: string): string {
  const characters = [...printable(title.slice(0, 4 * LABEL_LENGTH)).trim()];
  if (characters.length <= LABEL_LENGTH) return characters.join('');
  const start = characters.slice(0, LABEL_LENGTH - 1).join('');
  return `${start.trimEnd()}…`;
}

/** For the content or a quoted attribute of an XML or HTML element. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** JSON that is exact, yet inert in a terminal and inside a `<script>`. */
export function inertJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(
    /[<\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
