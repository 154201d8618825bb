import { vaultOps } from '@lore/engine';
import { defineCommand } from '../command.js';
import { LAST_PAGE, PAGING } from '../parsing/common.js';
import { localTime } from '../terminal/format.js';

export const history = defineCommand({
  name: 'history',
  summary: 'List the changes made through Lore, newest first',
  args: { page: { ...LAST_PAGE, optional: true, help: 'only changes to this page, which may have been deleted' } },
  flags: { limit: PAGING.limit },
  examples: ['lore history -n 5', 'lore history Tomato'],
  async run({ args, flags: { limit }, session, out }) {
    out.result(await vaultOps.getHistory(await session.open(), { ref: args.page, limit }), (changes) => {
      for (const { changeId, time, summary, undone } of changes)
        out.line(['yellow', changeId], ['dim', `  ${localTime(time)}  `], summary, ['dim', undone ? ' (undone)' : '']);
      if (changes.length === 0) out.hint('No changes have been made through Lore.');
    });
  },
});

export const undo = defineCommand({
  name: 'undo',
  summary: 'Take back a change',
  details: 'Repeat it to walk back through the history. It refuses if one of the files has changed since.',
  args: { id: { optional: true, help: 'from "lore history"; by default the newest change. The id of an undo redoes' } },
  flags: {},
  examples: ['lore undo'],
  async run({ args, session, out }) {
    out.result(await vaultOps.undo(await session.open(), { changeId: args.id }), ({ summary, changeId }) => {
      out.line(summary);
      out.hint(`To reverse this: lore undo ${changeId}`);
    });
  },
});
