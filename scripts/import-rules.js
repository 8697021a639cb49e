// Which part of the source may import which. scripts/check-imports.js applies these rules to the tree.
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { parseSync } from 'vite';

/** Each imports only from itself and those before it. */
const CORE_LAYERS = ['support', 'cpu', 'machine', 'toolchain', 'os', 'debug', 'shell', 'image', 'node.ts'];
const HOST_OR_DOM_PACKAGES = /^(electron|node-pty|ws|react|react-dom|zustand|@xterm\/.*|@codemirror\/.*)(\/|$)/;

const CONTRACT = 'preload/contract/';
const HOSTS_SHARE = ['main/host/', 'main/core/', CONTRACT];
/** The first entry that a file lies under says what it may import, besides packages. */
const PARTS = [
  { folder: 'main/core/', allowed: [], portable: true },
  { folder: 'main/host/', allowed: HOSTS_SHARE },
  { folder: 'main/web/', allowed: HOSTS_SHARE },
  { folder: 'main/electron/', allowed: [...HOSTS_SHARE, 'assets/icons/'], electron: true },
  { folder: 'main/cli/', allowed: [...HOSTS_SHARE, 'main/web/', 'assets/icons/', 'package.json'] },
  { folder: `${CONTRACT}text.ts`, allowed: ['main/core/support/'], portable: true },
  { folder: CONTRACT, allowed: [], portable: true },
  { folder: 'preload/', allowed: [], electron: true, noNode: true },
  { folder: 'renderer/', allowed: [CONTRACT], noNode: true },
];

/** Static, dynamic and type-only imports, and re-exports. A computed one is undefined. */
function importsOf(file, source) {
  const found = [];
  const visit = (node) => {
    if (typeof node !== 'object' || node === null) return;
    if (/^(Import|Export\w+)Declaration$|^ImportExpression$|^TSImportType$/.test(node.type) && node.source) {
      found.push(node.source.value);
    }
    for (const child of Object.values(node)) visit(child);
  };
  visit(parseSync(file, source).program);
  return found;
}

function layerProblem(file, target) {
  const [from, to] = [file, target].map((path) => CORE_LAYERS.indexOf(path.split('/')[2]));
  if (from < 0 || to < 0) return 'every file of the core must be in a known layer';
  return to > from ? `${CORE_LAYERS[from]} may not import the later layer ${CORE_LAYERS[to]}` : undefined;
}

function problemWith(file, specifier) {
  const part = PARTS.find(({ folder }) => file.startsWith(folder));
  if (!part) return 'the file is in no known part of the source';
  const { folder, allowed, portable, noNode, electron } = part;
  if (specifier === undefined) return 'a computed import cannot be checked';
  if (!specifier.startsWith('.')) {
    if (isBuiltin(specifier) && (portable || noNode)) return `${folder} may not use Node`;
    if (specifier === 'electron' && !electron) return `${folder} may not use Electron`;
    return portable && HOST_OR_DOM_PACKAGES.test(specifier) ? `${folder} may not use a host or the DOM` : undefined;
  }
  const target = posix.join(posix.dirname(file), specifier);
  if (![folder, ...allowed].some((start) => target.startsWith(start))) return `${folder} may not import ${target}`;
  return folder === 'main/core/' ? layerProblem(file, target) : undefined;
}

/** `file` is relative to the project, with forward slashes. */
export const importProblems = (file, source) =>
  importsOf(file, source).flatMap((specifier) => {
    const problem = problemWith(file, specifier);
    return problem ? [`${file}: "${specifier}": ${problem}`] : [];
  });
