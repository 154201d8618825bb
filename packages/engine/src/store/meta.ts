import type { Database } from './database.js';

/** A revision that touched more files does not list them, and neither does an older one. */
const MOST_LISTED_PATHS = 100;
const LISTED_REVISIONS = 50;

/** Counts every change to the index, by any process, so that what is derived from it can tell when it is stale. */
export function revisionOf(db: Database): number {
  return db.value<number>("SELECT value FROM meta WHERE key = 'revision'") ?? 0;
}

/** `touched` has the path of each file that came or went, and of each page that was stored or emptied. */
export function bumpRevision(db: Database, touched: string[]): void {
  const revision = revisionOf(db) + 1;
  db.run("INSERT OR REPLACE INTO meta VALUES ('revision', ?)", BigInt(revision));
  db.run('DELETE FROM meta WHERE key = ?', `touched ${revision - LISTED_REVISIONS}`);
  if (touched.length <= MOST_LISTED_PATHS)
    db.run('INSERT OR REPLACE INTO meta VALUES (?, ?)', `touched ${revision}`, JSON.stringify(touched));
}

/** What the revisions after this one touched; `null` unless each of them lists it. */
export function touchedSince(db: Database, revision: number): Set<string> | null {
  const touched: string[] = [];
  for (let next = revisionOf(db); next !== revision; next--) {
    const listed = db.value<string>('SELECT value FROM meta WHERE key = ?', `touched ${next}`);
    if (listed === undefined) return null;
    touched.push(...(JSON.parse(listed) as string[]));
  }
  return new Set(touched);
}

/** The settings under which the last whole sync ran; `undefined` until a first index is complete. */
export function syncedSettings(db: Database): string | undefined {
  return db.value<string>("SELECT value FROM meta WHERE key = 'settings'");
}

export function setSyncedSettings(db: Database, fingerprint: string): void {
  db.run("INSERT OR REPLACE INTO meta VALUES ('settings', ?)", fingerprint);
}
