// The regions that exist: their functions in the WebAssembly table, their entries, and the dispatcher's cache of those.
import type { Step } from '../code-cache.ts';
import { Layout } from '../state.ts';
import type { Version } from './code-versions.ts';
import { EntryWord, entryOffset, HELPERS, runtimeModule } from './runtime.ts';
import {
  compileModule,
  type FunctionWriter,
  instantiate,
  type WasmFunction,
  type WasmMemory,
  wasmHost,
} from './wasm.ts';

/** When there are this many, the oldest makes room. */
const MOST_REGIONS = 2048;

export interface Region {
  /** In the table; never zero. */
  index: number;
  /** How many regions were made before it. */
  serial: number;
  versions: Set<Version>;
  entries: Set<Entry>;
  /** Where to start making it again in full, unless it is so already. */
  partialSeed: Step | undefined;
  /** An estimate of the instructions that it has run. */
  work: number;
}

export interface EntryPoint {
  address: number;
  version: Version;
  label: number;
  /** The budget that it needs before it can start. */
  need: number;
}

export interface Entry extends EntryPoint {
  region: Region;
}

export class RegionTable {
  /** Runs from `Layout.exitPc` with a budget of instructions, and returns what is left of it. */
  readonly dispatch: WasmFunction;
  private readonly table = new (wasmHost().Table)({ element: 'anyfunc', initial: MOST_REGIONS + 1 });
  private readonly imports: object;
  private readonly cache: Int32Array;
  /** By index, oldest first. */
  private readonly regions = new Map<number, Region>();
  private readonly freeIndices: number[] = [];
  private added = 0;

  constructor(memory: WasmMemory) {
    const runtime = instantiate(runtimeModule(), { memory, table: this.table });
    this.dispatch = runtime.dispatch;
    this.imports = { ...runtime, memory };
    this.cache = new Int32Array(memory.buffer, Layout.entryCache, (Layout.pageCache - Layout.entryCache) / 4);
  }

  /** The new region takes over any entries that others had at the same places. */
  add(code: FunctionWriter, versions: Set<Version>, points: EntryPoint[], partialSeed: Step | undefined): void {
    if (this.regions.size === MOST_REGIONS) this.remove(this.regions.keys().next().value ?? 0);
    const index = this.freeIndices.pop() ?? this.regions.size + 1;
    const region: Region = { index, serial: this.added++, versions, entries: new Set(), partialSeed, work: 0 };
    const module = compileModule({ imports: HELPERS, usesTable: false, exports: { run: code } });
    this.table.set(region.index, instantiate(module, this.imports).run);
    this.regions.set(region.index, region);
    for (const { address, version, label, need } of points) {
      const old = version.entryAt(address);
      if (old) this.removeEntry(old);
      if (old?.region.entries.size === 0) this.remove(old.region.index);
      const entry = { address, version, label, need, region };
      version.setEntry(address, entry);
      region.entries.add(entry);
      this.publish(entry);
    }
  }

  /** Lets the dispatcher find an entry. */
  publish({ address, version, region, label, need }: Entry): void {
    const line = lineOf(address);
    this.cache[line + EntryWord.pc] = address;
    this.cache[line + EntryWord.version] = version.id;
    this.cache[line + EntryWord.region] = region.index;
    this.cache[line + EntryWord.labelAndNeed] = label | (need << 16);
  }

  at(index: number): Region | undefined {
    return this.regions.get(index);
  }

  remove(index: number): void {
    const region = this.regions.get(index);
    if (!region) return;
    for (const entry of region.entries) this.removeEntry(entry);
    this.regions.delete(index);
    this.table.set(index, null);
    this.freeIndices.push(index);
  }

  removeAllUsing(version: Version): void {
    for (const region of this.regions.values()) if (region.versions.has(version)) this.remove(region.index);
  }

  private removeEntry(entry: Entry): void {
    entry.version.setEntry(entry.address, undefined);
    entry.region.entries.delete(entry);
    this.cache[lineOf(entry.address) + EntryWord.region] = 0;
  }
}

const lineOf = (address: number): number => (entryOffset(address) as number) >> 2;
