import type { ChangeEvent } from '@lore/engine';
import { defineCommand } from '../command.js';
import type { Style } from '../terminal/channel.js';
import { safeJson } from '../terminal/escape.js';
import { describeWarning } from '../terminal/format.js';
import type { Output } from '../terminal/output.js';
import { locateVault } from '../vault-location.js';

const STYLES: Record<ChangeEvent['type'], Style> = {
  created: 'green',
  updated: 'cyan',
  deleted: 'red',
  renamed: 'yellow',
};

function printEvent(out: Output, event: ChangeEvent): void {
  const { type, path, oldPath } = event;
  if (out.json) out.line(safeJson(event));
  else out.line([STYLES[type], type], ' ', oldPath === null ? path : `${oldPath} -> ${path}`);
  out.flush();
}

export const watch = defineCommand({
  name: 'watch',
  summary: 'Print each change to a page as it happens',
  details: 'Keeps the index current until Ctrl-C. With --json, each event is one line.',
  args: {},
  flags: {},
  examples: ['lore watch', 'lore watch --json'],
  async run({ session, out }) {
    const state = await session.open({ watch: true });
    out.note(['dim', `Watching ${locateVault(session.options.vault)}. Press Ctrl-C to stop.`]);
    const failures: unknown[] = [];
    state.on('warning', (warning) => out.warn(describeWarning(warning)));
    await new Promise<void>((resolve) => {
      if (session.signal.aborted) resolve();
      session.signal.addEventListener('abort', () => resolve());
      state.on('change', (event) => {
        try {
          printEvent(out, event);
        } catch (error) {
          failures.push(error);
        }
        if (out.isClosed) resolve();
      });
    });
    if (failures.length > 0) throw failures[0];
    // A signal is how this command is meant to end.
    session.stoppedBy = null;
  },
});
