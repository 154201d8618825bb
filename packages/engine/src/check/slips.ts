const SHORTEST_CORRECTED = 4;
const SHORTEST_WITH_TWO_SLIPS = 8;

/** How many slips of the fingers a word of this length may hold and still be recognised. */
export function slipsAllowed(length: number): number {
  return length < SHORTEST_CORRECTED ? 0 : length < SHORTEST_WITH_TWO_SLIPS ? 1 : 2;
}

/**
 * Letters added, dropped, changed or swapped between two words, or `most + 1` if there are more than `most`.
 * Levenshtein libraries count a swap, the commonest slip, as two.
 */
export function slipsBetween(a: string, b: string, most: number): number {
  if (Math.abs(a.length - b.length) > most) return most + 1;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length || same === b.length) return Math.abs(a.length - b.length);
  if (most === 0) return 1;
  const after = (inA: number, inB: number): number =>
    1 + slipsBetween(a.slice(same + inA), b.slice(same + inB), most - 1);
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same];
  return Math.min(after(1, 1), after(1, 0), after(0, 1), isSwap ? after(2, 2) : most + 1);
}
