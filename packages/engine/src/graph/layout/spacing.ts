import { boxAround, Grid } from '../grid.js';
import { type Body, type Disc, distance, GOLDEN_ANGLE } from './geometry.js';

/** The share of the picture's dense half that nodes and their margins cover. */
const DENSITY = 0.45;
const NUDGING_PASSES = 30;

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1] ?? 0;
}

/** Scales a centred component from the forces' units to the picture's, in which its nodes have room. */
export function scaleToFit(component: Body[], gap: number): void {
  const area = component.reduce((sum, { radius }) => sum + (radius + gap / 2) ** 2, 0);
  const forArea = Math.sqrt(area / 2 / DENSITY) / median(component.map(({ x, y }) => Math.hypot(x, y)));
  const forEdges = median(
    component.flatMap((a) => a.neighbours.map((b) => (a.radius + b.radius + gap) / distance(a, b))),
  );
  const scale = Math.max(...[forArea, forEdges].filter(Number.isFinite), 0);
  for (const body of component) {
    body.x *= scale;
    body.y *= scale;
  }
}

function gridFor(gap: number): Grid<Disc> {
  return new Grid(2 * gap + 16);
}

/** Pushes discs that are less than `gap` apart away from each other, the smaller further. Tells whether any moved. */
function nudge(discs: Disc[], gap: number): boolean {
  const grid = gridFor(gap);
  let moved = false;
  discs.forEach((a, i) => {
    for (const b of grid.near(boxAround(a, a.radius + gap))) {
      const apart = distance(a, b);
      const overlap = a.radius + b.radius + gap - apart;
      if (overlap < 0.1) continue;
      const dx = apart > 0 ? (a.x - b.x) / apart : Math.cos(i * GOLDEN_ANGLE);
      const dy = apart > 0 ? (a.y - b.y) / apart : Math.sin(i * GOLDEN_ANGLE);
      const share = b.radius ** 2 / (a.radius ** 2 + b.radius ** 2);
      a.x += dx * overlap * share;
      a.y += dy * overlap * share;
      b.x -= dx * overlap * (1 - share);
      b.y -= dy * overlap * (1 - share);
      moved = true;
    }
    grid.add(boxAround(a, a.radius), a);
  });
  return moved;
}

/** Largest first, each disc that still overlaps another takes the first free place on a spiral from where it is. */
function settle(discs: Disc[], gap: number): void {
  const grid = gridFor(gap);
  const isFree = (a: Disc): boolean =>
    grid.near(boxAround(a, a.radius + gap)).every((b) => distance(a, b) >= a.radius + b.radius + gap);
  for (const disc of discs.toSorted((a, b) => b.radius - a.radius)) {
    const { x, y } = disc;
    for (let step = 1; !isFree(disc); step++) {
      disc.x = x + step * Math.cos(step * GOLDEN_ANGLE);
      disc.y = y + step * Math.sin(step * GOLDEN_ANGLE);
    }
    grid.add(boxAround(disc, disc.radius), disc);
  }
}

/** Leaves the discs about `gap` apart, and never less than half of that. Yields after each pass. */
export function* separate(discs: Disc[], gap: number): Generator<void> {
  for (let pass = 0; pass < NUDGING_PASSES && nudge(discs, gap); pass++) yield;
  settle(discs, gap / 2);
}
