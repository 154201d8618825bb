import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** The workspace's tests are one file and take the longest. Started last, they would leave the other cores idle. */
class WorkspaceFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (moduleId.endsWith('/web/workspace.test.ts') ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export const settings = {
  maxWorkers: Math.max(2, availableParallelism() - 1),
  sequence: { sequencer: WorkspaceFirst },
  // No test uses TLS, and loading these certificates would slow the start of thousands of processes.
  env: { NODE_EXTRA_CA_CERTS: '' },
  // Generous limits: they catch a hang, and say nothing about speed.
  testTimeout: 60_000,
  hookTimeout: 60_000,
  // Node itself loads the built packages, as it does for users.
  server: { deps: { external: [/packages\/\w+\/dist\//] } },
};

const WEB = 'tests/web/*.test.ts';
/** These start thousands of programs, and each start is slower from a process that has grown large. */
const PROGRAMS = 'tests/{cli,git,mcp}/*.test.ts';
/** Files take turns in one process, which spares loading and warming up the engine for each. */
const sharing = { ...settings, isolate: false, restoreMocks: true, unstubEnvs: true };

export default defineConfig({
  test: {
    ...settings,
    projects: [
      // Some of them replace modules, so each file has its own process.
      { test: { ...settings, name: 'web', include: [WEB] } },
      { test: { ...sharing, name: 'programs', include: [PROGRAMS] } },
      { test: { ...sharing, name: 'rest', include: ['tests/**/*.test.ts'], exclude: [WEB, PROGRAMS] } },
    ],
  },
});
