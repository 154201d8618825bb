import { existsSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig, type Options } from 'tsup';
import { viewerBundle } from './packages/engine/viewer/bundle.js';

const ENGINE = 'packages/engine/src';

/** Each `*-worker.ts` is an entry of its own, built to `dist/NAME-worker.js` beside the code that starts it. */
const workers = Object.fromEntries(
  readdirSync(ENGINE, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('-worker.ts'))
    .map((file) => [basename(file, '.ts'), `${ENGINE}/${file}`]),
);

const common: Options = {
  format: 'esm',
  target: 'node20',
  splitting: true,
  clean: true,
  silent: true,
  removeNodeProtocol: false,
};
const external = [/^[^./](?!.*\.ts$)/];

export default defineConfig(
  [
    {
      ...common,
      external,
      entry: { index: `${ENGINE}/index.ts`, ...workers },
      outDir: 'packages/engine/dist',
      esbuildPlugins: [viewerBundle],
    },
    { ...common, external, entry: { lore: 'packages/cli/src/lore.ts' }, outDir: 'packages/cli/dist' },
    { ...common, external, entry: { 'lore-mcp': 'packages/mcp/src/lore-mcp.ts' }, outDir: 'packages/mcp/dist' },
  ].filter(({ entry }) => Object.values(entry).every((file) => existsSync(file))),
);
