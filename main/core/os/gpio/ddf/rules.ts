// What makes a DDF complete and fit for its bus, and which version it needs.
import { AT_SYSTEM_LEVELS } from '../../../machine/bus/at-system.ts';
import { type AddressRange, BUSES, describeRanges, holds } from '../../../machine/bus/buses.ts';
import { claimsOf } from '../../../machine/card-setup.ts';
import type { Card } from '../../../machine/controller/card.ts';
import { hex } from '../../../support/text.ts';
import { busOf, type Ddf, emptyDdf } from './ddf.ts';
import { DDF_OPTIONS } from './option-table.ts';

const SHORT_LIMIT = 0x10000;

export interface VersionReason {
  version: 2 | 3;
  reason: string;
}

export function versionReasons(ddf: Ddf): VersionReason[] {
  const bySize = (reason: string, value: number | undefined): [boolean, 2 | 3, string] => [
    value !== undefined,
    (value ?? 0) < SHORT_LIMIT ? 2 : 3,
    reason,
  ];
  const rules: [applies: boolean, version: 2 | 3, reason: string][] = [
    [ddf.csrPage === undefined, 2, 'no CSR page'],
    [ddf.csrOffset !== undefined, 2, '-csr_offset'],
    [ddf.share, 2, '-share'],
    bySize('-memory_base', ddf.memoryBase),
    bySize('-memory_size', ddf.memorySize),
    [ddf.at, 3, '-at'],
    [ddf.vme, 3, '-vme'],
    [ddf.dmaChannel !== undefined, 3, '-dma_channel'],
    [ddf.debug, 3, '-debug'],
    [ddf.multiple, 3, '-multiple'],
    [ddf.levels.some((routine, level) => level > 7 && routine !== null), 3, 'an interrupt level above 7'],
  ];
  return rules.flatMap(([applies, version, reason]) => (applies ? { version, reason } : []));
}

/** A DDF's version is raised when a change needs that, and never lowered. */
export const withNeededVersion = (ddf: Ddf): Ddf => ({
  ...ddf,
  version: Math.max(ddf.version, ...versionReasons(ddf).map(({ version }) => version)),
});

/** The names of the options that have still to be given. */
export function missingOptions(ddf: Ddf): string[] {
  const missing = DDF_OPTIONS.filter(({ required, field }) => required && (ddf[field] ?? '') === '').map(
    ({ name }) => name,
  );
  return ddf.levels.some(Boolean) && !ddf.interruptLibrary ? [...missing, '-interrupt_library'] : missing;
}

export interface DdfProblem {
  option: string;
  message: string;
}

/** Narrower than what the calls take. */
function unitsFor(ddf: Ddf): [units: AddressRange, where: string] {
  if (ddf.at) return [[0, 15], 'on the AT bus'];
  if (ddf.vme) return [[8, 14], 'on the VMEbus'];
  return ddf.large ? [[0, 7], 'on the MULTIBUS'] : [[0, 5], 'for a 16-bit MULTIBUS controller'];
}

function levelProblem(ddf: Ddf, level: number, [units, where]: [AddressRange, string]): string | undefined {
  if (!holds(units, level)) return `${level} is not from ${units[0]} to ${units[1]}, as it must be ${where}`;
  const owner = ddf.at ? AT_SYSTEM_LEVELS[level] : undefined;
  return owner && `${level} belongs to the system's ${owner}`;
}

/** `ranges` are where the registers may be. */
export function csrProblem(ddf: Ddf, ranges: AddressRange[]): string | undefined {
  const { csrPage, csrHigh, at } = ddf;
  if (csrPage === undefined) return undefined;
  const { csrPageSize, title } = BUSES[busOf(ddf)];
  const excess = csrPage % csrPageSize;
  if (excess !== 0) {
    return `${hex(csrPage)} is not a multiple of ${hex(csrPageSize)}; use -csr_page ${hex(csrPage - excess)} -csr_offset ${hex(excess)}`;
  }
  if (csrHigh !== undefined && !at) return 'only an AT device can have a range';
  const length = (csrHigh ?? csrPage) - csrPage + 1;
  if (length > 0 && ranges.some((range) => holds(range, csrPage, length))) return undefined;
  return `on the ${title} the registers must lie in ${describeRanges(ranges)}`;
}

export function busProblems(ddf: Ddf): DdfProblem[] {
  const bus = BUSES[busOf(ddf)];
  const buses = [ddf.at && '-at', ddf.vme && '-vme', ddf.large && '-20_bit_addressing'].filter(
    (name) => name !== false,
  );
  if (buses.length > 1) return [{ option: buses[1], message: `it cannot go with ${buses[0]}` }];
  const levelRange: [AddressRange, string] = [bus.units, `on the ${bus.title}`];
  const found: [string, string | undefined][] = [
    ['-unit', ddf.unit === undefined ? undefined : levelProblem(ddf, ddf.unit, unitsFor(ddf))],
    ...ddf.levels.map((routine, level): [string, string | undefined] => [
      '-interrupt_routine',
      routine === null ? undefined : levelProblem(ddf, level, levelRange),
    ]),
    ['-csr_page', csrProblem(ddf, ddf.at ? [[0, 0x3ff]] : bus.csrRanges)],
  ];
  return found.flatMap(([option, message]) => (message ? { option, message } : []));
}

/** The fields that the hardware decides. */
export function ddfForCard({ setup, controller }: Card, node: number): Ddf {
  const { bus, registers } = claimsOf(setup);
  const ddf = emptyDdf();
  if (controller.interrupts.length > 1) ddf.levels.fill('', setup.unit, setup.unit + controller.interrupts.length);
  return {
    ...ddf,
    at: bus === 'at',
    vme: bus === 'vme',
    large: bus === 'multibus' && (controller.addressBits > 16 || setup.unit > 5),
    unit: setup.unit,
    node,
    csrPage: setup.csr,
    csrHigh: bus === 'at' && registers[1] - registers[0] >= 8 ? registers[1] : undefined,
    dmaChannel: setup.dma,
    memoryBase: setup.memory,
    memorySize: controller.memorySize,
  };
}
