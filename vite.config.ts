// Three builds, chosen by mode. Everything but Electron and the optional node-pty is bundled, so an installed
// Backplane needs no node_modules and starts quickly. Electron 25 sets the targets: Node 18 and Chrome 114.
import { defineConfig } from 'vite';

const forNode = (folder, input) => ({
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
      },
    },
  },
});

const builds = {
  node: forNode('node', {
    cli: 'main/cli/cli.ts',
    electron: 'main/electron/main.ts',
    worker: 'main/host/worker/worker.ts',
    laboratory: 'main/host/explorer/laboratory-thread.ts',
  }),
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
  build: { ...builds[mode].build, reportCompressedSize: false, license: { fileName: 'licenses.md' } },
}));
