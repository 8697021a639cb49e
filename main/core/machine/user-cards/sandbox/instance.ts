// One copy of QuickJS, as quickjs-emscripten builds it for WebAssembly. That package's own JavaScript is not used: it
// starts only asynchronously, while a node runs synchronously, and it would give the engine the host's clock.
/// <reference path="./wasm-file.d.ts" />
import wasmUrl from '@jitl/quickjs-wasmfile-release-sync/wasm?url&inline';
import { encodeLatin1 } from '../../../support/text.ts';
import { FUEL, meterModule } from './metering.ts';

// Node and Chrome both have these, but the core is compiled without the types of either.
declare const atob: (text: string) => string;
declare const WebAssembly: {
  Module: { new (bytes: Uint8Array): object; imports(module: object): { name: string }[] };
  Instance: new (module: object, imports: object) => { exports: Record<string, unknown> };
  Memory: new (pages: { initial: number; maximum: number }) => Memory;
  RuntimeError: new () => Error;
};

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): void;
}

/** What the build asks for: 16 MB, of which the stack has 5. */
const PAGES = 256;
export const STACK_BYTES = 5 << 20;
/** Memory grows only by this, and only so that an engine that has run out can still say where. */
export const SPARE_PAGES = 16;

/** The build shortens every name. These are from its emscripten-module.mjs, and change with its version. */
const EXPORTS = {
  initialize: 'u',
  allocate: 'v',
  setMaxStackSize: 'D',
  getUndefined: 'E',
  newRuntime: 'K',
  free: 'M',
  newContext: 'N',
  freeCString: 'S',
  newArrayBuffer: 'X',
  newString: '_',
  getString: '$',
  getArrayBuffer: 'aa',
  getArrayBufferLength: 'ba',
  getProperty: 'ha',
  call: 'ma',
  resolveException: 'na',
  evaluate: 'pa',
  promiseState: 'wa',
  promiseResult: 'xa',
  newFunction: 'Da',
  argumentAt: 'Ea',
  enableInterruptHandler: 'Fa',
  setStackPointer: 'Ma',
  getStackPointer: 'Oa',
};
const IMPORTS = { memory: 'a', shouldInterrupt: 'i', growMemory: 'k', callHost: 's' };

export type CFunctions = Record<keyof typeof EXPORTS, (...numbers: number[]) => number>;

export interface Callbacks {
  shouldInterrupt(): boolean;
  /** Whether memory now has this many bytes. */
  growMemory(bytes: number): boolean;
  callHost(context: number, self: number, count: number, values: number): number;
}

export interface Instance {
  c: CFunctions;
  memory: Memory;
  /** The steps that it may still take. */
  fuel: { value: number };
}

let compiled: object | undefined;

export const isTrap = (error: unknown): boolean => error instanceof WebAssembly.RuntimeError;

export function instantiate(callbacks: Callbacks): Instance {
  compiled ??= new WebAssembly.Module(meterModule(encodeLatin1(atob(wasmUrl.slice(wasmUrl.indexOf(',') + 1)))));
  const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES + SPARE_PAGES });
  // The clock, the environment, files and timers all answer zero.
  const imports: Record<string, unknown> = Object.fromEntries(
    WebAssembly.Module.imports(compiled).map(({ name }) => [name, () => 0]),
  );
  for (const [name, value] of Object.entries({ ...callbacks, memory })) {
    imports[IMPORTS[name as keyof typeof IMPORTS]] = value;
  }
  const { exports } = new WebAssembly.Instance(compiled, { a: imports });
  const c = Object.fromEntries(Object.entries(EXPORTS).map(([name, short]) => [name, exports[short]])) as CFunctions;
  return { c, memory, fuel: exports[FUEL] as Instance['fuel'] };
}
