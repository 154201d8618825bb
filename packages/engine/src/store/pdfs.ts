import { isPdfPath } from '../base/pdf.js';
import type { SearchFields } from '../words/fields.js';
import type { Database } from './database.js';
import { idAt } from './files.js';
import { bumpRevision } from './meta.js';
import { type Problem, problemsAt, replaceProblems } from './problems.js';
import { hasText } from './related.js';
import { attachmentPaths } from './search-pages.js';
import { changeTexts, storedFields } from './text-index.js';

/** A PDF in the index, and how far it has been dealt with. */
export interface StoredPdf {
  id: number;
  path: string;
  /** Its size and times when its text was taken, and when a search last waited for that. */
  readStamp: string | null;
  awaitedStamp: string | null;
  /** Of the bytes that its text was taken from. */
  hash: string | null;
}

/** What the index keeps of one version of a PDF. */
export interface PdfContents {
  /** Each page follows an empty line, which its heading stands for. */
  text: string;
  /** JSON, as in the table `texts`: one for each page. */
  headings: string;
  search: SearchFields;
  /** Why some or all of its text is missing. */
  warning: string | null;
}

/** By path. */
export function storedPdfs(db: Database): StoredPdf[] {
  const pdfs = [...attachmentPaths(db)].filter(([, path]) => isPdfPath(path));
  if (pdfs.length === 0) return [];
  const sql = 'SELECT file, read_stamp AS readStamp, awaited_stamp AS awaitedStamp, hash FROM pdfs';
  const known = new Map(db.rows<StoredPdf & { file: number }>(sql).map((row) => [row.file, row]));
  return pdfs.map(([id, path]) => {
    const { readStamp = null, awaitedStamp = null, hash = null } = known.get(id) ?? {};
    return { id, path, readStamp, awaitedStamp, hash };
  });
}

export function setAwaited(db: Database, path: string, stamp: string): void {
  db.run(
    `INSERT INTO pdfs (file, awaited_stamp) SELECT id, ? FROM files WHERE path = ?
     ON CONFLICT DO UPDATE SET awaited_stamp = excluded.awaited_stamp`,
    stamp,
    path,
  );
}

/** Stores a version of a PDF; without `contents`, its text stays. Gives its warning if that is new. */
export function storePdf(
  db: Database,
  path: string,
  stamp: string,
  hash: string | null,
  contents: PdfContents | null,
): Problem[] {
  const id = idAt(db, path);
  if (id === undefined || (!contents && !hasText(db, id))) return [];
  db.run('INSERT OR REPLACE INTO pdfs VALUES (?, ?, NULL, ?)', id, stamp, hash);
  if (!contents) return [];
  changeTexts(db, [{ id, before: hasText(db, id) ? storedFields(db, id) : null, after: contents.search }]);
  db.run(
    `INSERT OR REPLACE INTO texts (file, body_start, frontmatter, headings, block_ids, text) VALUES (?, 0, '{}', ?, '[]', ?)`,
    id,
    contents.headings,
    contents.text,
  );
  bumpRevision(db, []);
  const problems: Problem[] =
    contents.warning === null ? [] : [{ path, kind: 'pdf', line: null, message: contents.warning }];
  return replaceProblems(db, problemsAt(db, path), problems);
}
