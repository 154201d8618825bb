import type { Shell } from './scripts.js';

/** A command line up to the cursor, without its quoting. */
export interface TypedLine {
  /** The finished words. */
  words: string[];
  /** The word at the cursor, which may be empty. */
  current: string;
  /** The quote that is open at the cursor, or `''`. */
  quote: string;
}

function escapes(next: string, quote: string, shell: Shell): boolean {
  if (quote === '') return true;
  return quote === '"' ? '"\\$`'.includes(next) : shell === 'fish' && "'\\".includes(next);
}

/** Reads quotes, backslashes and `$VARIABLES` as the shell would. It runs nothing. */
export function readTypedLine(line: string, shell: Shell): TypedLine {
  const words: string[] = [];
  let current: string | null = null;
  let quote = '';
  for (let at = 0; at < line.length; at++) {
    const character = line.charAt(at);
    if (quote === '' && /[ \t\n]/.test(character)) {
      if (current !== null) words.push(current);
      current = null;
      continue;
    }
    current ??= '';
    const variable = character === '$' && quote !== "'" ? /^\$(?:\{(\w+)\}|(\w+))/.exec(line.slice(at)) : null;
    if (variable) {
      current += process.env[variable[1] ?? variable[2] ?? ''] ?? '';
      at += variable[0].length - 1;
    } else if (character === '\\' && escapes(line.charAt(at + 1), quote, shell)) current += line.charAt(++at);
    else if (character === quote) quote = '';
    else if (quote === '' && `'"`.includes(character)) quote = character;
    else current += character;
  }
  return { words, current: current ?? '', quote };
}

/** Bash inserts a candidate as it is, so it must come quoted to suit the place where it lands. */
export function quoteForBash(text: string, quote: string): string {
  if (quote === '') return text.replace(/[^\w./+,%\x80-\uffff-]/g, '\\$&');
  const quoted =
    quote === "'" ? text.replaceAll("'", "'\\''") : text.replace(/["\\$`]/g, '\\$&').replaceAll('!', '"\\!"');
  // Bash closes the quote itself, unless the text already ends in that character.
  return quoted.endsWith(quote) ? quoted + quote : quoted;
}
