import { isPagePath } from '../../base/paths.js';
import { tryDecode } from '../../files/encoding.js';
import { parseNote } from '../../markdown/parse-note.js';
import type { Draft } from '../draft/draft.js';

/** What a link can name in a page. Headings count with their level and order, as `[[Page#Part#Section]]` depends on both. */
function targetsIn(bytes: Buffer): string[] {
  const { aliases, headings, blocks } = parseNote(tryDecode(bytes)?.text ?? '');
  return [
    ...aliases.toSorted(),
    ...headings.map(({ level, text }) => `#${level} ${text}`),
    ...blocks.map(({ id }) => `^${id}`).sort(),
  ];
}

function keepsAll(old: string[], now: string[]): boolean {
  return now.reduce((kept, target) => (target === old[kept] ? kept + 1 : kept), 0) === old.length;
}

/** Whether a page in the draft loses a heading, block or alias that it has on disk. It needs no index. */
export function losesLinkTargets(draft: Draft): boolean {
  return draft.files.all.some(
    ({ to, read, bytes }) =>
      isPagePath(to ?? '') && read && bytes && !keepsAll(targetsIn(read.bytes), targetsIn(bytes)),
  );
}
