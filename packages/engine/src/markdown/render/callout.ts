import { type Element, element, isBlank, isElement, type Node } from './tree.js';

/** `[!type]`, or `[!type|extra]`, then `+` or `-` if it folds. */
const OPENING = /^\[!([^\]|\n]+)(?:\|[^\]\n]*)?\]([+-]?)[ \t]*/;

/** The nodes of a paragraph's first line, and the rest. */
function splitFirstLine(nodes: Node[]): [Node[], Node[]] {
  const at = nodes.findIndex((node) => (typeof node === 'string' ? node.includes('\n') : isElement(node, 'br')));
  if (at < 0) return [nodes, []];
  const node = nodes[at];
  const text = typeof node === 'string' ? node : '\n';
  const end = text.indexOf('\n');
  return [
    [...nodes.slice(0, at), text.slice(0, end)],
    [text.slice(end + 1), ...nodes.slice(at + 1)],
  ];
}

/** Turns a quote that opens with `[!type]` into a callout, in place. */
export function shapeCallout(quote: Element): void {
  const at = quote.children.findIndex((node) => !isBlank(node));
  const paragraph = quote.children[at];
  if (!isElement(paragraph, 'p')) return;
  const [first, ...others] = paragraph.children;
  const opening = typeof first === 'string' ? OPENING.exec(first) : null;
  if (!opening) return;

  const type = opening[1]!.trim().toLowerCase();
  const fold = opening[2];
  const [title, rest] = splitFirstLine([opening.input.slice(opening[0].length), ...others]);
  if (title.every(isBlank)) title.push(type.charAt(0).toUpperCase() + type.slice(1));
  paragraph.children = rest;
  const content = quote.children.slice(rest.every(isBlank) && !paragraph.attributes.id ? at + 1 : at);
  quote.tag = fold ? 'details' : 'div';
  Object.assign(quote.attributes, { class: 'callout', 'data-callout': type, open: fold === '+' ? '' : undefined });
  quote.children = [element(fold ? 'summary' : 'div', { class: 'callout-title' }, title)];
  if (!content.every(isBlank)) quote.children.push(element('div', { class: 'callout-content' }, content));
}
