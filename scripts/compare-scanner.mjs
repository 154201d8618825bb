// Usage: node scripts/compare-scanner.mjs DIR
// Compares the scanner with micromark, and the frontmatter fast path with the yaml library, on every note in a vault.
// It only reads the vault. Exits 1 if anything differs.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { build } from 'tsup';
import { compare } from './scanner-oracle.mjs';

const [vault] = process.argv.slice(2);
if (!vault || !statSync(vault, { throwIfNoEntry: false })?.isDirectory()) {
  console.error('Usage: node scripts/compare-scanner.mjs DIR');
  process.exit(2);
}

/** The scanner is not part of the engine's public surface, so it is built here from source. */
async function loadFromSource(names) {
  const root = fileURLToPath(new URL('..', import.meta.url));
  const outDir = join(root, 'node_modules/.cache/compare-scanner');
  const entry = Object.fromEntries(names.map((name) => [name, join(root, `packages/engine/src/markdown/${name}.ts`)]));
  await build({ config: false, entry, outDir, format: 'esm', silent: true, outExtension: () => ({ js: '.mjs' }) });
  const modules = await Promise.all(names.map((name) => import(pathToFileURL(join(outDir, `${name}.mjs`)))));
  return Object.assign({}, ...modules);
}

const { parseNote, readPlainYaml, readYaml } = await loadFromSource([
  'parse-note',
  'frontmatter-plain',
  'frontmatter-yaml',
]);
const paths = readdirSync(vault, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile() && /\.(?:md|markdown)$/i.test(entry.name))
  .map((entry) => relative(vault, join(entry.parentPath, entry.name)))
  .filter((path) => !/(?:^|[\\/])(?:\.|node_modules[\\/])/.test(path))
  .sort();

const totals = { link: 0, heading: 0, task: 0, frontmatter: 0, fastPath: 0, differences: 0 };
function report(path, difference) {
  totals.differences++;
  console.log(`${JSON.stringify(path)}: ${difference}`);
}

for (const path of paths) {
  const text = new TextDecoder().decode(readFileSync(join(vault, path)));
  const { bodyStart, frontmatterSpan } = parseNote(text);
  // Blank lines stand in for the frontmatter, so that line numbers are the file's.
  const body = text.slice(0, bodyStart).replace(/[^\r\n]/g, ' ') + text.slice(bodyStart);
  const { facts, onlyMicromark, onlyScanner } = compare(body, parseNote);
  for (const fact of facts) totals[fact.split(' ', 1)[0]]++;
  for (const fact of onlyMicromark) report(path, `only micromark finds a ${fact}`);
  for (const fact of onlyScanner) report(path, `only the scanner finds a ${fact}`);

  if (!frontmatterSpan) continue;
  const block = text.slice(frontmatterSpan.start, frontmatterSpan.end).replace(/\r(?!\n)/g, '\n');
  const plain = readPlainYaml(block);
  totals.frontmatter++;
  if (!plain) continue;
  totals.fastPath++;
  if (!isDeepStrictEqual(plain.data, readYaml(block).data)) report(path, 'the fast path and yaml read other values');
}

console.log(`${paths.length} notes: ${totals.link} links, ${totals.heading} headings, ${totals.task} tasks`);
console.log(`${totals.fastPath} of ${totals.frontmatter} frontmatter blocks take the fast path`);
console.log(`${totals.differences} differences`);
process.exitCode = totals.differences > 0 ? 1 : 0;
