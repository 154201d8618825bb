import { type Dirent, readdirSync } from 'node:fs';
import { join } from 'node:path';

const PAGE_EXTENSION = /\.(?:md|markdown)$/i;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(
      ({ name }) => name[0] !== '.' && name !== 'node_modules',
    );
  } catch {
    return [];
  }
}

function pageNamesBelow(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    if (entry.isDirectory()) return pageNamesBelow(join(folder, entry.name));
    return entry.isFile() && PAGE_EXTENSION.test(entry.name) ? entry.name.replace(PAGE_EXTENSION, '') : [];
  });
}

/**
 * What may follow `typed`: the entries of the folder that it has reached and, before any `/`, the bare name of every
 * page. It reads only folder listings, so it is quick and needs no index.
 */
export function namesInVault(vault: string, typed: string, place: 'page' | 'folder' | 'path'): string[] {
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const here = entriesOf(join(vault, folder)).flatMap((entry) => {
    if (entry.isDirectory()) return `${folder}${entry.name}/`;
    if (!entry.isFile() || place === 'folder') return [];
    return place === 'path' || PAGE_EXTENSION.test(entry.name) ? folder + entry.name.replace(PAGE_EXTENSION, '') : [];
  });
  return folder !== '' || place === 'folder' ? here : [...new Set([...here, ...pageNamesBelow(vault)])];
}
