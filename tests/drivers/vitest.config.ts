import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { settings } from '../../vitest.config.js';

const here = (name) => new URL(name, import.meta.url);

export default defineConfig({
  root: fileURLToPath(here('../..')),
  resolve: { alias: { 'better-sqlite3': fileURLToPath(here('./stand-in.mjs')) } },
  test: {
    ...settings,
    include: ['tests/{write,sync}/*.test.ts'],
    execArgv: ['--no-addons'],
    // For the processes that tests start. The long sweeps run once, with the first driver.
    env: {
      ...settings.env,
      NODE_OPTIONS: `--no-addons --import=${here('./register-stand-in.mjs')}`,
      LORE_LONG_TESTS: '',
      LORE_STRIDE: '3',
    },
  },
});
