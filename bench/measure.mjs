import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs a program to its end, and gives its wall time and output. Status 1 is a search without hits. */
export function timeProgram(program, args, env = {}) {
  const start = performance.now();
  // Extra certificates slow every start of Node, which would flatter each ratio.
  const result = spawnSync(program, args, {
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const ms = performance.now() - start;
  if (
    result.error ||
    result.status === null ||
    result.status > 1 ||
    (result.status === 1 && /Error/.test(result.stderr))
  ) {
    throw new Error(`${program} ${args.join(' ')} failed: ${result.error?.message ?? result.stderr}`);
  }
  return { ms, stdout: result.stdout };
}

/** Like `timeProgram` for a Node script, with its peak memory. */
export function timeScript(workDir, args, { node = process.execPath, env } = {}) {
  const peakFile = join(workDir, 'peak');
  rmSync(peakFile, { force: true });
  const result = timeProgram(node, ['--require', here('report-peak.cjs'), ...args], {
    ...env,
    LORE_BENCH_PEAK: peakFile,
  });
  return { ...result, peakMb: Number(readFileSync(peakFile, 'utf8')) / 1024 };
}

/** Runs the jobs in turn, round after round, so that a slow spell of the machine falls on all alike. */
export function inRounds(rounds, jobs) {
  const samples = Array.from({ length: rounds }, (_, round) => Object.values(jobs).map((job) => job(round)));
  return Object.keys(jobs).map((name, i) => ({
    name,
    ms: median(samples.map((round) => round[i].ms)),
    peakMb: Math.max(...samples.map((round) => round[i].peakMb ?? NaN)),
  }));
}
