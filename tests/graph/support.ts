import { fileURLToPath } from 'node:url';

export const EXAMPLE_VAULT = fileURLToPath(new URL('../../examples/vault', import.meta.url));

export const slugs = ({ nodes }) => nodes.map((node) => node.slug);
export const arrows = ({ edges }) => edges.map(({ source, target }) => `${source}>${target}`);

/** Notes named `PREFIX0.md` and up, each with the text that `textOf` gives for its number. */
export function numbered(prefix, count, textOf = () => '') {
  return Object.fromEntries(Array.from({ length: count }, (_, i) => [`${prefix}${i}.md`, textOf(i)]));
}

/** Titles that mean something in some format, each with the text that a reader of that format should get back. */
export const HOSTILE_TITLES = [
  ['</script><script>ran=1</script>'],
  ['<img src=x onerror="ran=1">'],
  ['<!--<script>'],
  [']]> &amp; &#60; & <b>'],
  ['"]; evil -> x; a [label="'],
  ['\\N \\l ends in \\'],
  ["it's `code` **bold** #35; %%{init}%%"],
  ['"] --> end[("x'],
  ["$& $' ${x} $$a$$ fa:fa-bomb"],
  ['梨 🍐 שלום'],
  ['a\u0000b\u001b[31mc\u0085d\u009be', 'a b [31mc d e'],
  ['x\u2028y\uffffz\u202ew', 'x y z w'],
].map(([title, shown = title]) => ({ title, shown }));

const escaped = (title) =>
  JSON.stringify(title).replace(/[\u007f-\uffff]/g, (unit) =>
    /\p{Cs}/u.test(unit) ? unit : `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** A page for each hostile title, in slug order, each linking to the page `constructor`, which comes first. */
export const HOSTILE_FILES = {
  'constructor.md': '',
  ...Object.fromEntries(
    HOSTILE_TITLES.map(({ title }, i) => [`t&'/p${i + 10}.md`, `---\ntitle: ${escaped(title)}\n---\n[[constructor]]`]),
  ),
};
export const SHOWN_TITLES = ['constructor', ...HOSTILE_TITLES.map(({ shown }) => shown)];
