import { type Element, element, isElement, type Node } from './tree.js';

/** Numbers the footnotes of one page or embed in the order of their first calls. */
export class Footnotes {
  readonly #numbers = new Map<Element, number>();

  /** `scope` keeps the ids of an embed's footnotes apart from all others. */
  constructor(private readonly scope: string) {}

  /** The markup of a call. Only the first has an id, to which the footnote leads back. */
  call(footnote: Element): string {
    const isFirst = !this.#numbers.has(footnote);
    if (isFirst) this.#numbers.set(footnote, this.#numbers.size + 1);
    const number = this.#numbers.get(footnote)!;
    const id = isFirst ? ` id="fnref:${this.scope}${number}"` : '';
    return `<sup class="footnote-ref"><a href="#fn:${this.scope}${number}"${id}>${number}</a></sup>`;
  }

  get isEmpty(): boolean {
    return this.#numbers.size === 0;
  }

  /** A list item for each footnote called, also for those that are called while this is read. */
  *items(): Generator<Element> {
    for (const [{ children }, number] of this.#numbers) {
      const href = `#fnref:${this.scope}${number}`;
      const back: Node[] = [
        ' ',
        { kind: 'html', html: `<a href="${href}" class="footnote-back" aria-label="Back to the text">↩</a>` },
      ];
      const last = children.findLast((child) => isElement(child));
      const content =
        last?.tag === 'p'
          ? children.map((child) => (child === last ? { ...last, children: last.children.concat(back) } : child))
          : children.concat(back);
      yield element('li', { id: `fn:${this.scope}${number}` }, content);
    }
  }
}
