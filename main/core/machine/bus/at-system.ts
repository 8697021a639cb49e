// What the system itself keeps on the PC AT bus.
import type { AddressRange } from './buses.ts';

/** Where port 0 lies in the processor's physical address space. */
export const AT_IO_BASE = 0x40000;

/** Devices that Apollo supplied, whether or not a given node has them. */
export const AT_SYSTEM_DEVICES: { name: string; ports: AddressRange }[] = [
  { name: 'winchester', ports: [0x1a0, 0x1a7] },
  { name: 'tape', ports: [0x200, 0x207] },
  { name: 'ring', ports: [0x220, 0x23f] },
  { name: 'second ring', ports: [0x240, 0x25f] },
  { name: 'ethernet', ports: [0x300, 0x30f] },
  { name: 'second ethernet', ports: [0x310, 0x31f] },
  { name: 'ring', ports: [0x320, 0x33f] },
  { name: 'second ring', ports: [0x340, 0x35f] },
  { name: 'monochrome display', ports: [0x3b0, 0x3bf] },
  { name: 'color display', ports: [0x3d0, 0x3df] },
  { name: 'floppy', ports: [0x3f0, 0x3f7] },
];

/** The interrupt levels that every node uses. Those of optional devices are free, as no node here has them. */
export const AT_SYSTEM_LEVELS: Partial<Record<number, string>> = {
  0: 'timer',
  1: 'serial lines',
  2: 'second interrupt controller',
  3: 'ring',
  6: 'floppy',
  8: 'calendar',
  13: 'diagnostic interrupt',
  14: 'winchester',
};
