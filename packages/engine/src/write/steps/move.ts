import { advised, LoreError } from '../../base/errors.js';
import { checkText } from '../../base/input.js';
import {
  fold,
  folderOf,
  isAtOrBelow,
  isBelow,
  isPagePath,
  joinPath,
  type Move,
  nameOf,
  pageExtensionOf,
  pathAfterMove,
  withoutPageExtension,
} from '../../base/paths.js';
import { cleanPath } from '../../files/safe-path.js';
import { hasAttachmentExtension } from '../../links/attachments.js';
import { checkSafeName } from '../../links/file-name.js';
import { alreadyExists, checkNameIsFree, checkNotLeftOut, newPath } from '../../lookup/new-paths.js';
import { folderLike } from '../../store/files.js';
import type { MoveResult } from '../../types/change.js';
import type { Plan } from '../commit.js';
import type { Draft } from '../draft/draft.js';
import { filesAt, moveWithLinks } from '../links/move-with-links.js';
import { findPageNotFolder, findSource } from '../sources.js';
import { checkVersionAt } from '../versions.js';

export type MovePlan = Plan & Pick<MoveResult, 'from' | 'to' | 'rewritten'>;

/** A page keeps its extension unless given one; no file changes between page and attachment. */
function withKindOf(from: string, to: string): string {
  if (isPagePath(from) ? hasAttachmentExtension(to) : isPagePath(to)) {
    const [is, would] = isPagePath(from) ? ['a page', 'an attachment'] : ['an attachment', 'a page'];
    throw new LoreError('INVALID_PATH', `${from} is ${is}, but ${to} would be ${would}. Keep its extension.`);
  }
  return isPagePath(to) ? to : to + pageExtensionOf(from);
}

function checkDestination(draft: Draft, move: Move): void {
  const { from, to } = move;
  if (isBelow(fold(to), fold(from)))
    throw new LoreError('INVALID_PATH', `${from} cannot move into itself. Choose a place outside it.`);
  const leaving = (path: string): boolean => isAtOrBelow(path, from);
  checkNameIsFree(draft, to, leaving);
  const folder = folderLike(draft.index, to);
  if (folder !== undefined && !leaving(folder)) throw alreadyExists(to, folder);
  for (const file of filesAt(draft, from)) {
    checkNotLeftOut(draft, pathAfterMove(file.path, move));
    checkNameIsFree(draft, pathAfterMove(file.path, move), leaving);
  }
}

async function move(draft: Draft, from: string, wanted: string, ifMatch: unknown): Promise<MovePlan> {
  await checkVersionAt(draft, from, ifMatch);
  const to = newPath(draft, wanted, nameOf(from));
  const summary = `${folderOf(from) === folderOf(to) ? 'Rename' : 'Move'} ${from} to ${to}`;
  const plan = { operation: 'move' as const, summary, relinksOnly: true, from, to };
  if (to === from) return { ...plan, rewritten: [] };
  checkDestination(draft, { from, to });
  keepText(draft, from);
  return { ...plan, rewritten: await moveWithLinks(draft, { from, to }) };
}

/** Reads a page that is about to move, so that the history keeps that version of it. */
export function keepText(draft: Draft, path: string): void {
  if (isPagePath(path) && (draft.files.sizeAt(path) ?? Infinity) <= draft.settings.maxPageBytes) draft.bytesAt(path);
}

export function planRename(draft: Draft, ref: unknown, newName: unknown, ifMatch: unknown): Promise<MovePlan> {
  const from = findPageNotFolder(draft, ref);
  const name = checkText('newName', newName);
  if (name.includes('/'))
    throw advised('INVALID_PATH', `"${name}" contains a folder, but a rename stays in its own.`, [
      'move-instead',
      'Move the page instead.',
    ]);
  checkSafeName(withoutPageExtension(name));
  return move(draft, from, joinPath(folderOf(from), name + (isPagePath(name) ? '' : pageExtensionOf(from))), ifMatch);
}

export function planMove(draft: Draft, ref: unknown, toPath: string, ifMatch: unknown): Promise<MovePlan> {
  const from = findSource(draft, ref);
  const to = cleanPath('toPath', toPath);
  if (toPath.endsWith('/') || toPath === '.') return move(draft, from, joinPath(to, nameOf(from)), ifMatch);
  if (to === '') throw new LoreError('INVALID_PATH', 'The new path is empty. Give the full new path.');
  return move(draft, from, draft.files.kindAt(from) === 'folder' ? to : withKindOf(from, to), ifMatch);
}
