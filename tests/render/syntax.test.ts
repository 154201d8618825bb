import { expect, test, vi } from 'vitest';
import { rendered } from './support.js';

const box = (checked) => `<input type="checkbox" disabled=""${checked ? ' checked=""' : ''}>`;
const title = (text, tag = 'div') => `<${tag} class="callout-title">${text}</${tag}>`;

test.each([
  ['frontmatter', '---\nup: "[[B]]"\n---\ntext', '<p>text</p>'],
  ['CRLF', '# a\r\n\r\nb  \r\nc', '<h1 id="a">a</h1><p>b<br>c</p>'],
  ['comments', 'a %%[[B]]%% b\n\n%%\n# x\n\n- y\n%%\n\n`%%c%%` <!-- d -->', '<p>a  b</p><p><code>%%c%%</code> </p>'],
  ['an open comment', 'a\n\n%%\nsecret', '<p>a</p>'],
  ['a comment in HTML', '<div>\n%%secret%%x</div>', '<div class="raw-html">&lt;div&gt;\nx&lt;/div&gt;</div>'],
  ['a line break', 'a<br>b', '<p>a<br>b</p>'],
  [
    'highlights',
    '==a **b**== \\==c== x == y `==d==`',
    '<p><mark>a <strong>b</strong></mark> ==c== x == y <code>==d==</code></p>',
  ],
  ['a highlight across emphasis', '==a *b== c*', '<p>==a <em>b== c</em></p>'],
  ['tags', '#a/b_c_ #12 x#y', '<p><span class="tag" data-tag="a/b_c_">#a/b_c_</span> #12 x#y</p>'],
  [
    'strikethrough and bare URLs',
    '~~a~~ www.example.com',
    '<p><del>a</del> <a href="http://www.example.com">www.example.com</a></p>',
  ],
  ['prices', '$5 and $6', '<p>$5 and $6</p>'],
  ['faulty math', '$\\nope<$', '<p><code class="math math-inline math-error">\\nope&lt;</code></p>'],
  ['the masks own characters', '⸢\ufdd00⸣ [[\ufdd1', '<p>⸢\ufffd0⸣ [[\ufffd</p>'],
  [
    'tasks',
    '- [ ] a\n- [>] b',
    `<ul><li class="task" data-task=" ">${box(false)} a</li><li class="task" data-task="&gt;">${box(true)} b</li></ul>`,
  ],
  [
    'a callout',
    '> [!TIP] *Water* it\n> often',
    `<div class="callout" data-callout="tip">${title('<em>Water</em> it')}<div class="callout-content"><p>often</p></div></div>`,
  ],
  [
    'folding callouts',
    '> [!faq]-\n> > [!note]+ b',
    `<details class="callout" data-callout="faq">${title('Faq', 'summary')}<div class="callout-content">` +
      `<details class="callout" data-callout="note" open="">${title('b', 'summary')}</details></div></details>`,
  ],
  ['a block id', 'a ^x\n\nb ^X', '<p id="^x">a </p><p>b </p>'],
  ['the id of an item', '- a ^x', '<ul><li id="^x">a </li></ul>'],
  ['an id on its own', '> a\n\n^x', '<blockquote id="^x"><p>a</p></blockquote>'],
  ['an id below a table', '|a|\n|-|\n^x', '<table id="^x"><thead><tr><th>a</th></tr></thead><tbody></tbody></table>'],
  ['an id on a heading', '# a ^x', '<h1 id="a">a <span id="^x"></span></h1>'],
])('%s', async (_, text, html) => {
  expect(await rendered(text)).toBe(html);
});

test('math is MathML, in a line or set apart, and prints nothing', async () => {
  const log = vi.spyOn(console, 'log');
  const html = await rendered('$a_1$ $$b$$ $\\message{x}$\n\n$$\\begin{align}\nc\n\\end{align}$$ after');
  expect(html.match(/(?<=class="math )[^"]*/g)).toEqual(['math-inline', 'math-display', 'math-inline', 'math-display']);
  expect(html).toContain('<msub><mi>a</mi><mn>1</mn></msub>');
  expect(html).toMatch(/<p>after<\/p>$/);
  expect(log).not.toHaveBeenCalled();
});

test('footnotes are numbered by first call, inline ones too', async () => {
  const html = await rendered('a[^z] b^[in *line* [1]] c[^Z]\n\n[^z]: zed[^y]\n[^y]: why\n[^unused]: no');
  expect(
    html
      .match(/href="#fn:\d"/g)
      .join()
      .replace(/\D/g, ''),
  ).toBe('1213');
  expect([...html.matchAll(/<li id="fn:\d">(?:<p>)?(.*?)<(?:a|sup)/g)].map(([, text]) => text)).toEqual([
    'zed',
    'in <em>line</em> [1] ',
    'why ',
  ]);
});
