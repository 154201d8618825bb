import type { PageEntry } from '../types/page.js';
import type { Database } from './database.js';
import { placeholderPath } from './links.js';
import { pageCondition, pageEntry, type PageFilter, type PageRow, placeholderEntry } from './page-list.js';

/** Links as pairs of slugs. Those to attachments, to nothing and to the page itself are left out. */
const EDGES = `
  SELECT DISTINCT origin.slug, coalesce(reached.slug, placeholder) AS end
  FROM links JOIN files AS origin ON origin.id = source LEFT JOIN files AS reached ON reached.id = file
  WHERE end <> origin.slug`;

export type EdgeRow = [source: string, target: string];

/** In no order. */
export function allEdges(db: Database): EdgeRow[] {
  return db.tuples(EDGES);
}

/** The slugs that a page links to, in no order. */
export function targetsOf(db: Database, slug: string): string[] {
  return db.tuples<EdgeRow>(`${EDGES} AND origin.slug = ?`, slug).map(([, target]) => target);
}

/** The slugs of the other pages that link to a page or placeholder, in no order. */
export function sourcesOf(db: Database, slug: string): string[] {
  return db.column(
    `SELECT slug FROM files WHERE slug <> ? AND id IN (
       SELECT source FROM links WHERE file = (SELECT id FROM files WHERE slug = ?)
       UNION ALL SELECT source FROM links WHERE placeholder = ?)`,
    slug,
    slug,
    slug,
  );
}

/** The page or placeholder with a slug. */
export function entryWithSlug(db: Database, slug: string): PageEntry | undefined {
  const row = db.row<PageRow>('SELECT slug, path, title, mtime FROM files WHERE slug = ?', slug);
  if (row) return pageEntry(row);
  const spelled = placeholderPath(db, slug);
  return spelled === undefined ? undefined : placeholderEntry(slug, spelled);
}

/** The pages with no edge in or out, by path. */
export function listOrphans(db: Database, filter: PageFilter): PageEntry[] {
  const { sql, values } = pageCondition(filter);
  return db
    .rows<PageRow>(
      `SELECT slug, path, title, mtime FROM files WHERE ${sql}
         AND NOT EXISTS (SELECT 1 FROM links WHERE file = files.id AND source <> file)
         AND NOT EXISTS (
           SELECT 1 FROM links LEFT JOIN files AS reached ON reached.id = file
           WHERE source = files.id AND coalesce(reached.slug, placeholder) <> files.slug)
       ORDER BY path`,
      ...values,
    )
    .map(pageEntry);
}
