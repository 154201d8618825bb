import fs from 'node:fs';
import http from 'node:http';
import { expect, test } from 'vitest';
import { put, scratch } from '../support/vault.js';
import { HELLO, launch, launchHttp, TOKEN, until } from './support.js';

const INITIALIZE = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params: HELLO });

/** The reply's head. The request always goes to the server under test, whatever its headers claim. */
function post(url, headers, body = INITIALIZE) {
  const accepted = { 'Content-Type': 'application/json', Accept: 'application/json, text/event-stream' };
  return new Promise((resolve, reject) => {
    const request = http.request(url, { method: 'POST', agent: false, headers: { ...accepted, ...headers } });
    request.on('response', (response) => resolve(response.resume())).on('error', reject);
    request.end(body);
  });
}

test('a request needs the token, a local Host and Origin, and a body within the limit', async () => {
  const server = await launchHttp(put(scratch(), { 'A.md': '' }));
  const { url } = server;
  const Authorization = `Bearer ${TOKEN}`;
  const status = async (...args) => (await post(url, ...args)).statusCode;
  expect(url.hostname).toBe('127.0.0.1');

  expect(await post(url, {})).toMatchObject({
    statusCode: 401,
    headers: { 'www-authenticate': 'Bearer realm="lore"' },
  });
  for (const wrong of ['Bearer', `Bearer ${TOKEN}x`, `Bearer ${TOKEN.slice(0, -1)}`, `Basic ${TOKEN}`, TOKEN])
    expect(await status({ Authorization: wrong })).toBe(401);
  expect(await status({ Authorization, Host: 'other.example' })).toBe(403);
  for (const Origin of ['https://other.example', 'http://localhost.example', 'null'])
    expect(await status({ Authorization, Origin })).toBe(403);
  expect(await status({ Authorization, 'Content-Length': 4 * 1024 * 1024 + 1 }, '')).toBe(413);
  expect(await status({ Authorization }, '{"private words')).toBe(400);
  expect((await post(new URL('/other', url), { Authorization })).statusCode).toBe(404);

  expect(await status({ Authorization })).toBe(200);
  expect(await status({ Authorization: `bearer ${TOKEN}`, Origin: `http://localhost:${url.port}` })).toBe(200);
  server.child.kill('SIGTERM');
  expect(await server.exited).toBe(0);
  expect(server.log).not.toMatch(new RegExp(`${TOKEN}|private words`));
  expect(server.output).toEqual([]);
});

test('without a token in the environment one is made; a port in use is explained; stdin does not matter', async () => {
  const dir = scratch();
  const server = await launchHttp(dir, [], { LORE_MCP_TOKEN: '' });
  server.child.stdin.end();
  const second = launch(['--vault', dir, '--http', server.url.port]);
  expect(await second.exited).toBe(2);
  expect(second.log).toContain(`Port ${server.url.port} is in use`);

  const [, token] = /Bearer token: (\S{43}) /.exec(server.log);
  expect((await post(server.url, { Authorization: 'Bearer ' })).statusCode).toBe(401);
  expect(fs.readdirSync(dir), 'nothing is indexed before the handshake').toEqual([]);
  expect((await post(server.url, { Authorization: `Bearer ${token}` })).statusCode).toBe(200);
  await until(() => server.log.includes('Serving 0 pages'));
});
