import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const COMMON = 'the of and to a in is that for it with as on be this are by from or at an not have can which'.split(
  ' ',
);
const ONSETS = 'b c d f g h l m n p r s t v w br ch cl gr pl sh st tr'.split(' ');
const RHYMES = 'a e i o u an en in on ar er or al el est ing ent ion'.split(' ');
const VOCABULARY_SIZE = 40_000;

/** Numbers in [0, 1) from a 32-bit linear congruential generator. */
function randomFrom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/**
 * Writes a vault whose words, links and tags follow a power law, as a real one's do. A note averages about 2 kB and has
 * frontmatter, headings, lists, tasks, code and a few links, some to pages that do not exist. One seed gives one vault.
 */
export function generateVault(dir, noteCount, seed = 1) {
  const random = randomFrom(seed);
  const below = (count) => Math.floor(random() * count);
  const any = (items) => items[below(items.length)];
  const popular = (items) => items[Math.floor((items.length + 1) ** random()) - 1];
  const times = (count, make) => Array.from({ length: count }, make);
  const capital = (text) => text[0].toUpperCase() + text.slice(1);

  const vocabulary = times(VOCABULARY_SIZE, () => times(2 + below(2), () => any(ONSETS) + any(RHYMES)).join(''));
  const word = () => (random() < 0.4 ? popular(COMMON) : popular(vocabulary));
  const phrase = (count) => capital(times(count, () => any(vocabulary)).join(' '));
  const tags = times(200, () => any(vocabulary));
  const areas = times(8, () => phrase(1));
  const folders = times(Math.ceil(noteCount / 60), () => `${any(areas)}/${phrase(1)}`);
  const titles = [...new Set(times(noteCount * 2, () => phrase(2 + below(2))))].slice(0, noteCount);

  const link = () => `[[${random() < 0.03 ? phrase(2) : random() < 0.5 ? popular(titles) : any(titles)}]]`;
  const sentence = () => `${capital(times(5 + below(14), word).join(' '))}${random() < 0.25 ? ` ${link()}` : ''}.`;
  const paragraph = () => times(1 + below(5), sentence).join(' ');
  const blocks = [
    paragraph,
    paragraph,
    paragraph,
    () => times(2 + below(3), () => `- ${sentence()}`).join('\n'),
    () => times(1 + below(3), () => `- [${any(' x')}] ${sentence()} #${popular(tags)}`).join('\n'),
    () => `\`\`\`js\nconst ${any(vocabulary)} = [[${below(100)}]];\n\`\`\``,
    () => `> ${sentence()} [${word()}](https://example.com/${word()})`,
  ];
  const section = () => [`## ${phrase(2)}`, ...times(1 + below(3), () => any(blocks)())].join('\n\n');

  for (const title of titles) {
    const aliases = random() < 0.3 ? `aliases:\n  - ${phrase(2)}\n` : '';
    const frontmatter = `---\ntags: [${popular(tags)}, ${popular(tags)}]\n${aliases}created: 2024-0${1 + below(9)}-1${below(10)}\n---`;
    const sections = times(random() < 0.01 ? 60 : 1 + below(6), section);
    const file = join(dir, popular(folders), `${title}.md`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${[frontmatter, `# ${title}`, ...sections].join('\n\n')}\n`);
  }
}
