import { writeFileSync } from 'node:fs';
import { LoreError } from '@lore/engine';
import { expandHome } from './vault-location.js';

/** Saves what `--output` asked for. That write is not in the undo history, so it never goes to a note. */
export function writeOutput(file: string, content: string): void {
  if (/\.(?:md|markdown)$/i.test(file))
    throw new LoreError('INVALID_PATH', `--output does not write notes. Give ${file} another extension.`);
  writeFileSync(expandHome(file), content);
}
