import type { Backlink, FolderTree, Link, PageEntry } from '@lore/engine';

const LABEL_LENGTH = 160;

/** `end`, or one less where a cut there would split a surrogate pair or a CRLF. */
export function wholeCharacterEnd(text: string, end: number): number {
  return (text.codePointAt(end - 1) ?? 0) > 0xffff || text.startsWith('\r\n', end - 1) ? end - 1 : end;
}

/** Where a part of at most `room` characters ends: after a line, unless that would waste half of the room. */
export function cutPoint(text: string, start: number, room: number): number {
  if (text.length - start <= room) return text.length;
  const part = text.slice(start, wholeCharacterEnd(text, start + room));
  const afterLine = Math.max(part.lastIndexOf('\n'), part.lastIndexOf('\r')) + 1;
  return start + (afterLine > room / 2 ? afterLine : part.length);
}

/** A title, heading or the like on one short line. Whatever is clipped must be readable in full elsewhere. */
export function clip(text: string, length: number = LABEL_LENGTH): string {
  const short = text.length <= length ? text : `${text.slice(0, wholeCharacterEnd(text, length - 1))}…`;
  return short.replace(/[\r\n]+/g, ' ');
}

export function quote(text: string): string {
  return `"${clip(text)}"`;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** The lines that are there, as one text. */
export function lines(...parts: (string | false | null | undefined)[]): string {
  return parts.filter((part) => typeof part === 'string' && part !== '').join('\n');
}

/** A title and its items; nothing when there are no items. */
export function titled(title: string, items: string[]): string {
  return items.length === 0 ? '' : `${title}:\n${items.join('\n')}`;
}

/** A page's path, with its title where the file name does not already say it. */
export function pageLabel({ path, title, slug }: Pick<PageEntry, 'path' | 'title' | 'slug'>): string {
  if (path === null) return `[[${slug.includes('/') ? slug : title}]] (no page yet)`;
  const stem = path.slice(path.lastIndexOf('/') + 1, path.lastIndexOf('.'));
  return stem === title ? path : `${path} (${quote(title)})`;
}

export function mentionLines(sources: Backlink[]): string[] {
  return sources.flatMap(({ path, mentions }) => [
    ...new Set(mentions.map(({ line, context }) => `${path}:${line}: ${context}`)),
  ]);
}

/** The folders below `folder`, down to a depth, each by its full path so that it can be passed to a tool. */
export function folderLines(folder: FolderTree, depth: number = Infinity): string[] {
  if (depth === 0) return [];
  return folder.children.flatMap((child) => {
    const attachments = child.attachmentCount > 0 ? `, ${count(child.attachmentCount, 'attachment')}` : '';
    return [`${child.path}/ (${count(child.pageCount, 'page')}${attachments})`, ...folderLines(child, depth - 1)];
  });
}

/** Each link's line, its target as written, and where it leads. */
export function linkLines(links: Link[]): string[] {
  return [...new Set(links.map(linkLine))];
}

function linkLine({ line, embed, target, anchor, path, status, ambiguous }: Link): string {
  const written = `${embed ? '!' : ''}[[${clip(target + (anchor === null ? '' : `#${anchor}`), 300)}]]`;
  const end = path ?? (status === 'placeholder' ? 'no such page' : 'not found');
  return `line ${line}: ${written} -> ${end}${ambiguous ? ' (ambiguous)' : ''}`;
}
