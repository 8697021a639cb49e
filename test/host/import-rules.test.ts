import { expect, it } from 'vitest';
import { importProblems } from '../../scripts/import-rules.js';

it.each([
  ['main/core/machine/a.ts', "import { b } from '../os/b.ts';", 'later layer os'],
  ['main/core/machine/a.ts', "import type { B } from '../os/b.ts';", 'later layer os'],
  ['main/core/machine/a.ts', "type B = import('../os/b.ts').B;", 'later layer os'],
  ['main/core/shell/a.ts', "export * from '../node.ts';", 'later layer node.ts'],
  ['main/core/os/a.ts', "const load = () => import('node:fs');", 'may not use Node'],
  ['main/core/os/a.ts', "import fs from 'fs';", 'may not use Node'],
  ['main/core/os/a.ts', "import '../../host/b.ts';", 'may not import main/host/b.ts'],
  ['main/core/os/a.ts', 'import(name);', 'computed'],
  ['main/host/a.ts', "import { app } from 'electron';", 'may not use Electron'],
  ['renderer/A.tsx', "import { b } from '../main/core/b.ts'; const a = <b />;", 'may not import main/core/b.ts'],
  ['preload/contract/a.ts', "import '../preload.ts';", 'may not import'],
])('%s may not say %s', (file, source, problem) => {
  expect(importProblems(file, source)).toEqual([expect.stringContaining(problem)]);
});

it.each([
  ['main/core/os/a.ts', "import '../machine/b.ts'; import './c/d.ts'; // import 'node:fs'"],
  ['renderer/A.tsx', "import 'react'; import '../preload/contract/b.ts';"],
])('%s may say %s', (file, source) => {
  expect(importProblems(file, source)).toEqual([]);
});
