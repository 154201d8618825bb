// Puts the licences into each package, and the engine's types beside the all-in-one build that a git install uses.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';

for (const name of ['engine', 'cli', 'mcp']) {
  for (const licence of ['LICENSE-MIT', 'LICENSE-APACHE']) copyFileSync(licence, `packages/${name}/dist/${licence}`);
}
// Written, not copied: its time marks the build as current, and a copy keeps the old time on some systems.
writeFileSync('dist/index.d.ts', readFileSync('packages/engine/dist/index.d.ts'));
