import { componentsOf } from './components.js';
import { applyForces, ITERATIONS_PER_ROUND, roundsFor } from './forces.js';
import { type Body, centre, level } from './geometry.js';
import { pack } from './pack.js';
import { scaleToFit, separate } from './spacing.js';

/** A graph as numbers, which cross to a thread cheaply. */
export interface LayoutJob {
  radii: number[];
  /** Pairs of positions in `radii`. */
  edges: [number, number][];
}

export type Point = [x: number, y: number];

/** What a layout has to tell after a piece of work. The last step has the points. */
export interface LayoutStep {
  done: number;
  total: number;
  points?: Point[];
}

function bodiesOf({ radii, edges }: LayoutJob): Body[] {
  const bodies = radii.map((radius): Body => ({ x: 0, y: 0, radius, neighbours: [] }));
  for (const [source, target] of edges) {
    const [a, b] = [bodies[source], bodies[target]];
    if (!a || !b) continue;
    a.neighbours.push(b);
    b.neighbours.push(a);
  }
  return bodies;
}

/** A small graph has room for every label between its nodes; a large one must be zoomed into anyway. */
function gapFor(size: number): number {
  return Math.max(8, Math.min(64, 340 / Math.sqrt(size)));
}

/** Adding 0 turns -0, which JSON cannot hold, into 0. */
function rounded(value: number): number {
  return Math.round(value * 10) / 10 + 0;
}

/** Lays out each component by itself, then packs them. Works in short steps, so that a caller can pause or stop. */
export function* arrange(job: LayoutJob): Generator<LayoutStep> {
  const bodies = bodiesOf(job);
  const components = componentsOf(bodies);
  const gap = gapFor(bodies.length);
  // One more stands for the spacing and packing, so that the count is full only when all is done.
  const total = components.reduce((sum, { length }) => sum + roundsFor(length) * ITERATIONS_PER_ROUND, 1);
  let done = 0;
  yield { done, total };
  for (const component of components.filter(({ length }) => length > 1)) {
    for (const rounds = applyForces(component); !rounds.next().done;)
      yield { done: (done += ITERATIONS_PER_ROUND), total };
    centre(component);
    level(component);
    scaleToFit(component, gap);
    for (const passes = separate(component, gap); !passes.next().done;) yield { done, total };
  }
  pack(components, gap);
  yield { done: total, total, points: bodies.map(({ x, y }) => [rounded(x), rounded(y)]) };
}
