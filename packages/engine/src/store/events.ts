import type { ChangeEvent } from '../types/vault.js';
import type { Database } from './database.js';

/** A process that falls further behind than this misses the oldest events. */
const KEPT_EVENTS = 10_000;

export function lastEventId(db: Database): number {
  return db.value<number | null>('SELECT max(id) FROM events') ?? 0;
}

export function logEvents(db: Database, events: ChangeEvent[]): void {
  if (events.length === 0) return;
  db.run('DELETE FROM events WHERE id <= ?', lastEventId(db) - KEPT_EVENTS);
  for (const { type, path, slug, oldPath } of events) {
    db.run('INSERT INTO events (type, path, slug, old_path) VALUES (?, ?, ?, ?)', type, path, slug, oldPath);
  }
}

export function eventsAfter(db: Database, id: number): (ChangeEvent & { id: number })[] {
  return db.rows('SELECT id, type, path, slug, old_path AS oldPath FROM events WHERE id > ? ORDER BY id', id);
}
