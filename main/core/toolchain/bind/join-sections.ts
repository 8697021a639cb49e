// Combines the sections that have one name. Ordinary shares follow one another; overlay shares all start at 0.
import { roundUp } from '../../support/bytes.ts';
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { hex } from '../../support/text.ts';
import type { Section } from '../elf/object-file.ts';
import { type Binding, describeModule, type Module } from './request.ts';

/** Where one module's section lies in the output. */
export interface Share {
  section: number;
  offset: number;
  size: number;
}

export interface PlacedModule extends Module {
  /** By the index of the module's own section. */
  shares: Share[];
}

/** GCC gives a routine or a variable a section of its own on request, as `.text.main`. */
const outputNameOf = (name: string) => /^\.(text|rodata|data|bss)(?=\.)/.exec(name)?.[0] ?? name;

/** Constants can live in a section of either other kind. */
function joinKinds(left: Section['kind'], right: Section['kind']): Section['kind'] | undefined {
  if (left === right) return left;
  if (left === 'debug' || right === 'debug') return undefined;
  if (left === 'constant') return right;
  return right === 'constant' ? left : undefined;
}

/** Lays the sections out. They have no contents yet. */
export function placeSections(modules: Module[], binding: Binding): { sections: Section[]; placed: PlacedModule[] } {
  const sections: Section[] = [];
  const byName = new Map<string, { index: number; end: number }>();

  const place = (input: Section, module: Module): Share => {
    const name = outputNameOf(input.name);
    const known = byName.get(binding.keyOf(name)) ?? { index: sections.length, end: 0 };
    byName.set(binding.keyOf(name), known);
    sections[known.index] ??= { name, kind: input.kind, size: 0, alignment: 1, relocations: [] };
    const section = sections[known.index];
    const kind = joinKinds(section.kind, input.kind);
    if (kind) section.kind = kind;
    else
      binding.error(`section ${name} holds ${input.kind} in ${describeModule(module)}, but ${section.kind} before it`);

    // A gap between two units of debug data would be read as a third.
    const offset = input.overlay ? 0 : roundUp(known.end, input.kind === 'debug' ? 1 : input.alignment);
    if (!input.overlay) known.end = offset + input.size;
    section.size = Math.max(section.size, offset + input.size);
    section.alignment = Math.max(section.alignment, input.alignment);
    if (input.overlay) section.overlay = true;
    if (input.looks) section.looks = true;
    if (input.marked) section.marked = true;
    return { section: known.index, offset, size: input.size };
  };

  const placed = modules.map((module) => ({
    ...module,
    shares: module.object.sections.map((section) => place(section, module)),
  }));
  return { sections, placed };
}

function checkSizes(sections: Section[], placed: PlacedModule[], binding: Binding): void {
  const initialised = new Set(sections.filter(({ kind }) => kind !== 'data'));
  for (const { object, shares } of placed) {
    for (const [index, { bytes }] of object.sections.entries())
      if (bytes) initialised.add(sections[shares[index].section]);
  }
  if (sections.length > LIMITS.sections) binding.error(`there would be more than ${describeLimit('sections')}`);
  for (const { name, size } of sections) {
    if (size > LIMITS.section) binding.error(`section ${name} would be larger than ${describeLimit('section')}`);
  }
  if ([...initialised].reduce((total, { size }) => total + size, 0) > LIMITS.initialisedData) {
    binding.error(`the code and initialised data would be larger than ${describeLimit('initialisedData')}`);
  }
}

/** A zero byte counts as uninitialised, so each module may initialise its own part of an overlay section. */
function overlayBytes(target: Uint8Array, bytes: Uint8Array): number | undefined {
  let firstClash: number | undefined;
  for (const [offset, byte] of bytes.entries()) {
    if (byte === 0) continue;
    if (target[offset] !== 0 && target[offset] !== byte) firstClash ??= offset;
    target[offset] = byte;
  }
  return firstClash;
}

/** Copies every share's bytes into its section. */
export function fillSections(sections: Section[], placed: PlacedModule[], binding: Binding): void {
  checkSizes(sections, placed, binding);
  if (binding.failed) return;
  for (const module of placed) {
    for (const [index, { bytes }] of module.object.sections.entries()) {
      if (!bytes) continue;
      const { offset, section: sectionIndex } = module.shares[index];
      const section = sections[sectionIndex];
      section.bytes ??= new Uint8Array(section.size);
      if (!section.overlay) {
        section.bytes.set(bytes, offset);
        continue;
      }
      const clash = overlayBytes(section.bytes.subarray(offset), bytes);
      if (clash === undefined) continue;
      const where = `offset ${hex(offset + clash)} of section ${section.name}`;
      binding.error(`${describeModule(module)} gives ${where} another initial value than an earlier module does`);
    }
  }
}
