import { UndirectedGraph } from 'graphology';
import Sigma from 'sigma';
import { createNodeCompoundProgram, EdgeLineProgram, EdgeRectangleProgram, NodeCircleProgram } from 'sigma/rendering';
import type { CameraState, NodeDisplayData } from 'sigma/types';
import { parseColor } from 'sigma/utils';
import { type Picture, undirectedEdges } from '../src/graph/formats/picture.js';
import { edgeOpacity, type Theme, THEMES } from '../src/graph/formats/themes.js';
import type { Disc } from '../src/graph/layout/geometry.js';
import type { Page } from './pages.js';

/** The share of a placeholder's radius that is empty. */
export const HOLLOW = 0.7;
/** A camera ratio is layout units for each pixel. */
const CLOSEST_RATIO = 0.1;
const CLOSEST_FIT = 0.6;
/** Pixels left free around the whole graph, for labels. */
const FRAME = { across: 130, down: 70 };
/** More edges than this are drawn as hairlines, and hidden while the view moves, to keep it smooth. */
const MOST_FINE_EDGES = 5000;

/** Sigma blends colours as if their alpha had been multiplied in already. */
function translucent(colour: string, alpha: number): string {
  const { r, g, b } = parseColor(colour);
  return `rgba(${[r, g, b].map((part) => Math.round(part * alpha)).join(',')},${alpha})`;
}

/** The graph as sigma draws it, and the camera on it. Throws where the browser has no WebGL. */
export class Stage {
  readonly sigma: Sigma;
  theme: Theme = THEMES.light;
  /** The camera's ratio when it last showed everything. */
  #fittedRatio = 1;

  constructor(
    container: HTMLElement,
    readonly picture: Picture,
  ) {
    const graph = new UndirectedGraph();
    picture.nodes.forEach(({ x, y, radius, colour, path }, rank) => {
      graph.addNode(rank, { x, y: -y, size: radius, color: colour, type: path === null ? 'ring' : 'circle' });
    });
    for (const [source, target] of undirectedEdges(picture)) graph.addEdge(source, target);

    const ground = (): string => this.theme.ground;
    class HoleProgram extends NodeCircleProgram {
      override processVisibleItem(index: number, start: number, data: NodeDisplayData): void {
        super.processVisibleItem(index, start, { ...data, size: data.size * HOLLOW, color: ground() });
      }
    }
    this.sigma = new Sigma(graph, container, {
      allowInvalidContainer: true,
      autoRescale: false,
      defaultDrawNodeHover: () => {},
      edgeProgramClasses: { line: this.#isLarge ? EdgeLineProgram : EdgeRectangleProgram },
      enableCameraRotation: false,
      hideEdgesOnMove: this.#isLarge,
      minEdgeThickness: 1 + 1 / devicePixelRatio,
      minCameraRatio: CLOSEST_RATIO,
      nodeProgramClasses: { ring: createNodeCompoundProgram([NodeCircleProgram, HoleProgram]) },
      renderLabels: false,
      // Nodes change size more slowly than the gaps: they show from afar, and leave room for labels close up.
      zoomToSizeRatioFunction: (ratio) => ratio ** (ratio > 1 ? 0.85 : 0.4),
    });
  }

  get #isLarge(): boolean {
    return this.picture.edges.length > MOST_FINE_EDGES;
  }

  useTheme(theme: Theme): void {
    this.theme = theme;
    // A hairline is one device pixel wide, so it must be stronger on a dense screen.
    const opacity = edgeOpacity(this.picture.edges.length) * (this.#isLarge ? devicePixelRatio : 1);
    this.sigma.setSetting('defaultEdgeColor', translucent(theme.edge, opacity));
  }

  /** Where a page is on the screen now. */
  discOf({ x, y, radius }: Page): Disc {
    return { ...this.sigma.graphToViewport({ x, y: -y }), radius: this.sigma.scaleSize(radius) };
  }

  showAll(duration: number): void {
    const { left, top, right, bottom } = this.picture.bounds;
    const { width, height } = this.sigma.getDimensions();
    this.#fittedRatio = Math.max(
      CLOSEST_FIT,
      (right - left) / Math.max(width - FRAME.across, width * 0.85, 1),
      (bottom - top) / Math.max(height - FRAME.down, height * 0.85, 1),
    );
    this.#moveTo((left + right) / 2, (top + bottom) / 2, this.#fittedRatio, duration);
  }

  /** After the window has changed size: keeps everything in view, unless the reader has zoomed. */
  refit(): void {
    if (Math.abs(this.sigma.getCamera().ratio - this.#fittedRatio) > 1e-6) return;
    this.sigma.resize().refresh();
    this.showAll(0);
  }

  /** Puts a page in the middle, close enough to read its surroundings. */
  goTo({ x, y }: Page, duration: number): void {
    this.#moveTo(x, y, Math.min(1, this.sigma.getCamera().ratio), duration);
  }

  zoom(factor: number, duration: number): void {
    this.#moveCamera({ ratio: this.sigma.getCamera().ratio * factor }, duration);
  }

  #moveTo(x: number, y: number, ratio: number, duration: number): void {
    const middle = this.sigma.viewportToFramedGraph(this.sigma.graphToViewport({ x, y: -y }));
    this.#moveCamera({ ...middle, ratio }, duration);
  }

  #moveCamera(state: Partial<CameraState>, duration: number): void {
    const camera = this.sigma.getCamera();
    if (duration === 0) camera.setState(state);
    // One more frame, to bring back the edges that moving hid.
    else void camera.animate(state, { duration }).then(() => this.sigma.scheduleRender());
  }
}
