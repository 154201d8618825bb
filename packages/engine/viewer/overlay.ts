import { isWorthALabel, LABEL_FONT_SIZE, placeLabels } from '../src/graph/formats/labels.js';
import { edgeOpacity, FONT_FAMILY } from '../src/graph/formats/themes.js';
import type { Disc } from '../src/graph/layout/geometry.js';
import type { Page } from './pages.js';
import { HOLLOW, type Stage } from './stage.js';

/** Pages that stand out from the rest. With a centre, which comes first among them, its edges do too. */
export interface Highlight {
  pages: Page[];
  centre: Page | null;
}

type Spot = Disc & { page: Page };

const MOST_ARROWS = 150;
const MOST_LABELS_TRIED = 500;
const SMALLEST_HIGHLIGHT = 2;
const ARROW = { length: 8, spread: 0.38 };

/** Draws labels and the highlight on a canvas over the stage, so that a hover costs no pass over the whole graph. */
export class Overlay {
  highlight: Highlight | null = null;
  readonly #context: CanvasRenderingContext2D;
  readonly #widths = new Map<Page, number>();

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly stage: Stage,
    private readonly pages: Page[],
  ) {
    this.#context = canvas.getContext('2d') as CanvasRenderingContext2D;
  }

  draw(): void {
    const { width, height } = this.stage.sigma.getDimensions();
    // Setting the size clears the canvas too.
    this.canvas.width = width * devicePixelRatio;
    this.canvas.height = height * devicePixelRatio;
    this.#context.scale(devicePixelRatio, devicePixelRatio);

    const spots = (this.highlight?.pages ?? this.pages)
      .map((page) => this.#spotOf(page))
      .filter(({ x, y, radius }) => x > -radius && y > -radius && x < width + radius && y < height + radius);
    if (this.highlight?.centre) this.#drawEdges(this.highlight.centre);
    if (this.highlight) for (const spot of spots) this.#drawNode(spot, spot.page === this.highlight.centre);
    else if (this.stage.picture.hasCentre && spots[0]?.page.rank === 0) this.#drawNode(spots[0], true);
    this.#drawLabels(spots, width, height);
  }

  #spotOf(page: Page): Spot {
    const { x, y, radius } = this.stage.discOf(page);
    return { x, y, radius: this.highlight ? Math.max(SMALLEST_HIGHLIGHT, radius) : radius, page };
  }

  #drawEdges(centre: Page): void {
    const context = this.#context;
    const count = centre.targets.length + centre.sources.length;
    const middle = this.#spotOf(centre);
    context.strokeStyle = context.fillStyle = this.stage.theme.edge;
    context.globalAlpha = count > MOST_ARROWS ? edgeOpacity(count) : 0.8;
    for (const page of centre.targets) this.#drawEdge(middle, this.#spotOf(page), count <= MOST_ARROWS);
    for (const page of centre.sources) this.#drawEdge(this.#spotOf(page), middle, count <= MOST_ARROWS);
    context.globalAlpha = 1;
  }

  #drawEdge(from: Disc, to: Disc, withArrow: boolean): void {
    const context = this.#context;
    context.beginPath();
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
    context.stroke();
    if (!withArrow) return;
    const back = Math.atan2(from.y - to.y, from.x - to.x);
    const [x, y] = [to.x + (to.radius + 1) * Math.cos(back), to.y + (to.radius + 1) * Math.sin(back)];
    context.beginPath();
    context.moveTo(x, y);
    for (const angle of [back - ARROW.spread, back + ARROW.spread])
      context.lineTo(x + ARROW.length * Math.cos(angle), y + ARROW.length * Math.sin(angle));
    context.fill();
  }

  #drawNode({ x, y, radius, page }: Spot, isCentre: boolean): void {
    const fill = (size: number, colour: string): void => {
      this.#context.beginPath();
      this.#context.arc(x, y, size, 0, 2 * Math.PI);
      this.#context.fillStyle = colour;
      this.#context.fill();
    };
    if (isCentre) fill(radius + 2, this.stage.theme.ink);
    fill(radius, page.colour);
    if (page.path === null) fill(radius * HOLLOW, this.stage.theme.ground);
  }

  #widthOf(page: Page): number {
    const width = this.#widths.get(page) ?? this.#context.measureText(page.label).width;
    this.#widths.set(page, width);
    return width;
  }

  #drawLabels(spots: Spot[], width: number, height: number): void {
    const context = this.#context;
    const { ground, ink, muted } = this.stage.theme;
    context.font = `${LABEL_FONT_SIZE}px ${FONT_FAMILY}`;
    context.textBaseline = 'middle';
    context.lineJoin = 'round';
    context.lineWidth = 4;
    context.strokeStyle = ground;
    const owners = spots
      .filter(({ radius }, rank) => isWorthALabel(radius, rank, spots.length))
      .slice(0, MOST_LABELS_TRIED);
    const bounds = { left: 0, top: 0, right: width, bottom: height };
    for (const { owner, x, y, anchor } of placeLabels(owners, ({ page }) => this.#widthOf(page), spots, bounds)) {
      context.textAlign = anchor === 'middle' ? 'center' : anchor;
      context.fillStyle = owner.page.path === null ? muted : ink;
      context.strokeText(owner.page.label, x, y);
      context.fillText(owner.page.label, x, y);
    }
  }
}
