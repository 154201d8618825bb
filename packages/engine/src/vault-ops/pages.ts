import { checkChoice, checkOptions, optionalCount } from '../input.js';
import { folderOf, isPagePath, nameOf } from '../links/paths.js';
import { byCodePoint } from '../order.js';
import { readVault } from '../runtime/use-vault.js';
import type { AppState } from '../state.js';
import { allPaths } from '../store/files.js';
import { countTags, listPages } from '../store/page-list.js';
import type { Backlink, FolderTree, Page, PageEntry, PageListOptions, TagCount } from '../types/page.js';
import { backlinksOf, describePage, describePlaceholder, pageFilter, readPage } from '../vault/pages.js';
import { findPage } from '../vault/refs.js';

/** Lists pages; by default every real page, by path. */
export function getPageList(state: AppState, options?: PageListOptions): Promise<PageEntry[]> {
  return readVault(state, (vault) => {
    const given = checkOptions(options);
    return listPages(vault.index, {
      ...pageFilter(given),
      placeholders: checkChoice('placeholders', given.placeholders, ['exclude', 'include', 'only']),
      sort: checkChoice('sort', given.sort, ['path', 'title', 'modified', 'backlinks']),
      limit: optionalCount('limit', given.limit),
      offset: optionalCount('offset', given.offset) ?? 0,
    });
  });
}

/**
 * Reads a page from its file as it is on disk now. A ref is the page's path (`.md` optional), else its slug, else a
 * file name or alias that only one page has, else a placeholder.
 */
export function loadPage(state: AppState, ref: string): Promise<Page> {
  return readVault(state, (vault) => {
    const page = findPage(vault, ref);
    return page.isPlaceholder
      ? describePlaceholder(vault, page)
      : describePage(vault, page, readPage(vault, page.path));
  });
}

/** The other pages that link to a page or placeholder, by path, with the line of each link. */
export function getBacklinks(state: AppState, ref: string): Promise<Backlink[]> {
  return readVault(state, (vault) => backlinksOf(vault, findPage(vault, ref)));
}

/** Every tag, most used first. */
export function getTags(state: AppState): Promise<TagCount[]> {
  return readVault(state, (vault) => countTags(vault.index));
}

/** The folders that hold files, as a tree from the vault's root. */
export function getFolderTree(state: AppState): Promise<FolderTree> {
  return readVault(state, (vault) => {
    const folders = new Map<string, FolderTree>();
    const folderAt = (path: string): FolderTree => {
      let folder = folders.get(path);
      if (!folder) {
        folders.set(path, (folder = { name: nameOf(path), path, pageCount: 0, attachmentCount: 0, children: [] }));
        if (path !== '') folderAt(folderOf(path)).children.push(folder);
      }
      return folder;
    };
    for (const path of allPaths(vault.index)) {
      const count = isPagePath(path) ? 'pageCount' : 'attachmentCount';
      for (let part = path; part !== '';) folderAt((part = folderOf(part)))[count]++;
    }
    for (const { children } of folders.values()) children.sort((a, b) => byCodePoint(a.name, b.name));
    return folderAt('');
  });
}
