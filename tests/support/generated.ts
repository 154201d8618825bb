import fc from 'fast-check';

/** Few names, so that they collide by case, slug, alias and folder. */
const NAMES = [
  'Pear',
  'pear',
  'Red Pear',
  'red_pear',
  'red-pear',
  'Café',
  'Cafe\u0301',
  'C++',
  'v1.2',
  "it's (new)",
  '🍐',
  '100%',
  'a&b',
];
const FOLDERS = ['', '', 'a/', 'A b/', 'a/b/', 'b/', 'b/a/'];

export const name = fc.constantFrom(...NAMES);
export const folder = fc.constantFrom(...FOLDERS);
export const pagePath = fc
  .tuple(folder, name, fc.constantFrom('.md', '.md', '.md', '.markdown'))
  .map((parts) => parts.join(''));
export const filePath = fc.oneof(
  { arbitrary: pagePath, weight: 5 },
  { arbitrary: folder.map((f) => `${f}leaf.png`), weight: 1 },
);

const target = fc
  .tuple(
    fc.constantFrom('', '', '', './', '../', '/'),
    folder,
    fc.oneof(name, name, name, fc.constant('leaf.png')),
    fc.constantFrom('', '', '.md'),
  )
  .map((parts) => parts.join('').replace('.png.md', '.png'));

const link = fc.tuple(fc.nat(6), target).map(([form, to]) => {
  const url = encodeURI(to).replace(/[()]/g, (c) => (c === '(' ? '%28' : '%29'));
  return [
    `[[${to}]]`,
    `![[${to}#Care|x]]`,
    `[x](${url})`,
    `![x](<${to}> "t")`,
    `\n\n[r]: ${url}#care\n\n`,
    `\n\n| a |\n|-|\n| [[${to}\\|x]] |\n\n`,
    `\`[[${to}]]\``,
  ][form];
});

export const noteText = fc
  .tuple(
    fc.option(name, { freq: 2 }),
    fc.option(target, { freq: 2 }),
    fc.array(link, { maxLength: 8, size: 'max' }),
    fc.constantFrom('\n', '\r\n'),
  )
  .map(([alias, up, links, lineEnd]) => {
    const fields = [alias && `aliases: ["${alias}"]`, up && `up: '[[${up.replaceAll("'", "''")}]]'`].filter(Boolean);
    const frontmatter = fields.length > 0 ? `---\n${fields.join('\n')}\n---\n` : '';
    return `${frontmatter}#t${links.length} ${links.join(' ')}\n`.replaceAll('\n', lineEnd);
  });

export const vaultFiles = fc
  .array(fc.tuple(filePath, noteText), { minLength: 4, maxLength: 14, size: 'max' })
  .map(Object.fromEntries);
