import { writeFileSync } from 'node:fs';
import { LoreError } from '@lore/engine';
import { expandHome } from './vault-location.js';

/** Saves what `--output` asked for. */
export function writeOutput(file: string, content: string): void {
  if (/\.(?:md|markdown)$/i.test(file))
    throw new LoreError('INVALID_PATH', `--output does not write over notes. Give ${file} another extension.`);
  try {
    writeFileSync(expandHome(file), content);
  } catch (cause) {
    const reason = /^\w+: ([^,]+)/.exec((cause as Error).message)?.[1] ?? String(cause);
    throw new LoreError('IO', `Cannot write ${file}: ${reason}.`, { cause });
  }
}
