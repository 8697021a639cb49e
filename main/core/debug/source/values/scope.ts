// What names mean at one frame: its variables, those of the routines around it, then every loaded module's globals,
// constants and routines, and at last the symbols of code that has no debug data.
import { GLOBAL_SPACE } from '../../../machine/mmu.ts';
import type { Kernel } from '../../../os/kernel.ts';
import { findExport, type LoadedImage, objectIn } from '../../../os/loader/image.ts';
import { complaint } from '../../../os/status/status.ts';
import { getEntry } from '../../../support/plain-data.ts';
import { Tag } from '../../../toolchain/dwarf/entries.ts';
import { ABSENT, type Activation } from '../../../toolchain/dwarf/source/locations.ts';
import {
  holderOf,
  type Language,
  type SourceModule,
  type SourceVariable,
} from '../../../toolchain/dwarf/source/source-module.ts';
import type { DebugType } from '../../../toolchain/ir/debug-types.ts';
import type { StackFrame } from '../call-stack.ts';
import { sourceOf } from '../images.ts';
import { constant, FIRST_FLOAT_REGISTER, numberOf, peekMemory } from './storage.ts';
import { BOOLEAN, BYTE, INTEGER, pointerTo, REAL, STANDARD_TYPES, UNSIGNED, type Value } from './value.ts';

export interface NamedValue {
  name: string;
  value: Value;
  isParameter?: boolean;
}

interface LoadedModule {
  image: LoadedImage;
  module: SourceModule;
}

const ADDRESS = pointerTo(STANDARD_TYPES.void);
const REGISTER_ALIASES: Readonly<Record<string, string>> = { sp: 'a7', fp: 'a6', ps: 'sr' };
const inMemory = (type: DebugType, address: number): Value => ({ type, location: { kind: 'memory', address } });

/** The exact name first; Pascal takes no notice of case, and its names may be used from C. */
function findNamed<Item extends { name?: string }>(items: readonly Item[], name: string): Item | undefined {
  const lower = name.toLowerCase();
  return items.findLast((item) => item.name === name) ?? items.findLast((item) => item.name?.toLowerCase() === lower);
}

export class Scope {
  readonly frame?: StackFrame;
  readonly space: number;
  private readonly images: readonly LoadedImage[];

  constructor(
    readonly kernel: Kernel,
    process: number | undefined,
    private readonly frames: readonly StackFrame[],
    private readonly index: number,
  ) {
    this.frame = frames.at(index);
    this.space = this.frame?.process.id ?? process ?? GLOBAL_SPACE;
    this.images = kernel.findProcess(this.space)?.images ?? [];
  }

  get language(): Language {
    return this.modules.at(0)?.module.language ?? 'c';
  }

  /** The frame's own first, then the newest. */
  private get modules(): LoadedModule[] {
    const own = this.frame?.source?.module;
    const all = this.images.flatMap((image) => sourceOf(image).modules.map((module) => ({ image, module })));
    return all.reverse().sort((left, right) => Number(right.module === own) - Number(left.module === own));
  }

  get locals(): NamedValue[] {
    const { frame } = this;
    const variables = frame?.source?.module.localsAt(frame.source.routine.entry, frame.address) ?? [];
    const visible = [...new Map(variables.map((variable) => [variable.name, variable])).values()];
    return visible.map((variable) => ({ ...variable, value: this.valueOf(variable, frame) }));
  }

  /** Those of the frame's module that exist. */
  get globals(): NamedValue[] {
    const own = this.modules.at(0);
    const values = own?.module.globals.map((each) => ({
      name: each.name,
      value: this.valueOf(each, undefined, own.image),
    }));
    return values?.filter(({ value }) => value.location.kind !== 'absent') ?? [];
  }

  valueNamed(name: string): Value {
    const value = name.startsWith('$')
      ? this.register(name.slice(1).toLowerCase())
      : (this.local(name) ?? this.global(name) ?? this.literal(name) ?? this.routine(name) ?? this.symbol(name));
    if (value) return value;
    const own = this.modules.at(0)?.module;
    const hint = own && own.typeEntries.size === 0 ? '; compile with -dbs or -dba to see variables' : '';
    throw complaint(`there is no ${name} here${hint}`);
  }

  typeNamed(name: string): DebugType | undefined {
    for (const { module } of this.modules) {
      const entry = module.typeEntries.get(name) ?? module.typeEntries.get(name.toLowerCase());
      if (entry) return module.types.read(entry);
    }
    return getEntry(STANDARD_TYPES, name.toLowerCase());
  }

  /** A variable hides a type of the same name. */
  isType(name: string): boolean {
    return this.typeNamed(name) !== undefined && !this.local(name) && !this.global(name);
  }

