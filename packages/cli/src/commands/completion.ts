import { defineCommand } from '../command.js';
import { SCRIPTS, type Shell, SHELLS } from '../completion/scripts.js';

export const completion = defineCommand({
  name: 'completion',
  summary: 'Print a script for tab completion in your shell',
  details: "Put the line for your shell in ~/.bashrc, ~/.zshrc (after compinit) or fish's config.fish.",
  args: { shell: { choices: SHELLS, help: 'the shell' } },
  flags: {},
  examples: ['eval "$(lore completion bash)"', 'source <(lore completion zsh)', 'lore completion fish | source'],
  run({ args: { shell }, out }) {
    out.result({ shell, script: SCRIPTS[shell as Shell] }, ({ script }) => out.document(script));
  },
});
