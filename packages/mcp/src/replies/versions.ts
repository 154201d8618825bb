import { createHash } from 'node:crypto';
import { type AppState, vaultOps } from '@lore/engine';

/*
 * An agent that has seen only part of a page must not replace all of it. The version that it is given says which is
 * the case, so the server remembers nothing. With the whole text comes the engine's version. With less comes a
 * partial version, whose last digits are replaced by a checksum: it still names one state of the file, but the whole
 * version cannot be worked out from it.
 */

const KEPT_DIGITS = 48;
const CHECK_DIGITS = 16;

function partialVersion(version: string): string {
  const kept = version.slice(0, KEPT_DIGITS);
  return kept + createHash('sha256').update(`partial ${kept}`).digest('hex').slice(0, CHECK_DIGITS);
}

export function isPartialVersion(version: string): boolean {
  return partialVersion(version) === version;
}

/** What the engine takes for an `if_match` of either kind. A stale one stays as it is, for the engine to refuse. */
export async function ifMatchForEngine(state: AppState, ref: string, given?: string): Promise<string | undefined> {
  if (given === undefined || !isPartialVersion(given)) return given;
  const { version } = await vaultOps.loadPage(state, ref);
  return version !== null && partialVersion(version) === given ? version : given;
}

export function versionLine(version: string | null, knowsWholeText: boolean): string {
  if (version === null) return '';
  return knowsWholeText
    ? `Version: ${version}`
    : `Version: ${partialVersion(version)} (partial: for edit_page, not save_page)`;
}
