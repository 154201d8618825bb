import { hashOf } from '../../base/hash.js';
import { isPagePath } from '../../base/paths.js';
import { tooLarge } from '../../files/read.js';
import { type Content, SMALL_FILE_BYTES } from '../../files/upload.js';
import type { Draft } from '../draft/draft.js';
import { moveToTrash } from '../trash.js';

/**
 * Gives a path new content, and gives its version. The history keeps no large attachment, so where either the old or
 * the new one is large, the old one goes to the trash.
 */
export function putFile(draft: Draft, path: string, content: Content): string {
  const oldSize = draft.files.sizeAt(path);
  if (isPagePath(path) && 'file' in content) throw tooLarge(path, content.size, draft.settings.maxPageBytes);
  const isLarge = 'file' in content || (!isPagePath(path) && (oldSize ?? 0) > SMALL_FILE_BYTES);
  if (isLarge && oldSize !== null) moveToTrash(draft, path);
  if ('file' in content) draft.add(path, content);
  else draft.write(path, content);
  return 'file' in content ? content.hash : hashOf(content);
}
