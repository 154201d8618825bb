import { preferredPath } from '../daily/preferences.js';
import { fold, folderOf, isBelow } from '../links/paths.js';
import { parseNote } from '../markdown/parse-note.js';
import { byCodePoint } from '../order.js';
import { firstPages } from '../search/ranking.js';
import { pageRow } from '../store/search-pages.js';
import type { FolderSuggestion } from '../types/meaning.js';
import type { Vault } from '../vault/vault.js';
import { MOST_CHARACTERS } from './key-terms.js';
import { likenessByTags, likenessByWords } from './likeness.js';

const VOTERS = 25;
/** A page's vote is its likeness to this power, so that a few close pages outweigh many distant ones. */
const SHARPNESS = 3;
const FOR_TAGS = 0.15;

/** A text is often most like the template that it came from, and does not belong beside it. */
function templateTest(vault: Vault): (path: string) => boolean {
  try {
    const folder = fold(preferredPath(vault, 'templatesFolder'));
    return (path) => folder !== '' && isBelow(fold(path), folder);
  } catch {
    // Whatever uses templates reports the broken setting.
    return () => false;
  }
}

/** The pages most like a text vote for their folders. The caller holds a snapshot. */
export function suggestFolders(vault: Vault, wholeText: string, limit: number): FolderSuggestion[] {
  const db = vault.index;
  const text = wholeText.slice(0, MOST_CHARACTERS);
  const { title, bodyStart, tags } = parseNote(text);
  const scores = new Map<number, number>();
  const words = likenessByWords(
    db,
    { title: title ?? '', body: text.slice(bodyStart) },
    { self: null, withBoilerplate: true },
  );
  for (const [id, { score }] of words) scores.set(id, score);
  for (const [id, { score }] of likenessByTags(db, tags)) scores.set(id, (scores.get(id) ?? 0) + FOR_TAGS * score);

  const isTemplate = templateTest(vault);
  const keep = (ids: number[]): number[] => ids.filter((id) => !isTemplate(pageRow(db, id).path));
  const votes = new Map<string, number>();
  let total = 0;
  for (const { id, score } of firstPages(db, [{ scores: () => scores, keep }], VOTERS)) {
    const folder = folderOf(pageRow(db, id).path);
    votes.set(folder, (votes.get(folder) ?? 0) + score ** SHARPNESS);
    total += score ** SHARPNESS;
  }
  return Array.from(votes, ([folder, vote]) => ({ folder, score: Number((vote / total).toPrecision(4)) }))
    .sort((a, b) => b.score - a.score || byCodePoint(a.folder, b.folder))
    .slice(0, limit);
}
