import type { Database } from './database.js';

/** Counts every change to the index, by any process, so that what is derived from it can tell when it is stale. */
export function revisionOf(db: Database): number {
  return db.value<number>("SELECT value FROM meta WHERE key = 'revision'") ?? 0;
}

export function bumpRevision(db: Database): void {
  db.run("INSERT INTO meta VALUES ('revision', 1) ON CONFLICT DO UPDATE SET value = value + 1");
}

/** The settings under which the last whole sync ran; `undefined` until a first index is complete. */
export function syncedSettings(db: Database): string | undefined {
  return db.value<string>("SELECT value FROM meta WHERE key = 'settings'");
}

export function setSyncedSettings(db: Database, fingerprint: string): void {
  db.run("INSERT OR REPLACE INTO meta VALUES ('settings', ?)", fingerprint);
}