  private local(name: string): Value | undefined {
    const { source, frameAddress } = this.frame ?? {};
    if (!source) return undefined;
    for (let entry = source.routine.entry; entry.parent; entry = entry.parent) {
      if (entry.tag !== Tag.subprogram && entry.tag !== Tag.inlinedSubroutine) continue;
      // The routine around a nested one is taken to be its newest activation.
      const holder = holderOf(entry);
      const frame = this.frames
        .slice(this.index)
        .find((each) => each.source && holderOf(each.source.routine.entry) === holder);
      const variable = frame && findNamed(source.module.localsAt(entry, frame.address), name);
      if (!variable) continue;
      const value = this.valueOf(variable, frame);
      const isElsewhere = value.location.kind === 'register' && frame.frameAddress !== frameAddress;
      return isElsewhere ? new Scope(this.kernel, this.space, [frame], 0).frozen(value) : value;
    }
    return undefined;
  }

  /** A register's value, apart from the frame that gives it its meaning. */
  private frozen({ type, location }: Value): Value {
    const whole = location.kind === 'register' ? this.frame?.general[location.register] : undefined;
    return { type, location: whole === undefined ? ABSENT : { kind: 'number', value: whole } };
  }

  private global(name: string): Value | undefined {
    const found = this.modules.flatMap(({ image, module }) => {
      const variable = findNamed(module.globals, name);
      return variable ? [this.valueOf(variable, undefined, image)] : [];
    });
    return found.find(({ location }) => location.kind !== 'absent') ?? found.at(0);
  }

  private literal(name: string): Value | undefined {
    const word = name.toLowerCase();
    if (word === 'true' || word === 'false') return constant(BOOLEAN, word === 'true' ? -1n : 0n);
    if (word === 'nil' || word === 'null') return constant(ADDRESS, 0n);
    for (const type of this.modules.flatMap(({ module }) => module.enumerations)) {
      const member = type.kind === 'enumeration' ? findNamed(type.members, name) : undefined;
      if (member) return constant(type, member.value);
    }
    return undefined;
  }

  private routine(name: string): Value | undefined {
    for (const source of this.images.map(sourceOf).reverse()) {
      const routine = findNamed(
        source.routines.filter(({ entry }) => entry.tag === Tag.subprogram),
        name,
      );
      if (routine) return inMemory(source.moduleOf(routine).types.routineType(routine.entry), routine.ranges[0].start);
    }
    return undefined;
  }

  /** With only its size to go by, a symbol is an integer or else bytes. */
  private symbol(name: string): Value | undefined {
    for (const { file, globals } of [...this.images].reverse()) {
      const symbol = findNamed(
        objectIn(file).symbols.filter((each) => Object.hasOwn(globals, each.name)),
        name,
      );
      if (!symbol) continue;
      const { kind, size } = symbol;
      const bytes: DebugType = { kind: 'array', element: BYTE, low: 0, high: size - 1 };
      const data = { 1: BYTE, 2: STANDARD_TYPES.short, 4: INTEGER }[size] ?? bytes;
      return inMemory(
        kind === 'routine' ? { kind: 'routine', result: INTEGER, parameters: [] } : data,
        globals[symbol.name],
      );
    }
    return undefined;
  }

  private register(given: string): Value | undefined {
    const { frame } = this;
    if (!frame) throw complaint('no program is running, so there are no registers');
    const name = getEntry(REGISTER_ALIASES, given) ?? given;
    if (name === 'pc') return constant(ADDRESS, frame.resumeAddress);
    if (name === 'sr')
      return frame.live
        ? constant(STANDARD_TYPES['unsigned short'], frame.live.sr)
        : { type: UNSIGNED, location: ABSENT };
    const [, bank, digit] = /^(d|a|fp)([0-7])$/.exec(name) ?? [];
    if (!bank) return undefined;
    const [type, first] = bank === 'fp' ? [REAL, FIRST_FLOAT_REGISTER] : bank === 'a' ? [ADDRESS, 8] : [INTEGER, 0];
    return { type, location: { kind: 'register', register: first + Number(digit) } };
  }

  private valueOf(variable: SourceVariable, frame?: StackFrame, image = frame?.image): Value {
    const activation: Activation = {
      address: frame?.address ?? 0,
      general: frame?.general ?? new Int32Array(0),
      frameAddress: frame?.frameAddress,
      read: (address, size) => {
        const bytes = peekMemory(this, address, size);
        return bytes && Number(numberOf(bytes));
      },
    };
    const { name, type, external } = variable;
    const location = external ? ABSENT : variable.locate(activation);
    // Only the loader knows where an external or a common variable is.
    if (!external && !(location.kind === 'memory' && location.address === 0 && !frame)) return { type, location };
    const address =
      (image && getEntry(image.globals, name)) ??
      findExport(this.images, name) ??
      getEntry(this.kernel.findProcess(this.space)?.variables ?? {}, name);
    return address === undefined ? { type, location: ABSENT } : inMemory(type, address);
  }
}
