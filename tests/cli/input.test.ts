import { describe, expect, it } from 'vitest';
import { filesIn, put } from '../support/vault.js';
import { GARDEN, hasShell, place } from './support.js';

describe('stdin', () => {
  it.each([[['save', 'Home']], [['append', 'Home']], [['edit', 'Home', '--section', 'Home']]])(
    'that is empty changes nothing: %j',
    (args) => {
      const p = place();
      expect(p.lore(args, { input: '\n' }).status).toBe(2);
      expect(filesIn(p.dir)).toEqual(GARDEN);
    },
  );

  it('empties a page on request', () => {
    const p = place();
    p.lore(['save', 'Home', '--allow-empty'], { input: '' });
    expect(p.read('Home.md')).toBe('');
  });

  it('is decoded whole, or refused', () => {
    const p = place({});
    const long = `x${'é🍅'.repeat(40_000)}`;
    p.lore(['save', 'long'], { input: long });
    p.lore(['save', 'wide'], { input: Buffer.from('\ufeffcafé', 'utf16le') });
    for (const input of [Buffer.from('café', 'latin1'), 'a\0b'])
      expect(p.lore(['save', 'bad'], { input }).stderr).toContain('is not UTF-8 text');
    expect(filesIn(p.dir)).toEqual({ 'long.md': long, 'wide.md': 'café' });
  });

  it('that a program leaves open does not hold up a command that can do without it', async () => {
    expect(await place().start(['new', 'Quiet']).ended).toMatchObject({ status: 0, stdout: 'Created Quiet.md\n' });
  });
});

describe.runIf(hasShell)('the editor', () => {
  const withEditor = (script, files = GARDEN) => {
    const p = place(files);
    put(p.home, { 'my editor.sh': script });
    p.env.EDITOR = 'sh "$HOME/my editor.sh" --wait';
    return p;
  };
  const keptText = (p, stderr) => p.read(`../${/kept in .*?(tmp\/lore-edit.*)\n/.exec(stderr)[1]}`);

  it('gets a copy, whatever its name, and the copy is saved', () => {
    const name = `it's $(odd) "x".md`;
    const p = withEditor('case "$2" in */tmp/lore-edit-*) echo added >> "$2";; esac; echo noise', { [name]: 'a\n' });
    expect(p.json('edit', name).content).toBe('a\nadded\n');
    expect(p.sh('ls ../tmp | grep -c lore-edit')).toContain('\n0\n');
  });

  it('is $VISUAL first, and fills a placeholder', () => {
    const p = withEditor('exit 1');
    expect(p.sh('VISUAL=true lore edit Home', 'VISUAL="echo tea >" lore edit Comfrey tea', 'EDITOR= lore edit Home'))
      .toMatchInlineSnapshot(`
      "
      $ VISUAL=true lore edit Home
      No change to Home.md
      $ VISUAL="echo tea >" lore edit Comfrey tea
      Created Comfrey tea.md
      $ EDITOR= lore edit Home
      ! lore: There is no editor to open. Set $EDITOR, or give an edit: "lore help edit" lists them.
      [2]
      "
    `);
  });

  it('keeps the typed text when the page changed meanwhile', () => {
    const p = withEditor('echo mine > "$2"; echo theirs > Home.md');
    const { stderr, status } = p.lore(['edit', 'Home']);
    expect([status, p.read('Home.md'), keptText(p, stderr)]).toEqual([2, 'theirs\n', 'mine\n']);
  });

  it('keeps the typed text when it fails', () => {
    const p = withEditor('echo mine > "$2"; exit 3');
    const { stderr } = p.lore(['edit', 'Home']);
    expect([p.read('Home.md'), keptText(p, stderr)]).toEqual([GARDEN['Home.md'], 'mine\n']);
  });

  it('cannot wipe a page', () => {
    const p = withEditor(': > "$2"');
    expect(p.lore(['edit', 'Home']).status).toBe(2);
    expect(filesIn(p.dir)).toEqual(GARDEN);
  });
});
