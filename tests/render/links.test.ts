import { expect, test } from 'vitest';
import { refuses, vault } from '../support/vault.js';
import { idsIn, rendered } from './support.js';

const PEAR = { 'Fruit/Pear tree.md': '# Pear\n\n## Care & *feed*\n\ntext ^B1\n\n## Care & *feed*\n\n## 🍐' };

test('links lead to slugs and paths by default, and a stub or missing file is marked', async () => {
  const text = '[[Pear tree]] [[pear tree|a <b>]] [*x*](Fruit/Pear%20tree.md "t") [[Gone]] [[a b.zip]] [[no.png]]';
  expect(await rendered(text, { ...PEAR, 'x/a b.zip': '' })).toBe(
    '<p><a href="/fruit/pear-tree" class="internal">Pear tree</a> ' +
      '<a href="/fruit/pear-tree" class="internal">a &lt;b&gt;</a> ' +
      '<a href="/fruit/pear-tree" class="internal" title="t"><em>x</em></a> ' +
      '<a href="/gone" class="internal stub">Gone</a> ' +
      '<a href="/x/a%20b.zip" class="internal attachment">a b.zip</a> ' +
      '<a class="internal missing">no.png</a></p>',
  );
});

test('href gets each link as loadPage gives it, and its result is escaped', async () => {
  const v = await vault({ 'A.md': '[[Pear tree#Pear|x]]\n![a](leaf.png) [[Gone]]', 'leaf.png': '', ...PEAR });
  const seen = [];
  const { html } = await v.renderPage('A', { href: (link) => (seen.push(link), '/w?a=1&b="<>') });
  expect(seen).toEqual((await v.loadPage('A')).links);
  expect(html).toContain('<a href="/w?a=1&amp;b=&quot;&lt;&gt;#pear" class="internal">x</a>');
  expect((await v.renderPage('A', { href: () => '#/route' })).html).toContain('href="#/route" class="internal">x');
});

test('every fragment is an id in the page that it leads to', async () => {
  const anchors = ['pear', 'Care & feed', 'care--feed-1', 'Pear#Care & *feed*', '^b1', '🍐'];
  const v = await vault({ 'A.md': anchors.map((anchor) => `[[Pear tree#${anchor}]]`).join(' '), ...PEAR });
  const { html } = await v.renderPage('A');
  const fragments = [...html.matchAll(/#([^"]*)" class/g)].map(([, id]) => decodeURIComponent(id));
  expect(fragments).toEqual(['pear', 'care--feed', 'care--feed-1', 'care--feed', '^b1', 'heading:4']);
  expect(idsIn((await v.renderPage('Pear tree')).html)).toEqual(expect.arrayContaining(fragments));
  expect(await rendered('# Top\n[[#top]]')).toBe('<h1 id="top">Top</h1><p><a href="#top" class="internal">top</a></p>');
});

test('reference links use the first definition', async () => {
  expect(
    await rendered('[x][r] ![r] [w]\n\n[r]: leaf.png "t"\n[r]: no.md\n[w]: https://example.com', { 'leaf.png': '' }),
  ).toBe(
    '<p><a href="/leaf.png" class="internal attachment" title="t">x</a> <img src="/leaf.png" alt="r" title="t"> ' +
      '<a href="https://example.com">w</a></p>',
  );
});

test.each([
  ['![[a.png|100]]', '<img src="/a.png" alt="a.png" width="100">'],
  ['![[a.png|A "leaf"|100x80]]', '<img src="/a.png" alt="A &quot;leaf&quot;" width="100" height="80">'],
  ['![leaf|20](https://example.com/a.png)', '<img src="https://example.com/a.png" alt="leaf" width="20">'],
  ['![](data:image/png;base64,AA==)', '<img src="data:image/png;base64,AA==" alt="">'],
  ['![[a.mp3]]', '<audio src="/a.mp3" controls="">a.mp3</audio>'],
  ['![[a.mp4|320]]', '<video src="/a.mp4" controls="" width="320">a.mp4</video>'],
  [
    '![[a.pdf#page=3]]',
    '<object data="/a.pdf#page=3" type="application/pdf" width="100%" height="600"><a href="/a.pdf#page=3">a.pdf</a></object>',
  ],
  ['![[no.png|100]]', '<a class="internal missing">no.png</a>'],
])('%s', async (text, html) => {
  expect(await rendered(text, { 'a.png': '', 'a.mp3': '', 'a.mp4': '', 'a.pdf': '' })).toBe(`<p>${html}</p>`);
});

test('HTML and script URLs are inert wherever they stand', async () => {
  const text = String.raw`<script>f()</script>

<img src=x onerror=f()> [[B|<img src=x onerror=f()>]] [[x" onclick="f()]] ![[a.png|" onerror="f()]]
[a](javascript:f()) [b](JaVa&#83;cript:f()) <javascript:f()> [c](data:text/html,x) ![d](data:image/svg+xml,x) [e]
[[javascript:f()]] [[ java	script:f()]] $\href{javascript:f()}{x}$ $<script>$ #tag"onclick

[e]: vbscript:f()

> [!"><script>] <b onclick=f()>

- ["] task

# "><script> ^id`;
  for (const options of [{}, { href: ({ target }) => target }]) {
    const html = await rendered(text, { 'a.png': '' }, options);
    const tags = html.match(/<[^>]*>/g).join('');
    expect(tags).not.toMatch(/<script|<b\b|(?:href|src)="\s*(?:java\s*script|vbscript|data):/i);
    expect(tags.replace(/"[^"]*"/g, '')).not.toMatch(/\bon\w+=|"/);
    expect(html).toContain('&lt;script&gt;f()&lt;/script&gt;');
  }
});

test('bad arguments are refused, and a placeholder is empty', async () => {
  const v = await vault({ 'A.md': '[[Gone]]' });
  await refuses(v.renderPage('Nope'), 'NOT_FOUND');
  await refuses(v.renderPage('A', { href: '/x' }), 'INVALID_INPUT');
  await refuses(v.renderPage('A', { href: () => undefined }), 'INVALID_INPUT');
  expect(await v.renderPage('Gone')).toEqual({ html: '' });
});
