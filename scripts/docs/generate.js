// Between `<!-- generated: NAME [WORD...] -->` and `<!-- end generated -->`, a page holds what the default export of
// tables/NAME.js makes of the product's declarations. It is called with the words.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { allPages, PROJECT, readPage } from './pages.js';

const generators = import.meta.glob('./tables/*.js', { eager: true, import: 'default' });

const OPENING = /^<!-- generated: /gm;
const PART = /^(<!-- generated: (.+) -->)\n(?:(?!<!-- generated: ).*\n)*?(<!-- end generated -->)$/gm;

export function regenerate(text) {
  if (text.match(OPENING)?.length !== text.match(PART)?.length) {
    throw new Error('A generated part lacks its <!-- end generated -->.');
  }
  return text.replace(PART, (_, opening, request, closing) => {
    const [name, ...words] = request.split(' ');
    const generator = generators[`./tables/${name}.js`];
    if (!generator) throw new Error(`There is no scripts/docs/tables/${name}.js.`);
    return [opening, generator(...words), closing].join('\n\n');
  });
}

/** Gives the pages that were stale. */
export function rewritePages(pages) {
  return (pages.length > 0 ? pages : allPages()).filter((page) => {
    const old = readPage(page);
    const fresh = regenerate(old);
    if (fresh !== old) writeFileSync(join(PROJECT, page), fresh);
    return fresh !== old;
  });
}
