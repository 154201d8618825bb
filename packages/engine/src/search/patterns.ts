import { foldText } from './fold.js';
import { wantedLeaves, type Query, type TextLeaf } from './query.js';
import { WordCursor } from './word-cursor.js';
import { areNeighbours, tokenAt, tokensOf, type Token } from './words.js';

/** Words to find next to each other in a text. */
export interface Pattern {
  /** As typed; the tokens' offsets point into it. Its punctuation must be in the text too. */
  text: string;
  tokens: Token[];
  /** How alike words must be: by stem, apart from case and accents, letter for letter, or in their beginning. */
  likeness: 'stem' | 'form' | 'case' | 'prefix';
}

/** Where the pattern with this index was found. */
export interface Mark {
  start: number;
  end: number;
  pattern: number;
}

interface FoundToken extends Token {
  /** No other word stands between this one and the one found before it. */
  follows: boolean;
}

/** Punctuation that makes a word an identifier when it comes first or last: `.NET`, `#tag`, `--force`, `100%`. */
const OPENING = /(?:\[\[|--|[.#@$/_])$/;
const CLOSING = /^(?:\]\]|\+\+|\(\)|%|_+)/;

/** A word as typed, less the sentence's punctuation around it. */
function trimmed(word: string): string {
  const tokens = tokensOf(word);
  const [first, last] = [tokens[0], tokens.at(-1)];
  if (!first || !last) return word;
  const opening = OPENING.exec(word.slice(0, first.start))?.[0] ?? '';
  return opening + word.slice(first.start, last.end) + (CLOSING.exec(word.slice(last.end))?.[0] ?? '');
}

/** Whether a pattern is more than one plain word or one run of glyphs, so that only the text can confirm it. */
export function hasPunctuation({ text, tokens }: Pick<Pattern, 'text' | 'tokens'>): boolean {
  return tokens.reduce((length, { start, end }) => length + end - start, 0) < text.length;
}

export function patternOf({ type, text: typed, matchCase }: TextLeaf): Pattern {
  const text = type === 'word' ? trimmed(typed) : typed.trim();
  const tokens = tokensOf(text);
  const isLiteral = type === 'phrase' || hasPunctuation({ text, tokens });
  return { text, tokens, likeness: matchCase ? 'case' : isLiteral ? 'form' : 'stem' };
}

/** The words and phrases that a query's filters ask a page to hold. */
export function wantedPatterns({ filters }: Query): Pattern[] {
  return filters.flatMap(wantedLeaves).flatMap((leaf) => (leaf.type === 'regex' ? [] : patternOf(leaf)));
}

/** The letters with which every ASCII spelling of a term begins. Stemming may change the last, or "dying" to "die". */
function needleOf(term: string): string {
  const length = /^.ie$/.test(term) ? 1 : Math.min(4, Math.max(1, term.length - 1));
  return /^[a-z0-9]*/.exec(term.slice(0, length))?.[0] ?? '';
}

function isLike(wanted: Token, token: Token, likeness: Pattern['likeness']): boolean {
  if (likeness === 'prefix') return token.form.startsWith(wanted.form);
  return likeness === 'stem' ? token.term === wanted.term : token.form === wanted.form;
}

/** Punctuation between typed words must be there as typed; a typed space stands for any. */
function separates(typed: string, written: string): boolean {
  const [wanted, found] = [foldText(typed), foldText(written)];
  return /\s/.test(wanted) ? found.replace(/\s+/g, '').includes(wanted.replace(/\s+/g, '')) : found === wanted;
}

/** The place of a pattern that begins with the found token at `from`, if it does. */
function placeOf(pattern: Pattern, text: string, found: FoundToken[], from: number): [number, number] | null {
  let before: [wanted: Token, token: Token] | undefined;
  for (const [i, wanted] of pattern.tokens.entries()) {
    const token = found[from + i];
    if (!token || !isLike(wanted, token, pattern.likeness)) return null;
    if (pattern.likeness === 'case') {
      const typed = pattern.text.slice(wanted.start, wanted.end);
      if (typed.normalize() !== text.slice(token.start, token.end).normalize()) return null;
    }
    if (before) {
      if (!token.follows) return null;
      const typed = pattern.text.slice(before[0].end, wanted.start);
      const isJoined =
        typed === ''
          ? wanted.kind !== before[0].kind || areNeighbours(text, before[1].end, token.start)
          : separates(typed, text.slice(before[1].end, token.start));
      if (!isJoined) return null;
    }
    before = [wanted, token];
  }
  if (!before) return null;
  const opening = pattern.text.slice(0, pattern.tokens[0]?.start);
  const closing = pattern.text.slice(before[0].end);
  const start = (found[from] as Token).start - opening.length;
  const end = before[1].end + closing.length;
  if (opening !== '' && foldText(text.slice(Math.max(0, start), start + opening.length)) !== foldText(opening))
    return null;
  return closing === '' || foldText(text.slice(before[1].end, end)) === foldText(closing) ? [start, end] : null;
}

/** Finds patterns in texts, in time linear in a text's length. */
export class PatternFinder {
  readonly #terms = new Set<string>();
  readonly #prefixes: string[] = [];
  /** Patterns' indexes by first term; under `''`, those that may begin with any term. */
  readonly #byFirstTerm = new Map<string, number[]>();
  /** Matches within every word that could begin a pattern, so that the rest of a text need not be cut into words. */
  readonly #candidate: RegExp;

  constructor(readonly patterns: Pattern[]) {
    const needles = new Set<string>();
    for (const [index, { tokens, likeness }] of patterns.entries()) {
      const [first] = tokens;
      if (!first) continue;
      if (likeness === 'prefix') this.#prefixes.push(first.form);
      else for (const { term } of tokens) this.#terms.add(term);
      const key = likeness === 'prefix' ? '' : first.term;
      this.#byFirstTerm.set(key, [...(this.#byFirstTerm.get(key) ?? []), index]);
      needles.add(needleOf(first.term));
    }
    needles.delete('');
    this.#candidate = new RegExp(`(?:${[...needles, '[^\\0-\\x7f]'].join('|')})`, 'gi');
  }

  /** In order of their starts. Marks of different patterns may overlap. */
  find(text: string): Mark[] {
    const marks: Mark[] = [];
    const found = this.#tokensIn(text);
    const anywhere = this.#byFirstTerm.get('') ?? [];
    for (const [from, { term }] of found.entries()) {
      for (const pattern of [...(this.#byFirstTerm.get(term) ?? []), ...anywhere]) {
        const place = placeOf(this.patterns[pattern] as Pattern, text, found, from);
        if (place) marks.push({ start: place[0], end: place[1], pattern });
      }
    }
    for (const [pattern, { text: symbols, tokens }] of this.patterns.entries()) {
      if (tokens.length > 0 || symbols === '') continue;
      for (let at = text.indexOf(symbols); at >= 0; at = text.indexOf(symbols, at + symbols.length)) {
        marks.push({ start: at, end: at + symbols.length, pattern });
      }
    }
    return marks.sort((a, b) => a.start - b.start);
  }

  #tokensIn(text: string): FoundToken[] {
    const found: FoundToken[] = [];
    let cursor: WordCursor | undefined;
    this.#candidate.lastIndex = 0;
    while (this.#candidate.test(text)) {
      const reached = this.#candidate.lastIndex;
      cursor ??= new WordCursor(text);
      cursor.skipTo(reached - 1);
      for (let follows = false; follows || cursor.end < reached;) {
        if (!cursor.next()) return found;
        const { form, term, start, end, kind } = tokenAt(cursor);
        const isWanted = this.#terms.has(term) || this.#prefixes.some((prefix) => form.startsWith(prefix));
        if (isWanted) found.push({ form, term, start, end, kind, follows });
        follows = isWanted;
      }
      this.#candidate.lastIndex = cursor.end;
    }
    return found;
  }
}
