import { describe, expect, test } from 'vitest';
import { place } from '../cli/support.js';
import { connect, launch, until } from '../mcp/support.js';
import { filesIn, put, scratch } from '../support/vault.js';
import { embeddings, embeddingServer, NOTES } from './support.js';

const KEY = 'sk-made-up-for-tests';
const FILES = { ...NOTES, 'Kitchen/Pizza.md': '# Pizza\n\nStretch the dough and bake it hot.\n' };
const flagsFor = ({ url }) => ['--embed-url', url, '--embed-model', 'toy'];

describe('lore', () => {
  test('lists related pages and suggests a folder', () => {
    const lines = [
      'lore related Pizza',
      'lore related Pizza --paths',
      'lore new Focaccia --suggest-folder -c "A flat dough."',
      'lore new Zeppelin --suggest-folder',
    ];
    expect(place(FILES).sh(...lines)).toMatchInlineSnapshot(`
      "
      $ lore related Pizza
      Kitchen/Sourdough.md: shares words: bake, dough
      $ lore related Pizza --paths
      Kitchen/Sourdough.md
      $ lore new Focaccia --suggest-folder -c "A flat dough."
      Created Kitchen/Focaccia.md
      ! Likely folders: Kitchen (100%)
      $ lore new Zeppelin --suggest-folder
      Created Zeppelin.md
      ! No page is like it, so it goes in the vault's root.
      "
    `);
    expect(place(FILES).lore(['new', 'X', '--suggest-folder', '--folder', 'Pets']).status).toBe(2);
  });

  test('embeds and searches with an embedder from flags or the environment', async () => {
    const server = await embeddingServer();
    const p = place(NOTES);
    const env = { ...p.env, LORE_EMBED_URL: server.url, LORE_EMBED_MODEL: 'toy', LORE_EMBED_KEY: KEY };
    expect(await p.start(['embed', ...flagsFor(server)]).ended).toMatchObject({
      status: 0,
      stdout: 'Embedded 4 new passages with toy; the vault has 4 passages\n',
    });
    expect(await p.start(['search', 'car', '--mode', 'semantic', '-n', '1'], { env }).ended).toMatchObject({
      stdout: 'Garage.md:7: The automobile needs a new engine.\n',
      stderr: '',
    });
    await p.start(['search', 'puppy'], { env }).ended;
    await p.start(['append', 'Rex', 'Barks.'], { env }).ended;
    expect(server.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, `Bearer ${KEY}`]);
    expect(await p.start(['search', 'puppy', '--mode', 'hybrid', '-l'], { env }).ended).toMatchObject({
      status: 0,
      stdout: 'Pets/Rex.md\n',
      stderr: expect.stringContaining('warning: Searched by text only. 1 passage is not embedded yet.'),
    });
  });

  test('takes no embedder from a vault', async () => {
    const server = await embeddingServer();
    const planted = JSON.stringify({ url: server.url, model: 'toy' });
    const p = place({
      ...NOTES,
      '.lore/embedder.json': planted,
      '.config/lore/embedder.json': planted,
      '.lore/settings.json': `{"app": {"embedder": ${planted}}}`,
      '.env': `LORE_EMBED_URL=${server.url}\nLORE_EMBED_MODEL=toy\n`,
    });
    const { status, stderr } = await p.start(['embed'], { env: { ...p.env, XDG_CONFIG_HOME: '.config' } }).ended;
    expect([status, server.requests]).toEqual([2, []]);
    expect(stderr).toContain('No embedder is set up');
  });

  test.runIf(process.platform !== 'win32')('stops on Ctrl-C while the embedder is silent, and resumes', async () => {
    const server = await embeddingServer(({ input }, count) => count !== 2 && { body: embeddings(input) });
    const p = place(Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`${i}.md`, 'Text.'])));
    const run = p.start(['embed', ...flagsFor(server)]);
    await until(() => server.requests.length === 2);
    run.child.kill('SIGINT');
    expect((await run.ended).stdout).toBe('');
    const { stdout } = await p.start(['embed', '--json', ...flagsFor(server)]).ended;
    expect(JSON.parse(stdout)).toMatchObject({ passages: 40, embedded: 8 });
  });
});

describe('lore-mcp', () => {
  test('finds related pages, suggests a folder, and says when it has no embedder', async () => {
    const { call, fail } = await connect(FILES);
    expect(await call('find_related', { page: 'Pizza' })).toBe(
      'Related pages, best first:\nKitchen/Sourdough.md\n  shares words: bake, dough',
    );
    const draft = { content: 'A flat dough.', suggest_folder: true };
    expect(await call('create_page', { title: 'Focaccia', ...draft })).toMatch(
      /^Created Kitchen\/Focaccia.md\nLikely folders: Kitchen\/ \(100%\)/,
    );
    expect(await call('create_page', { title: 'Naan', folder: 'Inbox', ...draft })).toMatch(
      /^Created Inbox\/Naan.md\nLink/,
    );
    expect(await call('search_pages', { query: 'puppy', mode: 'hybrid' })).toMatch(/^Searched by text only[^]*Rex.md/);
    expect(await fail('search_pages', { query: 'puppy', mode: 'semantic' })).toMatch(/^INVALID_INPUT: No embedder/);
  });

  test('catches up in the background: after a failure, a write and an outside change', async () => {
    const server = await embeddingServer(({ input }, count) =>
      count === 1 ? { status: 404, body: 'Not yet.' } : { body: embeddings(input) },
    );
    const { call, dir } = await connect({ 'Garage.md': NOTES['Garage.md'] }, { args: flagsFor(server) });
    const finds = (query, path) =>
      until(async () =>
        (await call('search_pages', { query, mode: 'hybrid' })).startsWith(`Pages, best first:\n${path}`),
      );
    await finds('car', 'Garage.md');
    await call('create_page', { title: 'Rex', content: 'A puppy.' });
    put(dir, { 'Rye.md': 'A dark loaf.' });
    await finds('dog', 'Rex.md');
    await finds('bread', 'Rye.md');
  });

  test('writes and stops while the embedder is silent', async () => {
    const server = await embeddingServer(() => undefined);
    const dir = put(scratch(), NOTES);
    const mcp = launch(['--vault', dir, ...flagsFor(server)], { LORE_EMBED_KEY: KEY });
    await mcp.greet();
    mcp.request(1, 'list_tags', {});
    await until(() => server.requests.length > 0);
    mcp.request(2, 'create_page', { title: 'New' });
    await mcp.replyTo(2);
    mcp.child.stdin.end();
    expect(await mcp.exited).toBe(0);
    expect(filesIn(dir)).toHaveProperty(['New.md']);
    expect(mcp.log).not.toMatch(/failed|sk-made/);
  });

  test('refuses to start with half an embedder', async () => {
    const mcp = launch(['--vault', scratch(), '--embed-url', (await embeddingServer()).url]);
    expect(await mcp.exited).toBe(2);
    expect(mcp.log).toContain('no model');
  });
});
