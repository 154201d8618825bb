import { existsSync, rmSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { inRounds, timeProgram } from './measure.mjs';

/** Times the other tools that are installed in `peersDir`, and ripgrep if it is on the PATH, as whole processes. */
export function measurePeers(peersDir, { vault, workDir, queries, pages, rounds }) {
  const bin = resolve(peersDir, 'node_modules/.bin');
  const home = join(workDir, 'peers');
  const env = {
    // qmd needs Node 22, which the npm package `node` puts in the same folder.
    PATH: bin + delimiter + process.env.PATH,
    XDG_CACHE_HOME: join(home, 'cache'),
    XDG_CONFIG_HOME: join(home, 'config'),
    FOAM_TELEMETRY: '0',
  };
  const run = (program, ...args) => timeProgram(program, args, env);
  const query = (round) => queries[round % queries.length];
  const slowRounds = Math.min(rounds, 3);
  const rows = [];

  if (existsSync(join(bin, 'qmd'))) {
    const firstIndex = () => {
      rmSync(home, { recursive: true, force: true });
      return run('qmd', 'collection', 'add', vault, '--name', 'bench');
    };
    rows.push(...inRounds(slowRounds, { 'qmd: first index': firstIndex }));
    rows.push(...inRounds(rounds, { 'qmd: unchanged sync': () => run('qmd', 'update') }));
    rows.push(
      ...inRounds(queries.length, {
        'qmd: search, with no look for changes': (round) => run('qmd', 'search', query(round), '-n', '10', '--json'),
      }),
    );
  }
  if (existsSync(join(bin, 'foam'))) {
    rows.push(
      ...inRounds(slowRounds, {
        'Foam: backlinks': () => run('foam', 'links', '--path', pages[0], '--incoming', '--workspace', vault),
      }),
    );
  }
  if (process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, 'rg')))) {
    rows.push(
      ...inRounds(queries.length, {
        'ripgrep: files with a phrase, unranked': (round) => run('rg', '-ilF', '--', query(round), vault),
      }),
    );
  }
  return rows;
}
