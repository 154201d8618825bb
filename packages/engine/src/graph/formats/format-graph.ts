import { LoreError } from '../../errors.js';
import type { GraphData, GraphFormat } from '../../types/graph.js';
import type { PageEntry } from '../../types/page.js';
import type { JobOptions } from '../../types/vault.js';
import { layOut } from '../layout/lay-out.js';
import { toDot } from './dot.js';
import { toMermaid } from './mermaid.js';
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
    case 'html':
      throw new LoreError(
        'INVALID_INPUT',
        `The ${format} format is not available yet. Use json, dot, gexf or mermaid.`,
      );
  }
}
