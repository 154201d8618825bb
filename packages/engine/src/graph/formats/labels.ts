import { type Box, boxAround, Grid } from '../grid.js';
import type { Disc } from '../layout/geometry.js';

export const LABEL_FONT_SIZE = 12;
const LINE_HEIGHT = 16;
const MARGIN = 2;
/** A label that has no clear place may lie over discs of up to this share of its own disc's radius. */
const COVERABLE = 0.6;

export interface Label<Owner> {
  owner: Owner;
  /** Where the text's start, middle or end goes: the part nearest its disc, in case the width is only a guess. */
  x: number;
  anchor: 'start' | 'middle' | 'end';
  /** Half way up the text. */
  y: number;
  box: Box;
}

/** In a crowd of nodes, only the first few and the large get a label, so that labels do not bury the picture. */
export function isWorthALabel(radius: number, rank: number, nodeCount: number): boolean {
  return nodeCount <= 200 || rank < 30 || radius >= 4;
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
  const half = LINE_HEIGHT / 2;
  const place = (anchor: Label<Owner>['anchor'], x: number, y: number): Label<Owner> => {
    const left = x - { start: 0, middle: width / 2, end: width }[anchor];
    const box = { left: left - 2 * MARGIN, right: left + width + 2 * MARGIN, top: y - half, bottom: y + half };
    return { owner, anchor, x, y, box };
  };
  const { x, y, radius } = owner;
  return [
    place('middle', x, y + radius + half + MARGIN),
    place('middle', x, y - radius - half - MARGIN),
    place('start', x + radius + 2.5 * MARGIN, y),
    place('end', x - radius - 2.5 * MARGIN, y),
  ];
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
