// The little of WebAssembly that the translator needs: its host interface, its opcodes, and its binary format.
import { encodeLatin1 } from '../../support/text.ts';

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

export interface WasmTable {
  set(index: number, value: unknown): void;
}

export type WasmFunction = (...parameters: number[]) => number;

interface WasmHost {
  Memory: new (limits: { initial: number; maximum: number }) => WasmMemory;
  Table: new (limits: { element: 'anyfunc'; initial: number }) => WasmTable;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, WasmFunction> };
}

declare const WebAssembly: WasmHost | undefined;

const WASM_PAGE = 0x1_0000;

export function wasmHost(): WasmHost {
  if (typeof WebAssembly === 'undefined') throw new RangeError('This host has no WebAssembly.');
  return WebAssembly;
}

/** Undefined if the host has no WebAssembly, or no address space left for another memory. */
export function createWasmMemory(bytes: number): WasmMemory | undefined {
  const pages = Math.ceil(bytes / WASM_PAGE);
  try {
    return new (wasmHost().Memory)({ initial: pages, maximum: pages });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export const I32 = 0x7f;
export const F64 = 0x7c;
export type ValueType = typeof I32 | typeof F64;

export const Op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  load: 0x28,
  loadF64: 0x2b,
  load8: 0x2d,
  load16: 0x2f,
  store: 0x36,
  storeF64: 0x39,
  store8: 0x3a,
  store16: 0x3b,
  constant: 0x41,
  constantF64: 0x44,
} as const;

const NO_RESULT = 0x40;

function pushUnsigned(bytes: number[], value: number): void {
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
}

function unsigned(value: number): number[] {
  const bytes: number[] = [];
  pushUnsigned(bytes, value);
  return bytes;
}

/** One function's body. Every function takes integers and returns one. A label is any object. */
export class FunctionWriter {
  readonly bytes: number[] = [];
  private readonly localTypes: ValueType[] = [];
  private readonly labels: unknown[] = [];

  constructor(readonly parameterCount: number) {}

  newLocal(type: ValueType): number {
    return this.parameterCount + this.localTypes.push(type) - 1;
  }

  op(opcode: number, immediate?: number): void {
    this.bytes.push(opcode);
    if (immediate !== undefined) pushUnsigned(this.bytes, immediate);
  }

  constant(value: number, type: ValueType = I32): void {
    if (type === F64) {
      const view = new DataView(new ArrayBuffer(8));
      view.setFloat64(0, value, true);
      this.bytes.push(Op.constantF64, ...new Uint8Array(view.buffer));
      return;
    }
    this.bytes.push(Op.constant);
    let rest = value | 0;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.bytes.push((rest & 0x7f) | 0x80);
    this.bytes.push(rest & 0x7f);
  }

  /** A load or store, with no promise of alignment. */
  access(opcode: number, offset: number): void {
    this.bytes.push(opcode, 0);
    pushUnsigned(this.bytes, offset);
  }

  /** Starts a block, loop or if. */
  open(opcode: number, label?: unknown): void {
    this.bytes.push(opcode, NO_RESULT);
    this.labels.push(label);
  }

  close(): void {
    this.bytes.push(Op.end);
    this.labels.pop();
  }

  branch(label: unknown, opcode: number = Op.br): void {
    this.op(opcode, this.depthOf(label));
  }

  branchTable(labels: readonly unknown[], otherwise: unknown): void {
    this.op(Op.brTable, labels.length);
    for (const label of [...labels, otherwise]) pushUnsigned(this.bytes, this.depthOf(label));
  }

  /** In pieces, so that the code is copied only once. */
  encode(): Bytes[] {
    const locals = vector(this.localTypes.map((type) => [1, type]));
    return withLength([...locals, this.bytes, [Op.unreachable, Op.end]]);
  }

  private depthOf(label: unknown): number {
    const index = this.labels.lastIndexOf(label);
    if (index < 0) throw new Error('The translator branched to a label that is not open.');
    return this.labels.length - 1 - index;
  }
}

type Bytes = readonly number[];

const vector = (items: Bytes[]): Bytes[] => [unsigned(items.length), ...items];
const withLength = (pieces: Bytes[]): Bytes[] => [unsigned(totalLength(pieces)), ...pieces];
const totalLength = (pieces: Bytes[]): number => pieces.reduce((total, piece) => total + piece.length, 0);
const name = (text: string): number[] => [text.length, ...encodeLatin1(text)];

const Section = { type: 1, import: 2, function: 3, export: 7, code: 10 } as const;
const Kind = { function: 0, table: 1, memory: 2 } as const;
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const MOST_PARAMETERS = 4;

export interface ModuleParts {
  /** Names and parameter counts. They are numbered from zero, in this order. */
  imports: Record<string, number>;
  usesTable: boolean;
  exports: Record<string, FunctionWriter>;
}

/** Everything is imported from `host`, the memory as `memory` and the table as `table`. Type n has n parameters. */
export function compileModule({ imports, usesTable, exports }: ModuleParts): object {
  const section = (id: number, contents: Bytes[]) => [[id], ...withLength(contents)];
  const imported = (field: string, ...description: number[]) => name('host').concat(name(field), description);
  const types = Array.from({ length: MOST_PARAMETERS + 1 }, (_, count) =>
    [FUNCTION_TYPE, count].concat(Array(count).fill(I32), 1, I32),
  );
  const importList = Object.entries(imports).map(([field, type]) => imported(field, Kind.function, type));
  const firstOwn = importList.length;
  importList.push(imported('memory', Kind.memory, 0, 1));
  if (usesTable) importList.push(imported('table', Kind.table, FUNCTION_REFERENCE, 0, 1));
  const functions = Object.values(exports);
  const signatures = functions.map((writer) => [writer.parameterCount]);
  const exportList = Object.keys(exports).map((field, index) => name(field).concat(Kind.function, firstOwn + index));
  const pieces = [
    HEADER,
    ...section(Section.type, vector(types)),
    ...section(Section.import, vector(importList)),
    ...section(Section.function, vector(signatures)),
    ...section(Section.export, vector(exportList)),
    ...section(Section.code, [unsigned(functions.length), ...functions.flatMap((writer) => writer.encode())]),
  ];
  const bytes = new Uint8Array(totalLength(pieces));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return new (wasmHost().Module)(bytes);
}

export const instantiate = (module: object, host: object): Record<string, WasmFunction> =>
  new (wasmHost().Instance)(module, { host }).exports;
