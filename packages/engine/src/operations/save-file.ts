import { asLoreError, LoreError } from '../base/errors.js';
import { checkOptions, checkText, optionalFlag, optionalText } from '../base/input.js';
import { isPagePath } from '../base/paths.js';
import { mediaTypeOf } from '../files/media-types.js';
import { absoluteWithin, cleanPath } from '../files/safe-path.js';
import { checkBytes, type Content, discard, receive, SMALL_FILE_BYTES } from '../files/upload.js';
import { linkText } from '../lookup/link-text.js';
import { checkNameIsFree, newPath } from '../lookup/new-paths.js';
import { findPage } from '../lookup/refs.js';
import { type AppState, callerOf } from '../state/app-state.js';
import { changeFiles } from '../state/change-files.js';
import { useVault } from '../state/use-vault.js';
import type { AddedAttachment, AttachmentOptions, SavedFile, SaveFileOptions } from '../types/files.js';
import type { Vault } from '../vault/vault.js';
import { spellingIn, type VaultView } from '../vault/view.js';
import { pathForAttachment } from '../write/attachments.js';
import { existingFolderAbove } from '../write/disk/writes.js';
import { checkNotReadOnly, checkSettingsAreSound, Permissions } from '../write/permissions.js';
import { putFile } from '../write/steps/put-file.js';
import { putPage } from '../write/steps/save.js';
import { checkVersionAt } from '../write/versions.js';

const SHOWN_IN_A_PAGE = /^(?:image|audio|video)\/|^application\/pdf$/;

/**
 * Takes in a caller's bytes before the lock is taken, so that a slow upload holds up nobody. `pathIn` says where they
 * would go now, which lets a refusal come before the upload.
 */
async function withContent<Result>(
  state: AppState,
  bytes: unknown,
  pathIn: (vault: Vault) => string,
  use: (content: Content) => Promise<Result>,
): Promise<Result> {
  const caller = callerOf(state);
  const content = await useVault(state, (vault) => {
    checkNotReadOnly(vault, caller);
    checkSettingsAreSound(vault);
    const path = pathIn(vault);
    new Permissions(vault.settings, caller).checkMayAdd(path);
    return receive(vault, checkBytes('bytes', bytes), {
      home: existingFolderAbove(vault.root, path),
      memoryBytes: isPagePath(path) ? vault.settings.maxPageBytes : SMALL_FILE_BYTES,
      signal: AbortSignal.any([vault.closing, ...(caller.signal ? [caller.signal] : [])]),
    }).catch((error: unknown) => {
      throw asLoreError(error, `write ${path}`, 'Nothing was changed.');
    });
  });
  try {
    return await use(content);
  } finally {
    discard(content);
  }
}

/** The file at exactly that path, or the place for a new one. */
function pathToSave(vault: VaultView, given: unknown): string {
  const path = cleanPath('path', given);
  absoluteWithin(vault.root, path);
  const existing = path === '' ? '' : spellingIn(vault, path);
  if (existing !== null && vault.files.kindAt(existing) === 'file') return existing;
  if (existing !== null || String(given).endsWith('/'))
    throw new LoreError('INVALID_PATH', `${JSON.stringify(given)} is a folder. Give the file's whole path.`);
  const fresh = newPath(vault, path);
  checkNameIsFree(vault, fresh);
  return fresh;
}

/** Creates or replaces the file at a path, byte for byte. A stream of any size is never held in memory. */
export function saveFile(
  state: AppState,
  path: string,
  bytes: Uint8Array | AsyncIterable<Uint8Array>,
  options?: SaveFileOptions,
): Promise<SavedFile> {
  const save = (content: Content): Promise<SavedFile> =>
    changeFiles(state, {
      catchUp: false,
      async plan(draft) {
        const { ifMatch, dryRun } = checkOptions(options);
        const target = pathToSave(draft, path);
        await checkVersionAt(draft, target, ifMatch);
        const exists = draft.files.kindAt(target) !== undefined;
        const isSame =
          'file' in content &&
          draft.files.sizeAt(target) === content.size &&
          (await draft.versionAt(target)) === content.hash;
        return {
          operation: exists ? ('save' as const) : ('create' as const),
          summary: `${exists ? 'Save' : 'Create'} ${target}`,
          dryRun: optionalFlag('dryRun', dryRun),
          file: { path: target, version: isSame ? content.hash : putFile(draft, target, content) },
        };
      },
      describe: ({ file }, { changeId, warnings }) => ({ changeId, ...file, warnings }),
    });
  return withContent(state, bytes, (vault) => pathToSave(vault, path), save);
}

/** Puts a file in Obsidian's attachment folder, under a free name, and gives a link to it in the vault's style. */
export function addAttachment(
  state: AppState,
  name: string,
  bytes: Uint8Array | AsyncIterable<Uint8Array>,
  options?: AttachmentOptions,
): Promise<AddedAttachment> {
  const placeIn = (vault: VaultView): { page: string | undefined; path: string } => {
    const { page: ref, append } = checkOptions(options);
    const page = optionalText('page', ref) === undefined ? undefined : findPage(vault, ref).path;
    if (optionalFlag('append', append) && page === undefined)
      throw new LoreError('INVALID_INPUT', 'append needs a page.');
    return { page, path: pathForAttachment(vault, checkText('name', name), page ?? '') };
  };
  const add = (content: Content): Promise<AddedAttachment> =>
    changeFiles(state, {
      catchUp: false,
      async plan(draft) {
        const { append, dryRun } = checkOptions(options);
        const { page, path } = placeIn(draft);
        const link = linkText(draft, path, { from: page, embed: SHOWN_IN_A_PAGE.test(await mediaTypeOf(path)) });
        const file = { path, version: putFile(draft, path, content), link };
        if (append) {
          const { planEdit } = await import('../write/steps/edit.js');
          putPage(draft, planEdit(draft, page, [{ op: 'append', text: link }], {}));
        }
        const summary = append ? `Attach ${path} to ${page}` : `Attach ${path}`;
        return { operation: 'create' as const, summary, dryRun: optionalFlag('dryRun', dryRun), file };
      },
      describe: ({ file }, { changeId, warnings }) => ({ changeId, ...file, warnings }),
    });
  return withContent(state, bytes, (vault) => placeIn(vault).path, add);
}
