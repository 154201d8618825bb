import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { filesIn, open, put, recordEvents, refuses, scratch, vault } from '../support/vault.js';

const append = (text) => ({ op: 'append', text });
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const bytes = (text) => Buffer.from(text, 'latin1');

test('an edit is one change: indexed, announced and undone as a whole', async () => {
  const v = await vault({ 'S.md': 'one\n' });
  const events = recordEvents(v);
  const page = await v.editPage('s', [append('[[Pear]]'), { op: 'property', key: 'tags', value: ['a'] }]);
  expect(page).toMatchObject({ content: v.read('S.md'), tags: ['a'], version: (await v.loadPage('s')).version });
  expect(events).toEqual(['updated S.md']);
  expect(await v.getBacklinks('Pear')).toHaveLength(1);
  await v.undo({ changeId: page.changeId });
  expect(v.read('S.md')).toBe('one\n');
});

test('a dry run, a failed list and an edit that changes nothing write nothing', async () => {
  const v = await vault({ 'S.md': 'one\n' });
  expect(await v.editPage('s', [append('two')], { dryRun: true })).toMatchObject({
    content: 'one\ntwo\n',
    changeId: null,
    diff: '--- a/S.md\n+++ b/S.md\n@@ -1,1 +1,2 @@\n one\n+two\n',
  });
  const error = await refuses(v.editPage('s', [append('x'), { op: 'block', id: 'no', text: 'x' }]), 'NOT_FOUND');
  expect(error.message).toMatch(/^Edit 2: /);
  const same = await v.editPage('s', [{ op: 'replace', find: 'one', text: 'one' }]);
  expect(same).toMatchObject({ changeId: null, diff: '' });
  expect([v.read('S.md'), await v.getHistory()]).toEqual(['one\n', []]);
});

test('lines need the version on disk, or force', async () => {
  const v = await vault({ 'S.md': 'one\n' });
  const edits = [{ op: 'lines', from: 1, to: 1, text: 'x' }];
  const { version } = await v.loadPage('s');
  await refuses(v.editPage('s', edits, { ifMatch: null }), 'VERSION_REQUIRED');
  expect((await v.editPage('s', edits, { ifMatch: version })).content).toBe('x\n');
  put(v.dir, { 'S.md': 'typed\nsince\n' });
  await refuses(v.editPage('s', edits, { ifMatch: version, force: true }), 'CONFLICT');
  expect((await v.editPage('s', edits, { force: true })).content).toBe('x\nsince\n');
});

test('refuses a placeholder, and arguments of the wrong kind', async () => {
  const v = await vault({ 'S.md': '[[Pear]]' });
  expect((await refuses(v.editPage('Pear', [append('x')]), 'NOT_FOUND')).message).toMatch(/create it first/);
  for (const edits of [[], append('x'), undefined]) await refuses(v.editPage('s', edits), 'INVALID_INPUT');
  await refuses(v.editPage('s', [append('x')], { dryRun: 'false' }), 'INVALID_INPUT');
  expect(filesIn(v.dir)).toEqual({ 'S.md': '[[Pear]]' });
});

test.each([
  ['a BOM', Buffer.from('\ufeffé a\r\n'), Buffer.from('\ufeff---\r\nk: é\r\n---\r\né b\r\n')],
  ['UTF-16', utf16('é a\r\n'), utf16('---\r\nk: é\r\n---\r\né b\r\n')],
  ['Windows-1252', bytes('\x80 a\n'), bytes('---\nk: \xe9\n---\n\x80 b\n')],
  ['a stray byte', bytes('\xc3\xa9\xff a\n'), bytes('---\nk: \xc3\xa9\n---\n\xc3\xa9\xff b\n')],
])('keeps %s', async (_name, before, after) => {
  const v = await vault({ 'S.md': before });
  await v.editPage('s', [
    { op: 'replace', find: 'a', text: 'b' },
    { op: 'property', key: 'k', value: 'é' },
  ]);
  expect(fs.readFileSync(v.at('S.md'))).toEqual(after);
});

test('refuses text that the encoding cannot hold', async () => {
  const v = await vault({ 'S.md': bytes('caf\xe9\n') });
  expect((await refuses(v.editPage('s', [append('🍐')]), 'INVALID_INPUT')).message).toMatch(/UTF-8/);
});

test('an append-only page takes appends, to its last section too, and nothing else', async () => {
  const v = await vault({ 'Log.md': '# A\n# B\n```\nopen\n\n' });
  await v.updateSettings({ appendOnly: ['Log.md'] });
  await v.editPage('log', [{ op: 'append', heading: 'B', text: 'x' }, append('y')]);
  await refuses(v.editPage('log', [{ op: 'prepend', text: 'z' }]), 'READ_ONLY');
  expect(v.read('Log.md')).toBe('# A\n# B\n```\nopen\n\n```\nx\ny\n');
  await refuses((await open(v.dir, { readOnly: true })).editPage('log', [append('x')]), 'READ_ONLY');
});

const numbered = Array.from({ length: 3000 }, (_, i) => `old ${i}\n`).join('');
test.skipIf(spawnSync('patch', ['--version']).error).each([
  ['n/My Café.md', 'old\nlast'],
  ['Crlf.md', '\ufeffold\r\nb\nold\r\n'],
  ['Cr.md', 'a\rold\r'],
  ['Long.md', `a\nb\nc\nd\n${numbered}w\nx\ny\nz`],
])('patch applies the diff of %s', async (name, text) => {
  const v = await vault({ [name]: text });
  const { diff } = await v.editPage(name, [{ op: 'replace', find: 'old', text: 'new', all: true }]);
  const copy = put(scratch(), { [name]: text });
  const { status } = spawnSync('patch', ['-p1', '--batch', '--fuzz=0'], { cwd: copy, input: diff });
  expect([status, filesIn(copy)]).toEqual([0, filesIn(v.dir)]);
});
