import type { Database } from './database.js';

/** The canvases and bases, and the pages that contain one of these strings, with their indexed text. It reads every text. */
export function textsContaining(db: Database, strings: string[]): { path: string; text: string }[] {
  // GLOB is several times as fast as `instr`, but stops at a NUL character. So a page that has one is always given.
  const patterns = strings.map((string) => `*${string.replace(/[*?[]/g, '[$&]')}*`);
  return db.rows(
    `SELECT path, text FROM texts JOIN files ON id = file
     WHERE slug IS NULL OR EXISTS (SELECT 1 FROM json_each(?) WHERE text GLOB value) OR instr(text, char(0))
     ORDER BY path`,
    JSON.stringify(patterns),
  );
}
