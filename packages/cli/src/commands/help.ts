import { type Command, defineCommand } from '../command.js';
import { printHelp, unknownCommand } from '../help.js';
import { findCommand } from './index.js';

export const help: Command = defineCommand({
  name: 'help',
  summary: "Show a command's options and examples",
  args: { command: { optional: true, help: 'by default, list them all' } },
  flags: {},
  examples: ['lore help search'],
  async run({ args, out }) {
    const command = findCommand(args.command);
    if (args.command !== undefined && !command) throw await unknownCommand(args.command);
    await printHelp(out, command);
  },
});
