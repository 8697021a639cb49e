// `npm run docs [-- PAGE...]` rewrites the generated parts of the manual. Vite loads them, since they import the product.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const { module } = await runnerImport(fileURLToPath(new URL('generate.js', import.meta.url)));
for (const page of module.rewritePages(process.argv.slice(2))) console.log(`Rewrote ${page}`);
