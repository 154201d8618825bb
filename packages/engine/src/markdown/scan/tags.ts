import { codeAt, matchEnd } from './characters.js';

const ASCII_NAME = /[\w/-]*/y;
// Emoji are also built from flag letters, skin tones, joiners and tag characters.
const NAME_PART =
  /(?:[\p{L}\p{M}\p{N}\p{Extended_Pictographic}\p{Regional_Indicator}\p{Emoji_Modifier}_/-]|[\p{Join_Control}\u{e0020}-\u{e007f}]){1,100}/uy;

/** The end of the tag whose `#` is at `start`, else -1. */
export function tagEnd(text: string, start: number): number {
  if (start > 0 && !/\s/.test(text[start - 1]!)) return -1;
  let end = matchEnd(ASCII_NAME, text, start + 1);
  if (codeAt(text, end) < 0x80) return /\D/.test(text.slice(start + 1, end)) ? end : -1;
  for (let next = end; next >= 0; next = matchEnd(NAME_PART, text, end)) end = next;
  const name = text.slice(start + 1, end);
  // A mark at the start belongs to the `#` itself, as in the keycap emoji.
  return /\P{Nd}/u.test(name) && !/^\p{M}/u.test(name) ? end : -1;
}
