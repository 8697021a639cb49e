// Loads the bundles through V8's code cache, since parsing them would be a third of the command's start-up. The build
// makes the cache, by running the sample driver. V8 refuses one that another version or other options made, and then
// parses the text as usual.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** These are read only when one of their exports is first wanted. vite.config.ts says which they are. */
const LAZY_PREFIX = './lazy-';

const modules = new Map<string, { exports: object }>();
const scripts = new Map<string, Script>();

/** V8 compares only a text's length with its cache, so every build must start by emptying this folder. */
const cachePath = (name: string) => join(__dirname, `${name}.v8-${process.versions.v8}-${process.arch}`);

function readCache(name: string): Buffer | undefined {
  try {
    return readFileSync(cachePath(name));
  } catch {
    return undefined;
  }
}

function evaluate(name: string, module: { exports: object }): void {
  const filename = join(__dirname, name);
  // The build leaves nothing but ASCII, and this is the quickest way to read that.
  const text = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, 'latin1')}\n})`;
  const script = new Script(text, { filename, cachedData: readCache(name) });
  scripts.set(name, script);
  script.runInThisContext()(module.exports, load, module, filename, __dirname);
}

/** The first look for an export finds none, and so reaches the prototype, which then makes way for the real ones. */
function evaluateAtFirstUse(name: string, module: { exports: object }): void {
  const get = (_: object, key: string | symbol) => {
    Object.setPrototypeOf(module.exports, Object.prototype);
    evaluate(name, module);
    return Reflect.get(module.exports, key);
  };
  Object.setPrototypeOf(module.exports, new Proxy({}, { get }));
}

/** As `require` does. Bundles name each other as `./NAME`. */
export function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  const known = modules.get(name);
  if (known) return known.exports;
  const module = { exports: {} };
  modules.set(name, module);
  if (name.startsWith(LAZY_PREFIX)) evaluateAtFirstUse(name, module);
  else evaluate(name, module);
  return module.exports;
}

/** For the build. Each cache holds the functions that have run by now. */
export function writeCaches(): void {
  for (const [name, script] of scripts) writeFileSync(cachePath(name), script.createCachedData());
}
