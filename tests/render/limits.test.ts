import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import { expect, test, vi } from 'vitest';
import { TimeGuard } from '../../packages/engine/src/markdown/render/time-guard.js';
import { refuses, vault } from '../support/vault.js';
import { rendered } from './support.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');

test.each([
  ['a huge page', 'a'.repeat(2_000_001), /2,000,000 characters/],
  ['a run of [[', '[['.repeat(8000), /2,000 of the marks/],
  ['a run of emphasis', '*a '.repeat(8000), /2,000 of the marks/],
  ['runs of backticks', times(100, (i) => `a${'`'.repeat(i + 1)}`), /2,000 of the marks/],
  ['a run of code spans', '`a``'.repeat(8000), /2,000 of the marks/],
  ['nested quotes', '>'.repeat(50_000), /100 deep/],
  ['nested lists', times(400, (i) => `${'  '.repeat(i)}- a\n`), /100 deep/],
  ['nested images', '!['.repeat(500) + '](a)'.repeat(500), /100 deep/],
  ['a vast table', `${'|a'.repeat(2000)}\n${'|-'.repeat(2000)}\n${'a\n'.repeat(2000)}`, /500,000 cells/],
  ['a definition that multiplies', `[a]: https://${'x'.repeat(100_000)}\n\n${'[a] '.repeat(1000)}`, /definition/],
])('%s is refused', async (_, text, reason) => {
  expect((await refuses(rendered(text), 'TOO_LARGE')).message).toMatch(reason);
});

test('the same runs are fine in a code block, and a huge formula shows as code', async () => {
  expect(await rendered(`~~~\n${'>'.repeat(500)}\n${'[['.repeat(8000)}\n~~~`)).toMatch(/^<pre><code>&gt;/);
  expect(await rendered(`$$\n${'x+'.repeat(8000)}\n$$`)).toContain('math-error');
});

test.each([
  [
    'blocks',
    times(150, (i) => `Some *text* [r] ${i}\n\n> a\n\n~~~\nx\n\ny\n~~~\n\n- a\n\n  b\n\n`) + '[r]: https://example.com',
  ],
  ['a list', times(1000, (i) => `${i + 3}. item\n      - sub\n`) + '- other\n'.repeat(2000)],
  ['a table', `a | b\n:- | -:\n${times(1000, (i) => `cell | ${i}\n`)}`],
  ['lines', times(1500, (i) => `[${i}] *a* \`b\nc\`\n`)],
  ['a line', times(1500, (i) => `word [a b ${i}](https://example.com) `)],
])('%s, read in pieces, come out as if read whole', async (_, text) => {
  const whole = micromark(text, { extensions: [gfm()], htmlExtensions: [gfmHtml()] });
  expect(await rendered(text)).toBe(whole.replace(/(?<=>)\n+|\n+(?=<)/g, ''));
});

test('a 1 MB note renders while the event loop runs, and stops when the vault closes', async () => {
  const v = await vault({
    'A.md': times(1000, (i) => `## Part ${i}\n\n${'Plain words of prose. '.repeat(46)}[[B]]\n\n`),
  });
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  const { html } = await v.renderPage('A');
  clearInterval(timer);
  expect(html.match(/class="internal stub"/g)).toHaveLength(1000);
  expect(ticks).toBeGreaterThan(10);
  await Promise.all([refuses(v.renderPage('A'), 'NO_VAULT'), v.closeVault()]);
});

test('the time guard cuts off work that never ends', async () => {
  const guard = new TimeGuard(new AbortController().signal);
  const clock = vi.spyOn(performance, 'now').mockReturnValueOnce(0).mockReturnValueOnce(4950);
  await guard.run('A.md', 0, () => undefined);
  clock.mockRestore();
  const spin = () => {
    for (;;);
  };
  await refuses(guard.run('A.md', 0, spin), 'TOO_LARGE');
});
