import { element, type Node } from './tree.js';

/** Wraps what stands between two `==` among siblings. */
export function pairHighlights(nodes: Node[]): Node[] {
  const paired: Node[] = [];
  let opener = -1;
  for (const node of nodes) {
    const isHighlight = typeof node === 'object' && node.kind === 'highlight';
    if (isHighlight && node.closes && opener >= 0) {
      paired.push(element('mark', {}, paired.splice(opener).slice(1)));
      opener = -1;
      continue;
    }
    if (isHighlight && node.opens) opener = paired.length;
    paired.push(node);
  }
  return paired;
}

function isFootnoteStart(node: Node): boolean {
  return typeof node === 'object' && node.kind === 'inline-footnote';
}

/** Turns each `^[text]` among siblings into a call that holds its own text. One inside another stays text. */
export function pairInlineFootnotes(nodes: Node[]): Node[] {
  if (!nodes.some(isFootnoteStart)) return nodes;
  const paired: Node[] = [];
  let opener = -1;
  let depth = 0;
  for (const node of nodes.flatMap<Node>((one) => (typeof one === 'string' ? one.split(/([[\]])/) : one))) {
    if (opener < 0 && isFootnoteStart(node)) opener = paired.length;
    else if (opener >= 0 && node === '[') depth++;
    else if (opener >= 0 && node === ']' && --depth === 0) {
      const inside = paired.splice(opener);
      paired.push(element('call', {}, pairHighlights(inside.slice(inside.indexOf('[') + 1))));
      opener = -1;
      continue;
    }
    if (node !== '') paired.push(node);
  }
  return paired;
}
