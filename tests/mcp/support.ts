import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { Client as Client2, StreamableHTTPClientTransport as Http2 } from '@modelcontextprotocol/client';
import { StdioClientTransport as Stdio2 } from '@modelcontextprotocol/client/stdio';
import { Client as Client1 } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport as Stdio1 } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport as Http1 } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { expect, onTestFinished } from 'vitest';
import { put, scratch } from '../support/vault.js';

export const BIN = fileURLToPath(new URL('../../packages/mcp/dist/lore-mcp.js', import.meta.url));
export const TOKEN = 'a-token-for-tests';
export const LIMIT = 24_000;
export const HELLO = { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'test', version: '1' } };

const INFO = HELLO.clientInfo;
const SDKS = {
  '1.x': { client: () => new Client1(INFO), Stdio: Stdio1, Http: Http1 },
  '2.x': { client: () => new Client2(INFO), Stdio: Stdio2, Http: Http2 },
  '2.x, 2026 protocol': {
    client: () => new Client2(INFO, { versionNegotiation: { mode: { pin: '2026-07-28' } } }),
    Stdio: Stdio2,
    Http: Http2,
  },
};
export const SDK_NAMES = Object.keys(SDKS);

/** An environment without Lore's variables, in which a read-only server's index stays out of the real cache. */
export function environment(extra = {}) {
  const home = scratch();
  return { PATH: process.env.PATH, HOME: home, USERPROFILE: home, LOCALAPPDATA: home, ...extra };
}

/** The binary, spoken to line by line, until the test ends. */
export function launch(args, env = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { env: environment(env) });
  const exited = once(child, 'close').then(([code]) => code);
  onTestFinished(() => (child.kill('SIGKILL'), exited));
  const server = { child, exited, log: '', output: [] };
  child.stdin.on('error', () => undefined);
  child.stderr.on('data', (chunk) => (server.log += chunk));
  createInterface({ input: child.stdout }).on('line', (line) => server.output.push(line));
  server.messages = () => server.output.map((line) => JSON.parse(line));
  server.send = (message) => child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  server.replyTo = (id) => until(() => server.messages().find((message) => message.id === id));
  server.greet = () => (server.send({ id: 0, method: 'initialize', params: HELLO }), server.replyTo(0));
  server.request = (id, name, args, _meta) =>
    server.send({ id, method: 'tools/call', params: { name, arguments: args, _meta } });
  return server;
}

/** Waits for `look` to give something, and gives that. */
export async function until(look) {
  let found;
  await expect.poll(async () => (found = await look()), { timeout: 30_000, interval: 20 }).toBeTruthy();
  return found;
}

export async function launchHttp(dir, args = [], env = { LORE_MCP_TOKEN: TOKEN }) {
  const server = launch(['--vault', dir, '--http', '0', ...args], env);
  server.url = new URL(await until(() => /Listening on (\S+)\n/.exec(server.log)?.[1]));
  return server;
}

/** An official client of a server on a new vault with these files. */
export async function connect(files, { sdk = '2.x', over = 'stdio', args = [] } = {}) {
  const dir = put(scratch(), files);
  const { client: newClient, Stdio, Http } = SDKS[sdk];
  const requestInit = { headers: { Authorization: `Bearer ${TOKEN}` } };
  const command = { command: process.execPath, args: [BIN, '--vault', dir, ...args], stderr: 'ignore' };
  const transport =
    over === 'http'
      ? new Http((await launchHttp(dir, args)).url, { requestInit })
      : new Stdio({ ...command, env: environment() });
  const client = newClient();
  await client.connect(transport);
  onTestFinished(() => client.close());

  const called = new Set();
  const reply = async (name, args, isError) => {
    called.add(name);
    const result = await client.callTool({ name, arguments: args });
    const text = result.content.map((block) => block.text).join('');
    expect(result.isError ?? false, text.slice(0, 500)).toBe(isError);
    expect(text.length).toBeLessThanOrEqual(LIMIT);
    expect(text.isWellFormed()).toBe(true);
    return text;
  };
  const call = (name, args = {}) => reply(name, args, false);
  return {
    dir,
    client,
    called,
    call,
    fail: (name, args = {}) => reply(name, args, true),
    read: (name) => fs.readFileSync(path.join(dir, name), 'utf8'),
    /** Every reply to a question, following its cursors. */
    async callToEnd(name, args = {}) {
      const replies = [await call(name, args)];
      for (let cursor; (cursor = cursorIn(replies.at(-1)));)
        replies.push(
          await (cursor.startsWith('rest-') ? call('read_more', { cursor }) : call(name, { ...args, cursor })),
        );
      return replies;
    },
  };
}

export const cursorIn = (reply) => /cursor "([\w-]+)"/.exec(reply)?.[1];
export const versionIn = (reply) => /^Version: ([0-9a-f]{64})/m.exec(reply)[1];
export const changeIdIn = (reply) => /^Change id: (\S+)$/m.exec(reply)[1];
/** All that follows the line in brackets of a `get_page` reply. */
export const pageTextIn = (reply) => /^\[Lines .*\]\n([^]*)/m.exec(reply)[1];
export const times = (length, make) => Array.from({ length }, (_, i) => make(i));
