import type { Stats } from 'node:fs';
import { join } from 'node:path';
import { LoreError } from '../base/errors.js';
import { hashOf } from '../base/hash.js';
import { checkOptions, optionalCount, optionalFlag } from '../base/input.js';
import { mediaTypeOf } from '../files/media-types.js';
import { cleanPath, entryWithin, lstatIfThere } from '../files/safe-path.js';
import { hashOfFile, piecesOf } from '../files/stream.js';
import { pageFilter } from '../lookup/pages.js';
import type { AppState } from '../state/app-state.js';
import { useVault } from '../state/use-vault.js';
import { folderLike } from '../store/files.js';
import { attachmentPaths } from '../store/page-texts.js';
import type { FileInfo, FileListOptions, LoadedFile, OpenedFile } from '../types/files.js';
import type { Vault } from '../vault/vault.js';
import { unusedAttachments } from '../write/attachments.js';
import { HOST } from '../write/caller.js';
import { Draft } from '../write/draft/draft.js';
import { tryFindFile } from '../write/sources.js';

/** A larger file is better not held in memory. */
const MOST_BYTES_LOADED = 1024 ** 3;

function noFile(path: string): LoreError {
  return new LoreError('NOT_FOUND', `There is no file "${path}".`);
}

function findFile(vault: Vault, ref: unknown): { path: string; stats: Stats } {
  const given = cleanPath('path', ref);
  const path = given === '' ? undefined : tryFindFile(vault, given);
  const stats = path === undefined ? undefined : entryWithin(vault.root, path).stats;
  if (path === undefined || !stats?.isFile()) throw noFile(given);
  return { path, stats };
}

/** The attachments, which are all files but pages, by path. */
export function getFileList(state: AppState, options?: FileListOptions): Promise<FileInfo[]> {
  return useVault(state, async (vault) => {
    const given = checkOptions(options);
    const named = pageFilter(given).folder;
    const folder = folderLike(vault.index, named) ?? named;
    const [limit = Infinity, offset = 0] = [optionalCount('limit', given.limit), optionalCount('offset', given.offset)];
    const paths = optionalFlag('unused', given.unused)
      ? await unusedAttachments(new Draft(vault, HOST), folder)
      : attachmentPaths(vault.index, folder, false);
    return paths.slice(offset, offset + limit).flatMap((path) => {
      const stats = lstatIfThere(join(vault.root, path));
      return stats ? [{ path, size: stats.size, modified: new Date(stats.mtimeMs).toISOString() }] : [];
    });
  });
}

/** A file's bytes: any file by its path, or an attachment by a name that only one has. For a large one, see `openFile`. */
export function loadFile(state: AppState, path: string): Promise<LoadedFile> {
  return useVault(state, async (vault) => {
    const file = findFile(vault, path);
    if (file.stats.size > MOST_BYTES_LOADED)
      throw new LoreError('TOO_LARGE', `${file.path} has ${file.stats.size} bytes. Read it in pieces, with openFile.`);
    const bytes = new Uint8Array(file.stats.size);
    let filled = 0;
    for await (const piece of piecesOf(vault.root, file.path, file.stats)) {
      bytes.set(piece, filled);
      filled += piece.length;
    }
    return { path: file.path, bytes, mediaType: await mediaTypeOf(file.path), version: hashOf(bytes) };
  });
}

/** Like `loadFile`, for reading a file in pieces, or only a part of it. */
export function openFile(state: AppState, path: string): Promise<OpenedFile> {
  return useVault(state, async (vault) => {
    const { path: found, stats } = findFile(vault, path);
    const { size, mtimeMs, birthtimeMs } = stats;
    return {
      path: found,
      size,
      modified: new Date(mtimeMs).toISOString(),
      created: new Date(birthtimeMs || mtimeMs).toISOString(),
      mediaType: await mediaTypeOf(found),
      version: await hashOfFile(vault.root, found, stats),
      read: (range) =>
        piecesOf(vault.root, found, stats, {
          start: optionalCount('start', range?.start) ?? 0,
          end: Math.min(size, optionalCount('end', range?.end) ?? size),
        }),
    };
  });
}
