// Short ways to write IR modules by hand, and to compile them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeObject } from '../../../../../main/core/toolchain/elf/write-object.ts';
import { load, local, store, symbol } from '../../../../../main/core/toolchain/ir/build.ts';
import { SCALAR_SIZE } from '../../../../../main/core/toolchain/ir/ir.ts';
import { compileModule } from '../../../../../main/core/toolchain/m68k/compile-module.ts';

export const SOURCE_FILE = 'sample.c';

export const at = (line) => ({ file: SOURCE_FILE, line });
export const line = (number) => ({ op: 'line', position: at(number) });
export const label = (number) => ({ op: 'label', label: number });
export const jump = (number) => ({ op: 'jump', label: number });
export const branch = (condition, ifTrue, ifFalse) => ({ op: 'branch', condition, ifTrue, ifFalse });
export const give = (value) => ({ op: 'return', value });
export const get = (id, type = 'i32') => load(type, local(id));
export const set = (id, value, type = 'i32') => store(type, local(id), value);
export const scalar = (type = 'i32', more = {}) => ({ size: SCALAR_SIZE[type], alignment: 2, type, ...more });

/** Arguments are `i32` expressions unless they name a type. */
export const call = (name, values = [], more = {}) => ({
  op: 'call',
  target: symbol(name),
  arguments: values.map((value) => (value.op ? { type: 'i32', value } : value)),
  ...more,
});

export const routine = (name, parts) => ({
  name,
  sourceName: name,
  global: true,
  section: '.text',
  position: at(1),
  locals: [],
  parameters: [],
  ...parts,
});

export const moduleOf = (routines, more = {}) => ({
  name: 'sample',
  language: 'c',
  sourceFile: SOURCE_FILE,
  sections: [],
  routines,
  data: [],
  externals: [],
  ...more,
});

export const compile = (module, options = {}) =>
  compileModule(module, { optimise: 3, debug: 'lines', pic: false, inlibs: [], ...options });

/** Returns the path of the object file. */
export function compileToFile(folder, name, module, options) {
  const path = join(folder, `${name}.o`);
  writeFileSync(path, writeObject(compile(module, options).object));
  return path;
}
