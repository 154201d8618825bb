/** A node's size in layout units. The layout keeps room for it and the pictures draw it. */
export function nodeRadius(degree: number): number {
  return Math.round((3.5 + 2 * degree ** 0.5) * 10) / 10;
}
