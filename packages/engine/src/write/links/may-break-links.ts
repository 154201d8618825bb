import { isPagePath } from '../../base/paths.js';
import type { FileEntry } from '../../links/names.js';
import { nameKey } from '../../links/slug.js';
import type { Note } from '../../markdown/note.js';
import { namesIn } from '../../store/files.js';
import { parsePage } from '../../sync/scan-page.js';
import type { DraftFile } from '../draft/draft-files.js';
import type { Draft } from '../draft/draft.js';

/**
 * What a link can name in a page. A heading counts with those above it, as `[[Page#Part#Section]]` depends on them.
 * `numbers` gives each such chain a number, which keeps the work linear. Pages that are compared must share it.
 */
function targetsIn({ aliases, headings, blocks }: Note, numbers: Map<string, number>): string[] {
  const above: number[] = [];
  const chains = headings.map(({ level, text }) => {
    above.length = level - 1;
    const chain = `#${level} ${above.join()} ${text}`;
    if (!numbers.has(chain)) numbers.set(chain, numbers.size);
    above.push(numbers.get(chain) ?? 0);
    return chain;
  });
  return [...aliases.toSorted(), ...chains, ...blocks.map(({ id }) => `^${id}`).sort()];
}

function keepsAll(old: string[], now: string[]): boolean {
  return now.reduce((kept, target) => (target === old[kept] ? kept + 1 : kept), 0) === old.length;
}

function mayBreakLinksAt(draft: Draft, file: DraftFile, path: string): boolean {
  const names = namesIn(draft.index);
  const hasOther = (entries: FileEntry[]): boolean => entries.some((entry) => entry.path !== path);
  if (file.from === null && hasOther([...names.files(nameKey(path)), ...names.aliases(nameKey(path))])) return true;
  if (!isPagePath(path) || !file.bytes) return false;
  const old = file.read && parsePage(file.read.bytes);
  const now = (file.note = parsePage(file.bytes));
  const numbers = new Map<string, number>();
  if (old && !keepsAll(targetsIn(old, numbers), targetsIn(now, numbers))) return true;
  return now.aliases.some((alias) => !old?.aliases.includes(alias) && hasOther(names.aliases(nameKey(alias))));
}

/**
 * Whether a draft's writes could break or redirect a link that the index does not know yet: a page loses a heading, block
 * or alias, or a new file or alias has the name of another. It does not update the draft's index.
 */
export function mayBreakLinks(draft: Draft): boolean {
  return draft.files.all.some((file) => file.to !== null && mayBreakLinksAt(draft, file, file.to));
}
