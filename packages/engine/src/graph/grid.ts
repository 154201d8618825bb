export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function boxAround({ x, y }: { x: number; y: number }, radius: number): Box {
  return { left: x - radius, top: y - radius, right: x + radius, bottom: y + radius };
}

/** Finds what lies near a box without looking at everything. */
export class Grid<Item> {
  readonly #cells = new Map<number, Item[]>();

  constructor(private readonly cellSize: number) {}

  add(box: Box, item: Item): void {
    for (const key of this.#keys(box)) {
      const cell = this.#cells.get(key);
      if (cell) cell.push(item);
      else this.#cells.set(key, [item]);
    }
  }

  /** Every item whose box meets this one, and some others; an item may come more than once. */
  near(box: Box): Item[] {
    const items: Item[] = [];
    for (const key of this.#keys(box)) for (const item of this.#cells.get(key) ?? []) items.push(item);
    return items;
  }

  #keys({ left, top, right, bottom }: Box): number[] {
    const size = this.cellSize;
    const keys: number[] = [];
    for (let column = Math.floor(left / size); column * size <= right; column++)
      for (let row = Math.floor(top / size); row * size <= bottom; row++) keys.push(column * 32_768 + row);
    return keys;
  }
}
