import fs from 'node:fs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { filesIn, refuses, vault } from '../support/vault.js';

const OBSIDIAN = '.obsidian/daily-notes.json';

beforeEach(() => vi.useFakeTimers({ toFake: ['Date'], now: new Date(2024, 4, 1, 23, 55) }));
afterEach(() => vi.useRealTimers());

test("today's note is made once, then opened or added to", async () => {
  const v = await vault({});
  expect(await v.openDailyNote()).toMatchObject({ path: '2024-05-01.md', content: '', changeId: expect.any(String) });
  expect((await v.openDailyNote()).changeId).toBeNull();
  expect((await v.openDailyNote({ text: '- a' })).content).toBe('- a\n');
  fs.rmSync(v.at('2024-05-01.md'));
  expect((await v.openDailyNote({ text: '- b' })).content).toBe('- b\n');
});

test("Obsidian's folder, format and template make the note, with its text, as one change", async () => {
  const v = await vault({
    [OBSIDIAN]: '{"folder": "Journal/", "format": "YYYY/MMMM/YYYY-MMM-DD", "template": "Forms/Day"}',
    'Forms/Day.md': '# {{title}}\r\n{{date:dddd}} {{time}}',
  });
  expect(await v.openDailyNote({ date: '2023-01-01', text: '- a' })).toMatchObject({
    path: 'Journal/2023/January/2023-Jan-01.md',
    content: '# 2023-Jan-01\r\nSunday 23:55\r\n- a\r\n',
  });
  await v.undo();
  expect(Object.keys(filesIn(v.dir))).toEqual(['Forms/Day.md']);
  await v.updateSettings({ dailyFolder: '', dailyFormat: 'YYYYMMDD', dailyTemplate: '' });
  expect(await v.openDailyNote()).toMatchObject({ path: '20240501.md', content: '' });
});

test('overlapping calls make one note and lose no line', async () => {
  const v = await vault({});
  await Promise.all(['- a', undefined, '- b', '- c'].map((text) => v.openDailyNote({ text })));
  expect(v.read('2024-05-01.md').split('\n').sort()).toEqual(['', '- a', '- b', '- c']);
});

test('a read-only vault opens a note that exists, and no more', async () => {
  const v = await vault({ '2024-05-01.md': 'here' }, { readOnly: true });
  expect(await v.openDailyNote()).toMatchObject({ content: 'here', changeId: null });
  await refuses(v.openDailyNote({ text: 'x' }), 'READ_ONLY');
  await refuses(v.openDailyNote({ date: '2024-05-02' }), 'READ_ONLY');
});

test.each([
  ['{"folder": ', 'INVALID_INPUT', /daily-notes.json/],
  ['{"format": 7}', 'INVALID_INPUT', /"format" is not text/],
  ['{"folder": "../out"}', 'INVALID_PATH', /"folder" in .obsidian/],
  ['{"format": "[../]YYYY"}', 'INVALID_PATH', /"format" in .obsidian/],
  ['{"format": "YYYY HH:mm"}', 'INVALID_PATH', /not a safe name/],
  ['{"template": ".obsidian/x"}', 'INVALID_PATH', /"template" in .obsidian/],
  ['{"template": "Gone"}', 'NOT_FOUND', /no template "Gone"/],
])('the settings %s are refused', async (json, code, message) => {
  const v = await vault({ [OBSIDIAN]: json });
  expect((await refuses(v.openDailyNote(), code)).message).toMatch(message);
  expect(filesIn(v.dir)).toEqual({});
});

test.each(['2023-02-29', '2024-5-1', 'tomorrow', '', 20240501])('the date %j is refused', async (date) => {
  await refuses((await vault({})).openDailyNote({ date }), 'INVALID_INPUT');
});
