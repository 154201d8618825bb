import { type Disc, reach } from './geometry.js';

/**
 * Leaves the first of the centred components in the middle and sets the rest in rings around it, so that orphans and
 * small groups stay in view. No two components overlap.
 */
export function pack([first = [], ...rest]: Disc[][], gap: number): void {
  const waiting = rest.map((discs) => ({ discs, radius: reach(discs) + gap / 2 })).sort((a, b) => a.radius - b.radius);
  let inner = reach(first) + gap / 2;
  for (let largest = waiting.at(-1); largest; largest = waiting.at(-1)) {
    const orbit = inner + largest.radius;
    const ring: { discs: Disc[]; angle: number }[] = [];
    let used = 0;
    for (let next = waiting.at(-1); next; next = waiting.at(-1)) {
      const wedge = 2 * Math.asin(next.radius / orbit);
      if (used + wedge > 2 * Math.PI) break;
      ring.push({ discs: next.discs, angle: used + wedge / 2 });
      used += wedge;
      waiting.pop();
    }
    // A few stay together at one side; more are spread all the way round.
    const stretch = used > Math.PI / 2 ? (2 * Math.PI) / used : 1;
    for (const { discs, angle } of ring) {
      for (const disc of discs) {
        disc.x += orbit * Math.cos(angle * stretch);
        disc.y += orbit * Math.sin(angle * stretch);
      }
    }
    inner = orbit + largest.radius;
  }
}
