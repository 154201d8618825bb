import { expect, test } from 'vitest';
import { refuses, vault } from '../support/vault.js';

test('a file name, title or alias counts once at each place, with its line', async () => {
  const v = await vault({
    'Pear.md': '---\naliases: [Pyrus]\n---\n# Pear tree\nPear',
    'b/B.md': '# Notes\r\n\r\nA PEAR TREE, [[Pear]].\r\npyrus',
    'A.md': "the pear's skin",
  });
  expect(await v.findUnlinkedMentions('Pear')).toEqual([
    { slug: 'a', path: 'A.md', title: 'A', mentions: [{ line: 1, context: "the pear's skin" }] },
    {
      slug: 'b/b',
      path: 'b/B.md',
      title: 'Notes',
      mentions: [
        { line: 3, context: 'A PEAR TREE, [[Pear]].' },
        { line: 4, context: 'pyrus' },
      ],
    },
  ]);
  await refuses(v.findUnlinkedMentions('Plum'), 'NOT_FOUND');
});

test.each([
  ['Pear', '*pear* _Pear_ (pear)', 3],
  ['Pear', 'spear pears pear_tree `pear` $pear$ #pear [pear](x.md) [[x|pear]] https://example.com/pear', 0],
  ['Pear', '---\nfruit: pear\n---\n```\npear\n```', 0],
  ['Pear tree', '> a pear\n> tree, a pear. Tree, a pear\n\ntree', 1],
  ['The Who', 'the who, who the', 1],
  ['C++', 'C and C++ and C#', 1],
  ['Node.js', 'node.js, node js', 1],
  ['Año', 'ano AÑO an\u0303o', 2],
  ['Груша', 'спелая груша, грушами', 1],
  ['ΟΔΟΣ', 'η οδος', 1],
  ['梨树', '我家的梨树很高。梨、树', 1],
  ['梨', '这个梨很甜', 1],
  ['ペア', 'これはペアです', 1],
  ['배나무', '배나무를 심었다', 1],
  ['🍐', 'a 🍐!', 1],
  ['!!!', 'wow !!!', 0],
])('%s in %j: %i', async (name, text, count) => {
  const v = await vault({ [`${name}.md`]: '', 'Other.md': text });
  expect((await v.findUnlinkedMentions(`${name}.md`)).flatMap(({ mentions }) => mentions)).toHaveLength(count);
});

test('a placeholder is found by the name that its link spells', async () => {
  const v = await vault({ 'A.md': '[[Fruit/Quince jelly]]', 'B.md': 'We made quince jelly.' });
  expect((await v.findUnlinkedMentions('Fruit/Quince jelly')).map(({ path }) => path)).toEqual(['B.md']);
});
