import { expect, test, vi } from 'vitest';
import { refuses, vault } from '../support/vault.js';
import { NOTES, toyEmbedder } from './support.js';

const [SEMANTIC, HYBRID] = [{ mode: 'semantic' }, { mode: 'hybrid' }];

async function embedded(files = NOTES) {
  const embedder = toyEmbedder();
  const v = await vault(files, { embedder });
  await v.embedVault();
  return { v, embedder };
}

test.each([SEMANTIC, HYBRID])('$mode search finds and shows a passage that shares no word', async (options) => {
  const { v } = await embedded();
  const result = await v.searchVault('car', { ...options, limit: 1 });
  expect(result).toMatchObject({ ...options, notice: null, hasMore: true });
  expect(result.hits).toEqual([
    {
      slug: 'garage',
      path: 'Garage.md',
      title: 'Garage',
      score: 1,
      heading: 'Repairs',
      line: 7,
      snippet: 'The automobile needs a new engine.',
      highlights: [],
    },
  ]);
});

test.each([SEMANTIC, HYBRID])('$mode search filters before it cuts off, and embeds no operator', async (options) => {
  const dogs = Array.from({ length: 300 }, (_, i) => [`Dogs/${i}.md`, 'A hound.']);
  const { v, embedder } = await embedded({ ...NOTES, ...Object.fromEntries(dogs) });
  const found = (query, more) => v.found(query, { ...options, limit: 2, ...more });
  expect(await found('dog', { folder: 'Kitchen' })).toEqual(['Kitchen/Sourdough.md']);
  expect(await found('dog', { tag: 'home' })).toEqual(['Pets/Rex.md', 'Kitchen/Sourdough.md']);
  expect(await found('dog -hound -puppy path:garage')).toEqual(['Garage.md']);
  expect(embedder.sent.at(-1)).toBe('dog');
  expect(await found('dog "new engine"')).toEqual(['Garage.md']);
  expect(await found('dog /rise,/')).toEqual(['Kitchen/Sourdough.md']);
  expect(await found('puppy', { match: 'all' })).toEqual(['Pets/Rex.md']);
  expect(await v.searchVault('tag:home', options)).toEqual(await v.searchVault('tag:home'));
});

test.each([SEMANTIC, HYBRID])('the pages of a $mode search join up, though the model wavers', async (options) => {
  const notes = Array.from({ length: 45 }, (_, i) => [`${i}.md`, `${'dog '.repeat(i % 5)}${'engine '.repeat(i % 7)}.`]);
  const { v, embedder } = await embedded(Object.fromEntries(notes));
  const whole = await v.searchVault('dog', { ...options, limit: 100 });
  expect(whole.hits).toHaveLength(45);
  embedder.embed = (texts) => texts.map(() => [1, 0, 0, 0]);
  for (let offset = 7; offset < 45; offset += 7) {
    const { hits, hasMore } = await v.searchVault('dog', { ...options, limit: 7, offset });
    expect(hits).toEqual(whole.hits.slice(offset, offset + 7));
    expect(hasMore).toBe(offset + 7 < 45);
  }
});

test('edited and deleted text is never a hit, and the rest of an edited page still is', async () => {
  const { v } = await embedded();
  await v.deletePage('Rex');
  await v.savePage('Kitchen/Sourdough', '# Sourdough\n\nGiven up.\n');
  await v.editPage('Garage', [{ op: 'prepend', text: 'A new first line.' }]);
  const { hits, notice } = await v.searchVault('car', SEMANTIC);
  expect(hits).toMatchObject([{ path: 'Garage.md', snippet: 'The automobile needs a new engine.' }]);
  expect(v.read('Garage.md').split('\n')[hits[0].line - 1]).toBe(hits[0].snippet);
  expect(notice).toMatch(/^2 passages are not embedded yet/);
});

test('nor is text that goes while the query is with the embedder', async () => {
  const { v, embedder } = await embedded();
  embedder.before = () => v.savePage('Pets/Rex', 'Gone.');
  expect(await v.found('dog', SEMANTIC)).not.toContain('Pets/Rex.md');
});

test('the weight decides between words and meaning', async () => {
  const { v } = await embedded({ 'Words.md': 'A dog ate the bread, loaf and dough.', 'Meaning.md': 'A puppy.' });
  expect(await v.found('dog', HYBRID)).toEqual(['Words.md', 'Meaning.md']);
  await v.updateSettings({ semanticWeight: 100 });
  expect(await v.found('dog', HYBRID)).toEqual(['Meaning.md', 'Words.md']);
  await v.updateSettings({ semanticWeight: 0 });
  expect(await v.found('dog', HYBRID)).toEqual(['Words.md']);
});

test('hybrid search answers from text and says why; semantic search fails', async () => {
  const fallsBack = async (v, why) => {
    expect(await v.searchVault('puppy', HYBRID)).toEqual({
      ...(await v.searchVault('puppy')),
      notice: expect.stringMatching(why),
    });
  };
  const plain = await vault(NOTES);
  await fallsBack(plain, /text only. No embedder/);
  await refuses(plain.searchVault('puppy', SEMANTIC), 'INVALID_INPUT');

  const { v, embedder } = await embedded();
  embedder.before = () => Promise.reject(new Error('down'));
  await fallsBack(v, /failed: down/);
  await refuses(v.searchVault('puppy', SEMANTIC), 'IO');
  embedder.before = null;
  await v.savePage('New', 'Words.');
  await fallsBack(v, /1 passage is not embedded/);
});

test('hybrid search gives up on a silent embedder', async ({ onTestFinished }) => {
  const { v, embedder } = await embedded();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  embedder.before = () => new Promise(() => vi.advanceTimersByTime(10_000));
  expect(await v.searchVault('puppy', HYBRID)).toMatchObject({ mode: 'text', notice: expect.stringContaining('10 s') });
});
