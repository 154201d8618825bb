import { UndirectedGraph } from 'graphology';
import Sigma from 'sigma';
import { createNodeCompoundProgram, EdgeLineProgram, NodeCircleProgram } from 'sigma/rendering';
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
/** Pixels left free around what the camera frames, for labels. */
const FRAME = { across: 130, down: 70 };
/** With more edges than this, they are hidden while the view moves, to keep it smooth. */
const MOST_MOVING_EDGES = 5000;

/** Sigma blends colours as if their alpha had been multiplied in already. */
function translucent(colour: string, alpha: number): string {
  const { r, g, b } = parseColor(colour);
  return `rgba(${[r, g, b].map((part) => Math.round(part * alpha)).join(',')},${alpha})`;
}

/** The graph as sigma draws it, and the camera on it. Throws where the browser has no WebGL. */
export class Stage {
  readonly sigma: Sigma;
  theme: Theme = THEMES.light;

  constructor(
    container: HTMLElement,
    private readonly picture: Picture,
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
      edgeProgramClasses: { line: EdgeLineProgram },
      enableCameraRotation: false,
      hideEdgesOnMove: graph.size > MOST_MOVING_EDGES,
      minCameraRatio: CLOSEST_RATIO,
      nodeProgramClasses: { ring: createNodeCompoundProgram([NodeCircleProgram, HoleProgram]) },
      renderLabels: false,
      // Close up, nodes grow more slowly than the gaps between them, which makes room for labels.
      zoomToSizeRatioFunction: (ratio) => (ratio > 1 ? ratio : ratio ** 0.4),
    });
  }

  useTheme(theme: Theme): void {
    this.theme = theme;
    // A line is one device pixel wide, so it must be stronger on a dense screen.
    const opacity = Math.min(0.8, edgeOpacity(this.picture.edges.length) * devicePixelRatio);
    this.sigma.setSetting('defaultEdgeColor', translucent(theme.edge, opacity));
  }

  /** Where a page is on the screen now. */
  discOf({ x, y, radius }: Page): Disc {
    return { ...this.sigma.graphToViewport({ x, y: -y }), radius: this.sigma.scaleSize(radius) };
  }

  /** Moves the camera to show all of these pages. */
  frame(pages: Page[], duration: number): void {
    if (pages.length === 0) return;
    const most = (measure: (page: Page) => number): number =>
      pages.reduce((best, page) => Math.max(best, measure(page) + page.radius), -Infinity);
    const [left, right, top, bottom] = [-most((p) => -p.x), most((p) => p.x), -most((p) => -p.y), most((p) => p.y)];
    const { width, height } = this.sigma.getDimensions();
    const ratio = Math.max(
      CLOSEST_FIT,
      (right - left) / Math.max(width - FRAME.across, width * 0.85, 1),
      (bottom - top) / Math.max(height - FRAME.down, height * 0.85, 1),
    );
    this.#moveTo((left + right) / 2, (top + bottom) / 2, ratio, duration);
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
