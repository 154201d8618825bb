import type { Progress } from '@lore/engine';
import type { Channel } from './channel.js';

const LABELS: Record<Progress['phase'], string> = { index: 'Indexing', embed: 'Embedding', layout: 'Laying out' };
/** A job that ends sooner shows no bar. */
const FIRST_DRAW_MS = 200;
const REDRAW_MS = 80;
const MAX_BAR_WIDTH = 30;
const ERASE_LINE = '\r\x1b[K';

/** One line that is redrawn in place, on a terminal only. It never hides the cursor, so a kill leaves no mess. */
export class ProgressBar {
  readonly #channel: Channel;
  #nextDraw = 0;
  #drawn = false;

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  update({ phase, done, total }: Progress): void {
    const { terminal } = this.#channel;
    if (!terminal || process.env.TERM === 'dumb' || total === 0) return;
    this.#nextDraw ||= Date.now() + FIRST_DRAW_MS;
    if (Date.now() < this.#nextDraw) return;
    this.#nextDraw = Date.now() + REDRAW_MS;
    // A line that wraps cannot be erased.
    const room = (terminal.columns || 80) - 1;
    const width = Math.max(0, Math.min(MAX_BAR_WIDTH, room - `${LABELS[phase]}  ${total}/${total}`.length));
    const bar = '█'.repeat(Math.round(Math.min(1, done / total) * width)).padEnd(width, '░');
    this.#channel.write(ERASE_LINE + `${LABELS[phase]} ${bar} ${done}/${total}`.slice(0, room));
    this.#drawn = true;
  }

  clear(): void {
    if (this.#drawn) this.#channel.write(ERASE_LINE);
    this.#drawn = false;
  }
}
