export interface Disc {
  x: number;
  y: number;
  radius: number;
}

/** A node while it is being placed. */
export interface Body extends Disc {
  neighbours: Body[];
}

/** Turning by this angle again and again never repeats a direction, and spreads directions evenly. */
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export function distance(a: Disc, b: Disc): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

/** Moves the discs so that their mean is at the origin. */
export function centre(discs: Disc[]): void {
  const x = discs.reduce((sum, disc) => sum + disc.x, 0) / discs.length;
  const y = discs.reduce((sum, disc) => sum + disc.y, 0) / discs.length;
  for (const disc of discs) {
    disc.x -= x;
    disc.y -= y;
  }
}

/** The radius of the circle about the origin that holds all the discs. */
export function reach(discs: Disc[]): number {
  return discs.reduce((most, { x, y, radius }) => Math.max(most, Math.hypot(x, y) + radius), 0);
}

/** Turns centred discs about the origin until their longest extent lies across, as screens and pages do. */
export function level(discs: Disc[]): void {
  const skew = discs.reduce((sum, { x, y }) => sum + 2 * x * y, 0);
  const stretch = discs.reduce((sum, { x, y }) => sum + x * x - y * y, 0);
  const angle = -Math.atan2(skew, stretch) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (const disc of discs) [disc.x, disc.y] = [disc.x * cos - disc.y * sin, disc.x * sin + disc.y * cos];
}
