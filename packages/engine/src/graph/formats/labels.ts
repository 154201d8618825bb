import { type Box, boxAround, Grid } from '../grid.js';
import type { Disc } from '../layout/geometry.js';

export const LABEL_FONT_SIZE = 12;
const LINE_HEIGHT = 16;
const MARGIN = 2;
/** A label that has no clear place may lie over discs of up to this share of its own disc's radius. */
const COVERABLE = 0.6;

export interface Label<Owner> {
  owner: Owner;
  /** The middle of the text. */
  x: number;
  y: number;
  box: Box;
}

function meet(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

function holds(outer: Box, inner: Box): boolean {
  return (
    inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom
  );
}

/** Below, above, right and left. */
function placesAround<Owner extends Disc>(owner: Owner, width: number): Label<Owner>[] {
  const across = width / 2 + 2 * MARGIN;
  const down = LINE_HEIGHT / 2;
  return [
    { x: owner.x, y: owner.y + owner.radius + down + MARGIN },
    { x: owner.x, y: owner.y - owner.radius - down - MARGIN },
    { x: owner.x + owner.radius + across + MARGIN, y: owner.y },
    { x: owner.x - owner.radius - across - MARGIN, y: owner.y },
  ].map(({ x, y }) => ({ owner, x, y, box: { left: x - across, right: x + across, top: y - down, bottom: y + down } }));
}

/**
 * Finds a place within `bounds` for the label of each of `owners`, the most important first, and leaves out those that
 * would hide another label or a large one of `discs`. All sizes are in pixels.
 */
export function placeLabels<Owner extends Disc>(
  owners: Owner[],
  widthOf: (owner: Owner) => number,
  discs: Disc[],
  bounds: Box,
): Label<Owner>[] {
  const taken = new Grid<{ box: Box; weight: number }>(4 * LINE_HEIGHT);
  for (const disc of discs) {
    const box = boxAround(disc, disc.radius);
    taken.add(box, { box, weight: disc.radius });
  }
  const clearOf =
    (least: number) =>
    ({ box }: Label<Owner>): boolean =>
      !taken.near(box).some((other) => other.weight > least && meet(box, other.box));

  const labels: Label<Owner>[] = [];
  for (const owner of owners) {
    const places = placesAround(owner, widthOf(owner)).filter(({ box }) => holds(bounds, box));
    const label =
      places.find(clearOf(0)) ??
      places.find(clearOf(COVERABLE * owner.radius)) ??
      (labels.length === 0 ? places[0] : undefined);
    if (!label) continue;
    taken.add(label.box, { box: label.box, weight: Infinity });
    labels.push(label);
  }
  return labels;
}
