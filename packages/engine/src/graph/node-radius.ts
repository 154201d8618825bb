/**
 * A node's size in layout units. The layout keeps room for it and the pictures draw it. Degree counts the whole vault,
 * so it is capped by the number of nodes shown: else a hub would swamp the neighbourhood of a page that links to it.
 */
export function nodeRadius(degree: number, nodeCount: number): number {
  return Math.round((3.5 + 2 * Math.sqrt(Math.min(degree, 50 + 2 * nodeCount))) * 10) / 10;
}
