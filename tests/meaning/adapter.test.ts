import { inspect } from 'node:util';
import { configuredEmbedder, openAiEmbedder } from '@lore/engine';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { put, refuses, scratch } from '../support/vault.js';
import { embeddings, embeddingServer, vectorOf } from './support.js';

const KEY = 'sk-made-up-for-tests';
const NOW = { 'retry-after': '0' };

async function served(answer, options) {
  const { url, requests } = await embeddingServer(answer);
  return { requests, embedder: openAiEmbedder({ url, model: 'toy', key: KEY, ...options }) };
}

describe('openAiEmbedder', () => {
  test('sends the model, key and texts, and orders the answer by index', async () => {
    const { embedder, requests } = await served(({ input }) => ({ body: { data: embeddings(input).data.reverse() } }));
    expect(await embedder.embed(['dog', 'car'])).toEqual(['dog', 'car'].map(vectorOf));
    expect(requests).toMatchObject([{ path: '/v1/embeddings', headers: { authorization: `Bearer ${KEY}` } }]);
    expect(requests[0].body).toEqual({ model: 'toy', input: ['dog', 'car'], encoding_format: 'float' });
    expect(inspect(embedder, { depth: null, showHidden: true })).not.toContain(KEY);
  });

  test('takes a bare host, a base or the whole address, and sends no key without one', async () => {
    const { url, requests } = await embeddingServer();
    for (const form of [new URL(url).origin, `${url}/`, `${url}/embeddings`]) {
      await openAiEmbedder({ url: form, model: 'toy' }).embed(['a']);
    }
    expect(requests.map(({ path, headers }) => [path, headers.authorization])).toEqual(
      Array(3).fill(['/v1/embeddings', undefined]),
    );
  });

  test('keeps within the limits of a request, and sends nothing empty', async () => {
    const { embedder, requests } = await served();
    expect(await embedder.embed([])).toEqual([]);
    await refuses(embedder.embed(['a', '']), 'INVALID_INPUT');
    expect(await embedder.embed(Array(2050).fill('a'))).toHaveLength(2050);
    await embedder.embed(Array(51).fill('字'.repeat(2000)));
    expect(requests.map(({ body }) => body.input.length)).toEqual([2048, 2, 50, 1]);
  });

  test.each([
    [404, { error: { message: 'model "toy" not found' } }, 'IO', /404: model "toy" not found. Check the model/, 1],
    [200, { error: 'Unexpected endpoint or method.' }, 'IO', /Unexpected endpoint.*\/v1/, 1],
    [400, { error: { message: `too long for ${KEY}` } }, 'INVALID_INPUT', /too long for \[key\]/, 1],
    [401, { error: { message: 'Incorrect API key: sk-made***sts' } }, 'IO', /refused access \(401\). Check the key/, 1],
    [429, { error: { message: 'No credit', code: 'insufficient_quota' } }, 'BUSY', /No credit/, 1],
    [429, { error: { message: 'Slow down' } }, 'BUSY', /Slow down/, 4],
    [502, '<h1>Bad\n\x1b[31mgateway</h1>', 'IO', /502: <h1>Bad \[31mgateway/, 4],
    [200, { data: [] }, 'IO', /one vector for each/, 1],
    [200, { data: [{ index: 1, embedding: [1] }] }, 'IO', /one vector for each/, 1],
    [200, { data: [{ index: 0, embedding: 'AAAA' }] }, 'IO', /one vector for each/, 1],
  ])('explains %i %j', async (status, body, code, message, attempts) => {
    const { embedder, requests } = await served(() => ({ status, body, headers: NOW }));
    const error = await refuses(embedder.embed(['a']), code);
    expect(error.message).toMatch(message);
    expect(inspect(error, { depth: null })).not.toContain('sk-made');
    expect(requests).toHaveLength(attempts);
  });

  test.each([
    [{ 'retry-after': '1' }, 950],
    [{ 'retry-after-ms': '80', 'retry-after': '3600' }, 70],
    [{ 'retry-after': new Date(0).toUTCString() }, 0],
    [{}, 300],
  ])('waits as %j asks', async (headers, least) => {
    const { embedder, requests } = await served(({ input }, count) =>
      count === 1 ? { status: 429, headers, body: '' } : { body: embeddings(input) },
    );
    expect(await embedder.embed(['a'])).toHaveLength(1);
    expect(requests[1].time - requests[0].time).toBeGreaterThanOrEqual(least);
  });

  test('does not wait an hour, and stops waiting on a signal', async () => {
    const busy = (seconds) => served(() => ({ status: 503, headers: { 'retry-after': seconds }, body: '' }));
    expect((await refuses((await busy('3600')).embedder.embed(['a']), 'BUSY')).message).toContain('3600 s');
    const waiting = (await busy('50')).embedder.embed(['a'], { signal: AbortSignal.timeout(200) });
    await expect(waiting).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  test('tries again when the connection breaks', async () => {
    const { embedder } = await served(({ input }, count, response) =>
      count === 1 ? void response.destroy() : { body: embeddings(input) },
    );
    expect(await embedder.embed(['a'])).toHaveLength(1);
  });

  test.each([
    ['never starts', () => undefined],
    ['never ends', (_body, _count, response) => void response.write('{')],
  ])('times out on an answer that %s', async (_, answer) => {
    const { embedder } = await served(answer, { timeoutMs: 150 });
    expect((await refuses(embedder.embed(['a']), 'IO')).message).toContain('within 0.15 s');
  });

  test.each([301, 307, 308])('follows no %i redirect', async (status) => {
    const other = await embeddingServer();
    const { embedder } = await served(() => ({ status, headers: { location: `${other.url}/embeddings` }, body: '' }));
    expect((await refuses(embedder.embed(['a']), 'IO')).message).toContain('redirect');
    expect(other.requests).toEqual([]);
  });

  test('has no default address, and repeats no secret from bad options', async () => {
    const { url } = await embeddingServer();
    const withPassword = url.replace('//', `//me:${KEY}@`);
    for (const bad of [{}, { url: KEY }, { url: withPassword }, { url, key: `${KEY}\nx` }, { url, model: '' }]) {
      const error = await refuses((async () => openAiEmbedder({ model: 'toy', ...bad }))(), 'INVALID_INPUT');
      expect(error.message).not.toContain(KEY);
    }
  });
});

describe.runIf(process.platform === 'linux')('configuredEmbedder', () => {
  afterEach(() => vi.unstubAllEnvs());

  function setUp(file, env = {}) {
    const text = typeof file === 'string' ? file : JSON.stringify(file);
    const home = put(scratch(), { ...(file && { 'lore/embedder.json': text }), key: 'from-flag\n' });
    const all = { XDG_CONFIG_HOME: home, LORE_EMBED_URL: '', LORE_EMBED_MODEL: '', LORE_EMBED_KEY: '', ...env };
    for (const [name, value] of Object.entries(all)) vi.stubEnv(name, value);
    return home;
  }

  async function sentTo({ requests }, flags) {
    await (await configuredEmbedder(flags)).embed(['a']);
    return [requests.at(-1).body.model, requests.at(-1).headers.authorization];
  }

  test('is off without an address, and needs a model with one', async () => {
    setUp(null, { LORE_EMBED_MODEL: 'toy', OPENAI_API_KEY: KEY });
    expect(await configuredEmbedder()).toBeNull();
    setUp({ url: (await embeddingServer()).url });
    await refuses(configuredEmbedder(), 'INVALID_INPUT');
  });

  test('takes flags, then the environment, then the file', async () => {
    const server = await embeddingServer();
    const file = { url: server.url, model: 'file', key: 'from-file' };
    setUp(file);
    expect(await sentTo(server)).toEqual(['file', 'Bearer from-file']);
    const home = setUp(file, { LORE_EMBED_MODEL: 'env', LORE_EMBED_KEY: 'from-env' });
    expect(await sentTo(server)).toEqual(['env', 'Bearer from-env']);
    expect(await sentTo(server, { model: 'flag', keyFile: `${home}/key` })).toEqual(['flag', 'Bearer from-flag']);
  });

  test("does not send one server's key to another", async () => {
    const [usual, other] = [await embeddingServer(), await embeddingServer()];
    setUp({ url: usual.url, model: 'toy', key: KEY });
    expect(await sentTo(other, { url: other.url })).toEqual(['toy', undefined]);
  });

  test.each([`{"key": ${KEY}}`, `{"${KEY}": "x"}`, '{"url": 5}', '[]'])('names a broken file: %s', async (text) => {
    setUp(text);
    const error = await refuses(configuredEmbedder(), 'INVALID_INPUT');
    expect(error.message).toContain('embedder.json');
    expect(inspect(error)).not.toContain('sk-made');
  });
});
