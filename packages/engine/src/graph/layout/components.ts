import type { Body } from './geometry.js';

/** Each body that `root` reaches, nearest first, with those first reached through it. */
function spanningTree(root: Body): Map<Body, Body[]> {
  const tree = new Map<Body, Body[]>([[root, []]]);
  for (const [body, children] of tree) {
    for (const neighbour of body.neighbours) {
      if (tree.has(neighbour)) continue;
      tree.set(neighbour, []);
      children.push(neighbour);
    }
  }
  return tree;
}

/** The groups of bodies that are joined by edges, largest first. */
export function componentsOf(bodies: Body[]): Body[][] {
  const left = new Set(bodies);
  const components: Body[][] = [];
  for (const root of left) {
    const component = [...spanningTree(root).keys()];
    for (const body of component) left.delete(body);
    components.push(component);
  }
  return components.sort((a, b) => b.length - a.length);
}

/**
 * Starts a component as a tree that fans out from its best linked node, each branch in a wedge of its own.
 * That needs no random numbers, and leaves the forces far less to untangle than a random start.
 */
export function fanOut(component: Body[], spread: number): void {
  const root = component.reduce((best, body) => (body.neighbours.length > best.neighbours.length ? body : best));
  const tree = spanningTree(root);
  const widths = new Map<Body, number>();
  const widthOf = (body: Body): number => widths.get(body) ?? 0;
  for (const [body, children] of [...tree].reverse())
    widths.set(
      body,
      children.reduce((sum, child) => sum + widthOf(child), 1),
    );

  const starts = new Map([[root, 0]]);
  let rank = 0;
  for (const [body, children] of tree) {
    let start = starts.get(body) ?? 0;
    const angle = (2 * Math.PI * (start + widthOf(body) / 2)) / component.length;
    const radius = spread * Math.sqrt(rank++);
    body.x = radius * Math.cos(angle);
    body.y = radius * Math.sin(angle);
    for (const child of children) {
      starts.set(child, start);
      start += widthOf(child);
    }
  }
}
