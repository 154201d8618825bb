import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { put, scratch } from '../support/vault.js';

export const BIN = fileURLToPath(new URL('../../packages/cli/dist/lore.js', import.meta.url));

export const has = (program) => spawnSync('sh', ['-c', `command -v ${program}`]).status === 0;
export const hasShell = process.platform !== 'win32';
/** The `script` of util-linux, which gives a command a terminal. */
export const hasTerminal = /util-linux/.test(spawnSync('script', ['--version']).stdout?.toString() ?? '');

export const GARDEN = {
  'Home.md': '# Home\n\nSee [[Tomato]], [[Crop rotation|rotation]] and [[Comfrey tea]].\n',
  'Plants/Tomato.md':
    '---\ntags: [plant]\n---\n# Tomato\n\nA ripe tomato needs sun.\n\n## Sowing\n\nSow in March. ^when\n\n## Jobs\n\n- [ ] Pot on\n- [x] Buy canes\n',
  'Plants/Basil.md': '# Basil\n\nGrows beside a tomato. #plant #herb\n',
  'Crop rotation.md': '# Crop rotation\n\nMove the [[Tomato]] each year.\n',
};

/** A home folder with `lore` on the PATH, and in it `notes`: a vault with these files, unless `marked` is false. */
export function place(files = GARDEN, { marked = true } = {}) {
  const home = scratch();
  const dir = path.join(home, 'notes');
  fs.mkdirSync(path.join(dir, marked ? '.lore' : ''), { recursive: true });
  fs.mkdirSync(path.join(home, 'tmp'));
  put(dir, files);
  put(home, { 'bin/lore': `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n` });
  fs.chmodSync(path.join(home, 'bin/lore'), 0o755);
  const env = {
    PATH: `${home}/bin${path.delimiter}${process.env.PATH}`,
    HOME: home,
    TMPDIR: path.join(home, 'tmp'),
    TERM: 'xterm',
    TZ: 'UTC',
    LANG: 'C.UTF-8',
  };
  const tidy = (text) => text.replaceAll(home, '~');

  /** Starts a program, and gathers what it prints. */
  function start(program, args, options = {}) {
    const child = spawn(program, args, { cwd: dir, env, ...options });
    onTestFinished(() => void child.kill('SIGKILL'));
    const run = { child, stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) child[name]?.setEncoding('utf8').on('data', (text) => (run[name] += text));
    run.ended = once(child, 'close').then(([status, signal]) => ({ ...run, status, signal }));
    return run;
  }

  return {
    home,
    dir,
    env,
    read: (name) => fs.readFileSync(path.join(dir, name), 'utf8'),
    start: (args, options) => start(process.execPath, [BIN, ...args], options),
    /** Runs `lore` with no shell. */
    lore: (args, options) =>
      spawnSync(process.execPath, [BIN, ...args], { cwd: dir, env, encoding: 'utf8', maxBuffer: 2 ** 28, ...options }),
    json(...args) {
      return JSON.parse(this.lore([...args, '--json']).stdout);
    },
    /** Runs each line in a shell. The transcript marks stderr with `!` and an exit status other than 0 with `[n]`. */
    sh(...lines) {
      const prefixed = (text) => text.replace(/^(?=.)/gm, '! ');
      const shown = lines.map((line) => {
        const { stdout, stderr, status } = spawnSync('sh', ['-c', line], {
          cwd: dir,
          env,
          encoding: 'utf8',
          stdio: ['ignore', 'pipe', 'pipe'],
        });
        return `$ ${line}\n${stdout}${prefixed(stderr)}${status === 0 ? '' : `[${status}]\n`}`;
      });
      return `\n${tidy(shown.join(''))}`;
    },
    /** Starts a shell line on a terminal. Write to `child.stdin` to type. */
    terminal: (line) => start('script', ['-qec', line, '/dev/null'], { env: { ...env, SHELL: '/bin/sh' } }),
    async screen(line) {
      return tidy((await this.terminal(line).ended).stdout).replaceAll('\r\n', '\n');
    },
  };
}

/** Enough text that indexing it takes a moment. */
export function manyPages(count) {
  const body = (i) =>
    Array.from({ length: 60 }, (_, k) => `Line ${k} of [[page ${(i + k) % count}]] #t${k}\n`).join('');
  return Object.fromEntries(Array.from({ length: count }, (_, i) => [`page ${i}.md`, body(i)]));
}
