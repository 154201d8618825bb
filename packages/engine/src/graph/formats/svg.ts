import type { Box } from '../grid.js';
import type { Disc } from '../layout/geometry.js';
import { isWorthALabel, type Label, LABEL_FONT_SIZE, placeLabels } from './labels.js';
import { type Picture, type PictureNode, undirectedEdges } from './picture.js';
import { escapeMarkup, shortLabel } from './text.js';
import { edgeOpacity, FONT_FAMILY, THEMES } from './themes.js';

/** A larger layout is scaled down, so that its labels can still be read when a screen shows all of it. */
const LARGEST_SIDE = 1500;
const PADDING = 24;
const LEGEND_LINE = 22;
const LEGEND_TOP = PADDING + 60;
const { light, dark } = THEMES;

/** The light colours are attributes, which every SVG reader knows. Browsers lay the dark ones over them. */
const DARK_STYLE = `@media (prefers-color-scheme: dark) {
  .ground, .hollow { fill: ${dark.ground} } .edges { stroke: ${dark.edge} } .muted { fill: ${dark.muted} }
  .labels, .legend { fill: ${dark.ink} } .labels { stroke: ${dark.ground} } .centre { stroke: ${dark.ink} }
}`;

function short(value: number): number {
  return Math.round(value * 10) / 10;
}

/** A generous guess, as the reader's font is not known. */
function textWidth(text: string): number {
  const ems = [...text].map((character) => (character >= '\u2e80' ? 1.15 : /[\p{Lu}mw]/u.test(character) ? 0.8 : 0.58));
  return LABEL_FONT_SIZE * ems.reduce((sum, em) => sum + em, 0);
}

function circle({ x, y, radius }: Disc, attributes: string, content: string = ''): string {
  return `<circle cx="${short(x)}" cy="${short(y)}" r="${short(radius)}" ${attributes}>${content}</circle>`;
}

function paint(colour: string, isPlaceholder: boolean): string {
  return isPlaceholder ? `class="hollow" fill="${light.ground}" stroke="${colour}"` : `fill="${colour}"`;
}

function legendOf({ heading, summary, legend }: Picture): { lines: string[]; width: number } {
  const rows = legend.map((group, row) => ({
    ...group,
    name: shortLabel(group.name),
    count: group.count.toLocaleString('en'),
    y: LEGEND_TOP + row * LEGEND_LINE,
  }));
  const widths = rows.map(({ name, count }) => 26 + textWidth(name + count));
  return {
    width: Math.ceil(PADDING + Math.max(1.45 * textWidth(heading), textWidth(summary), ...widths)),
    lines: [
      `<text x="${PADDING}" y="${PADDING + 14}" font-size="16" font-weight="600">${escapeMarkup(heading)}</text>`,
      `<text x="${PADDING}" y="${PADDING + 34}" class="muted" fill="${light.muted}">${summary}</text>`,
      ...rows.flatMap(({ name, count, colour, isPlaceholder, y }) => [
        circle({ x: PADDING + 5, y, radius: 5 }, paint(colour, isPlaceholder)),
        `<text x="${PADDING + 18}" y="${y + 4}">${escapeMarkup(name)}` +
          `<tspan dx="6" class="muted" fill="${light.muted}">${count}</tspan></text>`,
      ]),
    ],
  };
}

function labelsOf(nodes: PictureNode[]): Label<PictureNode>[] {
  const owners = nodes.filter(({ radius }, rank) => isWorthALabel(radius, rank, nodes.length));
  const anywhere = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };
  return placeLabels(owners, ({ label }) => textWidth(label), nodes, anywhere);
}

function enclosing(a: Box, b: Box): Box {
  return {
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  };
}

export function toSvg(picture: Picture): string {
  const { left, top, right, bottom } = picture.bounds;
  const scale = Math.min(1, LARGEST_SIDE / Math.max(right - left, bottom - top));
  const nodes = picture.nodes.map((node) => ({
    ...node,
    x: short(node.x * scale),
    y: short(node.y * scale),
    radius: node.radius * scale,
  }));
  const labels = labelsOf(nodes);
  const drawn = labels
    .map(({ box }) => box)
    .reduce(enclosing, { left: left * scale, top: top * scale, right: right * scale, bottom: bottom * scale });
  const legend = legendOf(picture);
  const width = Math.ceil(legend.width + drawn.right - drawn.left + 2 * PADDING);
  const height = Math.ceil(
    Math.max(drawn.bottom - drawn.top + 2 * PADDING, LEGEND_TOP + picture.legend.length * LEGEND_LINE + PADDING),
  );
  const [centre] = picture.hasCentre ? nodes : [];

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="${FONT_FAMILY}" font-size="${LABEL_FONT_SIZE}">`,
    `<title>${escapeMarkup(picture.heading)}: ${picture.summary}</title>`,
    `<style>${DARK_STYLE}</style>`,
    `<rect class="ground" width="${width}" height="${height}" fill="${light.ground}"/>`,
    `<g class="legend" fill="${light.ink}" stroke-width="1.5">`,
    ...legend.lines,
    '</g>',
    `<g transform="translate(${short(legend.width + PADDING - drawn.left)} ${short(PADDING - drawn.top)})">`,
    `<g class="edges" stroke="${light.edge}" stroke-opacity="${edgeOpacity(picture.edges.length)}">`,
    ...undirectedEdges(picture).map(
      ([a, b]) => `<path d="M${nodes[a]?.x} ${nodes[a]?.y}L${nodes[b]?.x} ${nodes[b]?.y}"/>`,
    ),
    '</g>',
    `<g class="nodes" stroke-width="${short(Math.max(0.6, 1.5 * scale))}">`,
    ...nodes.map((node) =>
      circle(node, paint(node.colour, node.path === null), `<title>${escapeMarkup(node.title)}</title>`),
    ),
    '</g>',
    ...(centre ? [circle(centre, `class="centre" fill="none" stroke="${light.ink}" stroke-width="2"`)] : []),
    `<g class="labels" fill="${light.ink}" stroke="${light.ground}" stroke-width="3" stroke-linejoin="round" paint-order="stroke">`,
    ...labels.map(
      ({ owner, x, y, anchor }) =>
        `<text x="${short(x)}" y="${short(y + 4)}" text-anchor="${anchor}">${escapeMarkup(owner.label)}</text>`,
    ),
    '</g>',
    '</g>',
    '</svg>\n',
  ].join('\n');
}
