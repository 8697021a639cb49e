// Four builds, chosen by mode. Everything but Electron and the optional node-pty is bundled, so an installed
// Backplane needs no node_modules and starts quickly. Electron 25 sets the targets: Node 18 and Chrome 114.
import { resolve } from 'node:path';
import { defineConfig } from 'vite';

/** Parts of the core that many runs never use. main/host/launch/code-cache.ts loads each at its first use. */
const LAZY_PARTS = {
  'lazy-c': 'main/core/toolchain/c/compile.ts',
  'lazy-pascal': 'main/core/toolchain/pascal/compile.ts',
  'lazy-back-end': 'main/core/toolchain/m68k/compile-module.ts',
  'lazy-user-cards': 'main/core/machine/user-cards/scripted-controller.ts',
};

const keepLazyPartsApart = {
  name: 'keep-lazy-parts-apart',
  enforce: 'pre',
  resolveId(specifier, importer) {
    const path = importer && specifier.startsWith('.') && resolve(importer, '..', specifier);
    const name = Object.keys(LAZY_PARTS).find((each) => resolve(LAZY_PARTS[each]) === path);
    return name && { id: `./${name}.cjs`, external: true };
  },
};

/** A text with any other character takes V8 twice the memory, and the loader a tenth of the command's start-up. */
const onlyAscii = {
  name: 'only-ascii',
  generateBundle(_options, bundle) {
    const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const chunk of Object.values(bundle)) {
      if (chunk.type === 'chunk') chunk.code = chunk.code.replace(/[\u0080-\uffff]/g, escaped);
    }
  },
};

const forNode = (folder, input, output = {}) => ({
  plugins: [onlyAscii],
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node18',
    outDir: `dist/${folder}`,
    rolldownOptions: {
      input,
      // ws looks for the last two, and does without.
      external: ['electron', 'bufferutil', 'utf-8-validate'],
      output: {
        format: 'cjs',
        strict: true,
        entryFileNames: '[name].cjs',
        chunkFileNames: 'shared-[name].cjs',
        comments: false,
        ...output,
      },
    },
  },
});

const threads = forNode(
  'node',
  {
    'main-worker': 'main/host/worker/worker.ts',
    'main-laboratory': 'main/host/explorer/laboratory-thread.ts',
    ...LAZY_PARTS,
  },
  {
    chunkFileNames: 'thread-[name].cjs',
    // Calls between bundles are slow, so node.ts and all that it imports stay together.
    codeSplitting: { groups: [{ name: 'core', test: /main[\\/]core[\\/]node\.ts$/ }] },
  },
);

const builds = {
  node: forNode('node', {
    electron: 'main/electron/main.ts',
    // Each of these three loads its namesake, main-NAME, through the code cache.
    cli: 'main/host/launch/cli.ts',
    worker: 'main/host/launch/worker.ts',
    laboratory: 'main/host/launch/laboratory.ts',
    'main-cli': 'main/cli/cli.ts',
    'code-cache': 'main/host/launch/code-cache.ts',
  }),
  // This follows `node`, into its folder. Sharing bundles with it would make the command load the whole core.
  threads: {
    ...threads,
    plugins: [...threads.plugins, keepLazyPartsApart],
    build: { ...threads.build, emptyOutDir: false, license: { fileName: 'licenses-of-threads.md' } },
  },
  // A sandboxed preload cannot load other files, so it shares none.
  preload: forNode('preload', { preload: 'preload/preload.ts' }),
  renderer: {
    root: 'renderer',
    base: './',
    build: {
      target: 'chrome114',
      outDir: '../dist/renderer',
      emptyOutDir: true,
      assetsDir: '',
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 4000,
      // Radix marks its modules "use client", which means nothing without a server.
      rolldownOptions: { onLog: (level, log, print) => log.code === 'MODULE_LEVEL_DIRECTIVE' || print(level, log) },
    },
  },
};

export default defineConfig(({ mode }) => ({
  logLevel: 'warn',
  publicDir: false,
  ...builds[mode],
  build: { reportCompressedSize: false, license: { fileName: 'licenses.md' }, ...builds[mode].build },
}));
