// The least work that any indexer must do, to compare Lore with.
//   floor.cjs VAULT      stats every note
//   floor.cjs VAULT DB   also reads and hashes each, and inserts it into FTS5
const fs = require('node:fs');

const [vault, databaseFile] = process.argv.slice(2);

function notesIn(folder, found = []) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (entry.name.startsWith('.')) continue;
    if (entry.isDirectory()) notesIn(path, found);
    else if (entry.name.endsWith('.md') && fs.statSync(path).isFile()) found.push(path);
  }
  return found;
}

const notes = notesIn(vault);
if (databaseFile) {
  const { createHash } = require('node:crypto');
  const db = new (require('better-sqlite3'))(databaseFile);
  db.exec("BEGIN; CREATE VIRTUAL TABLE floor USING fts5(text, path, hash UNINDEXED, tokenize = 'porter unicode61')");
  const add = db.prepare('INSERT INTO floor VALUES (?, ?, ?)');
  for (const path of notes) {
    const bytes = fs.readFileSync(path);
    add.run(String(bytes), path.slice(vault.length + 1), createHash('sha256').update(bytes).digest('hex'));
  }
  db.exec('COMMIT').close();
}
