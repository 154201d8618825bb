import type { GraphData } from '../../types/graph.js';
import { colouring, groupsOf } from './groups.js';
import { printable } from './text.js';

/** Graphviz refuses a quoted string of more than 16,384 bytes. */
const LONGEST_LABEL = 2000;

/** Graphviz reads backslash escapes and HTML entities in a label. */
function quoted(text: string): string {
  return `"${printable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
}

export function toDot({ nodes, edges }: GraphData): string {
  const colourOf = colouring(groupsOf(nodes));
  return [
    'digraph lore {',
    '  graph [rankdir=LR, overlap=false];',
    '  node [shape=box, style=rounded, fontname="Helvetica"];',
    '  edge [color="#8b93a1"];',
    ...nodes.map((node) => {
      const label = quoted(node.title.slice(0, LONGEST_LABEL));
      const style = node.isPlaceholder ? ', style="rounded,dashed"' : '';
      return `  ${quoted(node.slug)} [label=${label}, color="${colourOf(node)}"${style}];`;
    }),
    ...edges.map(({ source, target }) => `  ${quoted(source)} -> ${quoted(target)};`),
    '}\n',
  ].join('\n');
}
