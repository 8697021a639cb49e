// What GPIO remembers: the acquired devices, and all that each of their units holds.
import { BUSES, type BusName } from '../../machine/bus/buses.ts';
import type { Card } from '../../machine/controller/card.ts';
import type { Kernel } from '../kernel.ts';
import type { Extent } from '../loader/image.ts';
import type { ProcessContext } from '../process/context.ts';
import { defineData } from '../process/process.ts';
import { StatusError } from '../status/status.ts';
import { PbuStatus } from './statuses.ts';

export interface Device {
  /** Tells one acquisition of a unit from the next. */
  serial: number;
  unit: number;
  bus: BusName;
  path: string;
  /** It may use the I/O map above 64 KB. */
  wide: boolean;
  /** From a `-share` DDF: any process may use the unit. */
  global: boolean;
  process: number;
  /** It is released when the program at this place in `Process.programs` ends. */
  programLevel: number;
  /** Who releases it in the ordinary way. */
  holder: 'program' | 'aqdev';
  ddfAddress: number;
  /** `address` is where the pages are mapped, and the diagnostic frame follows them even when there are none. */
  csr: { iova?: number; address: number; pages: number };
  stack: Extent;
  /** The wired page that holds the diagnostic frame. */
  diagnostics: number;
  /** Each library by the start of its code. */
  interruptLibrary?: number;
  callLibrary?: number;
  cleanupRoutine?: number;
  /** Its cleanup routine is running. */
  releasing?: boolean;
}

/** One interrupt level of a device. */
export interface Unit {
  number: number;
  /** The device's own unit number. */
  device: number;
  routine?: number;
  /** It has interrupted since the last `pbu_$wait`. */
  pending: boolean;
  faulted: boolean;
  /** A `pbu_$opts_t`. */
  control: number;
}

/** Bus addresses that are set aside: a unit's part of the I/O map, or its controller memory. */
export interface Range extends Extent {
  unit: number;
  bus: BusName;
  /** For controller memory: where `start` is mapped, and how the driver asked for it. */
  mapping?: { space: number; address: number; iova: number; length: number };
}

export interface GpioState {
  devices: Record<number, Device>;
  units: Record<number, Unit>;
  /** Oldest first. */
  ranges: Range[];
  /** The unit that holds each pool eventcount, by handle, and each DMA channel. */
  eventcounts: Record<number, number>;
  channels: Record<number, number>;
  nextSerial: number;
  /** The code that an interrupt routine returns to. */
  interruptReturn?: number;
}

const createState = (): GpioState => ({
  devices: {},
  units: {},
  ranges: [],
  eventcounts: {},
  channels: {},
  nextSerial: 1,
});
const gpioData = defineData('gpio', createState);

export const gpioState = (kernel: Kernel): GpioState => gpioData.of(kernel.state);

/** For whoever only looks. */
export const peekGpioState = (kernel: Pick<Kernel, 'state'>): GpioState => gpioData.peek(kernel.state) ?? createState();

export const unitEventcount = (unit: number): number => 0x20 + unit;

export const mapAreaOf = (kernel: Kernel, unit: number): Range | undefined =>
  gpioState(kernel).ranges.find((range) => range.unit === unit && !range.mapping);

export const controllerMemoryOf = (kernel: Kernel, unit: number): Range | undefined =>
  gpioState(kernel).ranges.find((range) => range.unit === unit && range.mapping);

/** VME memory in the low megabyte takes the addresses through which the processor reaches the MULTIBUS. */
export const isMultibusOff = (kernel: Kernel): boolean =>
  gpioState(kernel).ranges.some(({ bus, start }) => bus === 'vme' && start < 0x100000);

/** The bus that a unit number belongs to on this node. */
export function busOfUnit({ machine }: Kernel, unit: number): BusName {
  const { buses } = machine.model;
  const bus = unit > 7 && buses.includes('multibus') ? 'vme' : buses[0];
  if (unit > 15 || !buses.includes(bus)) throw new StatusError(PbuStatus.badUnit);
  return bus;
}

export interface HeldUnit {
  unit: Unit;
  device: Device;
}

/** The light check, which does not ask who holds the unit. */
export function acquiredUnit({ kernel }: ProcessContext, number: number): HeldUnit {
  busOfUnit(kernel, number);
  const { units, devices } = gpioState(kernel);
  const unit = units[number];
  if (!unit) throw new StatusError(PbuStatus.notAcquired);
  return { unit, device: devices[unit.device] };
}

/** The full check. */
export function ownedUnit(context: ProcessContext, number: number): HeldUnit {
  const held = acquiredUnit(context, number);
  if (held.device.process !== context.process.id && !held.device.global) throw new StatusError(PbuStatus.unitInUse);
  return held;
}

export const LIGHT_CHECK = [PbuStatus.badUnit, PbuStatus.notAcquired];
export const FULL_CHECK = [...LIGHT_CHECK, PbuStatus.unitInUse];

/** The acquired device whose CSR pages hold the card's registers, or else the one that has its unit. */
export function deviceOf(kernel: Kernel, { controller, setup }: Card): Device | undefined {
  const devices = Object.values(peekGpioState(kernel).devices).filter(({ bus }) => bus === controller.bus);
  const { csrPageSize } = BUSES[controller.bus];
  const reaches = ({ csr: { iova, pages } }: Device) => {
    const start = iova === undefined ? Infinity : iova - (iova % csrPageSize);
    return setup.csr >= start && setup.csr < start + pages * csrPageSize;
  };
  const hasUnit = ({ unit }: Device) => unit === setup.unit;
  return devices.find((device) => reaches(device) && hasUnit(device)) ?? devices.find(reaches) ?? devices.find(hasUnit);
}
