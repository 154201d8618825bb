/** C0 but for the tab, DEL, C1, the Unicode line separators, and the bidirectional overrides and isolates. */
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x08\n-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

function hex(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, '0');
}

export function hasControls(text: string): boolean {
  return text.search(CONTROLS) >= 0;
}

/** Text for one line of a terminal. Controls are spelled out, as `\x1b`, so that nothing is hidden. */
export function visible(text: string): string {
  return text.replace(CONTROLS, (control) => (control > '\xff' ? `\\u${hex(control, 4)}` : `\\x${hex(control, 2)}`));
}

/** JSON that is safe on a terminal and parses to the same value. */
export function safeJson(value: unknown, indent: number = 0): string {
  const json = JSON.stringify(value ?? null, null, indent);
  return json.replace(CONTROLS, (control) => (control === '\n' ? control : `\\u${hex(control, 4)}`));
}

/** HTML with its controls as character references. */
export function safeHtml(html: string): string {
  return html
    .replace(/\r\n?/g, '\n')
    .replace(CONTROLS, (control) => (control === '\n' ? control : `&#x${hex(control, 2)};`));
}

/** A text's lines, whatever ends them. */
export function linesOf(text: string): string[] {
  const lines = text.split(/\r\n?|\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}
