import { LoreError } from '../errors.js';
import { decode, encode } from '../files/encoding.js';
import { bytesAt } from '../files/read.js';
import { pathAfterMove } from '../links/paths.js';
import type { FileEntry } from '../links/resolver.js';
import { Retargeter } from '../links/retarget.js';
import { rewriteLinks } from '../links/rewrite.js';
import { nameKey } from '../links/slug.js';
import type { NoteLink } from '../markdown/note.js';
import { parseNote } from '../markdown/parse-note.js';
import { byCodePoint } from '../order.js';
import { aliasesOf } from '../store/contents.js';
import { fileAt, type FileRow, filesBelow, namesIn } from '../store/files.js';
import { linksFrom, linksWithKey } from '../store/links.js';
import { allProblems } from '../store/problems.js';
import type { Move } from '../sync/tally.js';
import { readPage } from '../vault/pages.js';
import type { Vault } from '../vault/vault.js';
import type { PlannedMove, PlannedWrite } from './plan.js';

export interface MovePlan {
  move: PlannedMove;
  /** By path, each with the number of links that it changes. */
  writes: (PlannedWrite & { links: number })[];
}

/** The indexed file at a path, or the files below it. */
export function filesAt(vault: Vault, path: string): FileRow[] {
  const file = fileAt(vault.index, path);
  return file ? [file] : filesBelow(vault.index, path);
}

function unsafeLink(path: string, link: NoteLink, reason: string): LoreError {
  return new LoreError(
    'INVALID_INPUT',
    `The link to "${link.target}" at ${path}:${link.line} cannot be rewritten: ${reason}. Nothing was moved. Choose another name, or change that link first.`,
  );
}

function rewritePage(vault: Vault, retargeter: Retargeter, move: Move, source: FileEntry): MovePlan['writes'] {
  const file = readPage(vault, source.path);
  const rewrite = rewriteLinks(file.text, (link) => {
    const verdict = retargeter.judge(source, link);
    if (verdict.kind === 'stuck') throw unsafeLink(source.path, link, `no link of its kind can name ${verdict.path}`);
    return verdict.kind === 'rewrite' ? verdict.target : null;
  });
  if ('unsafe' in rewrite)
    throw unsafeLink(source.path, rewrite.unsafe, 'the new name would change how the text around it reads');
  if (rewrite.count === 0) return [];
  const after = encode(source.path, rewrite.text, file.encoding);
  return [{ path: pathAfterMove(source.path, move), before: file.bytes, after, links: rewrite.count }];
}

/** The index knows no links in a page that is over the size limit, so such a page is scanned now. */
function checkLargePages(vault: Vault, retargeter: Retargeter): void {
  for (const { path } of allProblems(vault.index).filter(({ kind }) => kind === 'too-large')) {
    const [source, bytes] = [fileAt(vault.index, path), bytesAt(vault.root, path)];
    if (!source || !bytes) continue;
    const broken = parseNote(decode(bytes).text).links.find((link) =>
      ['rewrite', 'stuck'].includes(retargeter.judge(source, link).kind),
    );
    if (!broken) continue;
    const message = `The link to "${broken.target}" at ${path}:${broken.line} would break, and that page is too large to rewrite. Raise the setting maxPageBytes.`;
    throw new LoreError('TOO_LARGE', message);
  }
}

/**
 * Plans a move with the link rewrites that keep every link on its file. The index must be current.
 * When it takes back an earlier move, the pages in `settled` are left alone, and so is any link that still arrives.
 */
export function planMove(vault: Vault, move: Move, settled?: Set<string>): MovePlan {
  const db = vault.index;
  const moved = filesAt(vault, move.from);
  const retargeter = new Retargeter(namesIn(db), move, moved, vault.settings.ambiguousLinks, !settled);
  const names = moved.flatMap(({ id, path }) => [path, pathAfterMove(path, move), ...aliasesOf(db, id)]);
  const concerned = [
    ...[...new Set(names.map(nameKey))].flatMap((key) => linksWithKey(db, key)),
    ...moved.flatMap(({ id }) => linksFrom(db, id)),
  ];

  const sources = new Map<string, FileEntry>();
  const captured = new Set<string>();
  for (const link of concerned) {
    const { kind } = retargeter.judge(link.source, link);
    if (kind === 'captured') captured.add(pathAfterMove(link.source.path, move));
    else if (kind !== 'keep' && !settled?.has(link.source.path)) sources.set(link.source.path, link.source);
  }
  checkLargePages(vault, retargeter);
  return {
    move: { ...move, files: moved.map(({ path, hash }) => ({ path, hash })), captured: [...captured] },
    writes: [...sources.values()]
      .flatMap((source) => rewritePage(vault, retargeter, move, source))
      .sort((a, b) => byCodePoint(a.path, b.path)),
  };
}
