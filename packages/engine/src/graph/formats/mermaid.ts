import type { GraphData } from '../../types/graph.js';
import { printable } from './text.js';

/** Mermaid gives meaning to much punctuation even within quotes, so all but the plainest becomes an entity code. */
function quoted(title: string): string {
  const text = printable(title).replace(/[^ \w,.\-\P{ASCII}]|_/gu, (character) => `#${character.charCodeAt(0)};`);
  return `"${text.trim() === '' ? '#32;' : text}"`;
}

/** Nodes are numbered, because a slug such as `end` or `a--b` would be read as syntax. */
export function toMermaid({ nodes, edges }: GraphData): string {
  const ids = new Map(nodes.map(({ slug }, rank) => [slug, `n${rank}`]));
  return [
    'flowchart LR',
    ...nodes.map(
      ({ slug, title, isPlaceholder }) =>
        `  ${ids.get(slug)}[${quoted(title)}]${isPlaceholder ? ':::placeholder' : ''}`,
    ),
    ...edges.map(({ source, target }) => `  ${ids.get(source)} --> ${ids.get(target)}`),
    '  classDef placeholder fill:none,stroke-dasharray:4 3\n',
  ].join('\n');
}
