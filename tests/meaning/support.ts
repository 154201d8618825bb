import { once } from 'node:events';
import http from 'node:http';
import { onTestFinished } from 'vitest';

const TOPICS = [/\b(?:car|automobile|engine)s?\b/gi, /\b(?:dog|puppy|hound)s?\b/gi, /\b(?:bread|loaf|dough)s?\b/gi];

/** A toy model: one dimension for each group of synonyms, and a small constant one. */
export const vectorOf = (text) => [...TOPICS.map((topic) => text.match(topic)?.length ?? 0), 0.1];

/** An embedder over the toy model that records what it is sent. Set `before` to delay or fail a call. */
export function toyEmbedder(id = 'toy') {
  const embedder = {
    id,
    sent: [],
    before: null,
    async embed(texts) {
      await embedder.before?.(texts);
      embedder.sent.push(...texts);
      return texts.map(vectorOf);
    },
  };
  return embedder;
}

export const NOTES = {
  'Garage.md': '# Garage\n\nShelves and paint.\n\n## Repairs\n\nThe automobile needs a new engine.\n',
  'Pets/Rex.md': '# Rex\n\nOur puppy sleeps all day. #home\n',
  'Kitchen/Sourdough.md': '# Sourdough\n\nLet the dough rise, then bake the loaf. #home\n',
};

export const embeddings = (input) => ({ data: input.map((text, index) => ({ index, embedding: vectorOf(text) })) });

/**
 * An embeddings server on the loopback address, until the test ends. `answer(body, count, response)` gives
 * `{status, headers, body}`, or nothing to leave the request open.
 */
export async function embeddingServer(answer = ({ input }) => ({ body: embeddings(input) })) {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const body = JSON.parse(Buffer.concat(await request.toArray()).toString());
    requests.push({ path: request.url, headers: request.headers, body, time: performance.now() });
    const reply = await answer(body, requests.length, response);
    if (!reply) return;
    response.writeHead(reply.status ?? 200, reply.headers);
    response.end(typeof reply.body === 'string' ? reply.body : JSON.stringify(reply.body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/v1`, requests };
}
