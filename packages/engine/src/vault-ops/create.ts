import { LoreError } from '../errors.js';
import { cleanPath } from '../files/safe-path.js';
import { checkOptions, checkText, optionalText } from '../input.js';
import { safeStem } from '../links/file-name.js';
import { joinPath } from '../links/paths.js';
import { type PageWrite, writePage } from '../runtime/write-page.js';
import type { AppState } from '../state.js';
import type { CreateOptions, SavedPage } from '../types/change.js';
import { checkNameIsFree, newPath } from '../vault/new-paths.js';

/** Makes a page under a file name that is safe everywhere and can be linked to. It never overwrites. */
export async function createPage(state: AppState, title: string, options?: CreateOptions): Promise<SavedPage> {
  const { page } = await writePage(state, (vault): PageWrite => {
    const { folder, content } = checkOptions(options);
    const heading = checkText('title', title).replace(/\s+/g, ' ').trim();
    const stem = safeStem(heading);
    if (stem === '')
      throw new LoreError(
        'INVALID_INPUT',
        `The title ${JSON.stringify(title)} leaves nothing for a file name. Add a letter or digit.`,
      );
    const path = newPath(vault, joinPath(cleanPath('folder', folder ?? ''), `${stem}.md`));
    checkNameIsFree(vault, path);
    return {
      operation: 'create',
      path,
      current: null,
      bytes: Buffer.from(optionalText('content', content) ?? `# ${heading}\n`),
    };
  });
  return page;
}
