// Fails if any source file breaks the import rules.
import { readdirSync, readFileSync } from 'node:fs';
import { importProblems } from './import-rules.js';

const files = ['main', 'preload', 'renderer']
  .flatMap((top) => readdirSync(top, { recursive: true }).map((name) => `${top}/${name.replaceAll('\\', '/')}`))
  .filter((file) => /\.tsx?$/.test(file));
const problems = files.flatMap((file) => importProblems(file, readFileSync(file, 'utf8')));

for (const problem of problems) console.error(problem);
console.log(`Checked the imports of ${files.length} files: ${problems.length} broke a rule.`);
process.exitCode = problems.length > 0 ? 1 : 0;
