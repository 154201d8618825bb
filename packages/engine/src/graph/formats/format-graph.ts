import type { GraphData, GraphFormat } from '../../types/graph.js';
import type { PageEntry } from '../../types/page.js';
import type { JobOptions } from '../../types/vault.js';
import { layOut } from '../layout/lay-out.js';
import { toDot } from './dot.js';
import { toMermaid } from './mermaid.js';
import { pictureOf } from './picture.js';
import { toSvg } from './svg.js';
import { inertJson } from './text.js';

/** `centre` is the page that the graph was taken around. Formats with a library behind them load it when asked for. */
export async function formatGraph(
  format: GraphFormat,
  data: GraphData,
  centre: PageEntry | null,
  job: JobOptions,
): Promise<string> {
  switch (format) {
    case 'json':
      return `${inertJson(data, 2)}\n`;
    case 'dot':
      return toDot(data);
    case 'mermaid':
      return toMermaid(data);
    case 'gexf':
      return (await import('./gexf.js')).toGexf(await layOut(data, job));
    case 'svg':
      return toSvg(pictureOf(await layOut(data, job), centre));
    case 'html':
      return (await import('./html.js')).toHtml(pictureOf(await layOut(data, job), centre));
  }
}
