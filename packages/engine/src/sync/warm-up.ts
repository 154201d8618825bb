import { type LoadedPage, type PageRead, scanPages } from './read-page.js';

/** V8 notes what a function does only once it has run about ten times. */
const PAGES = 18;

/** Each kind of syntax once. Its properties are plain, so that no YAML library is loaded. */
const SAMPLE = `---
title: 'Pear ’s care'
aliases: [Birne, "Poire"]
tags:
  - fruit
  -
up: "[[Orchard]]"
banner: pear.png
done: true
year: 2020
---
# Pear *care*

Generally communal arsenal: [[Pear#Care|isn't]] ![[pear.png]] [a [b]](Pear%20tree.md#Care "c") [d](https://e.org) [f][g] \\[ #fruit/pear # C++ C# ^one
\`code %%\` $x$ $ <b>bold</b> <img src="pear.png"> <https://e.org> www.e.org[^1] %% reloadOrchards %% [[Pear|a\\|b]]^two

- [ ] Crème 梨子、梨 🍐 #fruit
  1. a
     - b
\t     * c

-
> [!note] Quote
> more
lazy

Item
-\x20

Part
---
| a | [[Pear\\|b]] |
|---|:-|
| c | d |

***
<!-- a
b -->
<div><a href="Pear.md">a</a></div>

    code %%

\`\`\`query
path:Pears %%
\`\`\`
$$
a
$$
[g]: Pear.md
[^1]: Note`;

/**
 * Shows V8 the scanner's rarer paths before it optimises it. A path that is new by then has a function compiled again,
 * which made a first index of 6,500 notes 6% slower. V8 stores ASCII and other text differently, so both are shown.
 */
export function warmUp(): PageRead[] {
  const texts = [SAMPLE, SAMPLE.replace(/[^\0-\x7f]/g, 'e'), 'Plain\n'];
  const stamp = { size: 0, mtime: 0.5, fingerprint: 2 ** 40 };
  return scanPages(
    Array.from({ length: PAGES }, (_, i): LoadedPage => {
      const bytes = Buffer.from(texts[i % texts.length] ?? '');
      return { path: 'a/Pear.md', outcome: 'loaded', stamp, bytes, indexedHash: undefined };
    }),
  );
}
