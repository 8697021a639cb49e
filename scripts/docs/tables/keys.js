import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'vite';
import { table } from '../markdown.js';

const ignore = () => {};

/** The renderer needs a page in which to load, so it gets a context with just enough of one. */
async function loadCommands() {
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    ssr: { noExternal: true },
    build: {
      ssr: join(import.meta.dirname, '../window-commands.js'),
      write: false,
      rolldownOptions: { output: { format: 'cjs', codeSplitting: false } },
    },
  });
  const page = {
    window: { backplane: { post: ignore, listen: ignore }, addEventListener: ignore },
    navigator: { userAgent: '', platform: '' },
    addEventListener: ignore,
    require: createRequire(import.meta.url),
    // Nothing that it puts off may run, or keep this process alive.
    ...{ setTimeout: ignore, setInterval: ignore, queueMicrotask: ignore },
    ...{ process, TextDecoder, TextEncoder },
  };
  runInNewContext(output[0].code, page);
  return page.declared;
}

const commands = await loadCommands();

export default function keys() {
  const shown = (keys) => keys.map((key) => key.replace('Mod', 'Ctrl')).join(' or ');
  return table(
    ['Command', 'Key'],
    commands.flatMap(({ label, keys }) => (keys ? [[label.replace('…', ''), shown(keys)]] : [])),
  );
}
