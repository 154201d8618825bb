/**
 * The first `wanted` of the items that it is given, as a stable sort would have them. It keeps only those that still
 * have a chance, so the time for one page of a table grows linearly with the vault.
 */
export class FirstInOrder<Item> {
  #best: Item[] = [];
  #last: Item | undefined;

  constructor(
    private readonly wanted: number,
    private readonly compare: (a: Item, b: Item) => number,
  ) {}

  add(item: Item): void {
    if (this.#last !== undefined && this.compare(item, this.#last) >= 0) return;
    if (this.#best.push(item) < 4 * this.wanted) return;
    this.#best = this.sorted();
    this.#last = this.#best.at(-1);
  }

  sorted(): Item[] {
    return this.#best.sort(this.compare).slice(0, this.wanted);
  }
}
