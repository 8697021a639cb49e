// The options of crddf that set a field. This one table of plain data drives the command, its help and the DDF editor.
import type { DdfFlag, TextField } from './ddf.ts';

export type NumberField = 'unit' | 'stackSize' | 'csrOffset' | 'memoryBase' | 'memorySize' | 'dmaChannel';

export type DdfOption = { name: string; operands: string; summary: string; required?: boolean } & (
  | { kind: 'flag'; field: DdfFlag }
  /** With `optional`, giving no text clears the field. */
  | { kind: 'text'; field: TextField; optional?: boolean }
  | { kind: 'number'; field: NumberField; radix: 10 | 16; least: number; most: number }
  | { kind: 'node'; field: 'node'; checked: boolean }
  | { kind: 'csr'; field: 'csrPage' }
  | { kind: 'level'; field: 'levels' }
  | { kind: 'type'; field: 'type' }
);

const flag = (name: string, field: DdfFlag, summary: string): DdfOption => ({
  name,
  operands: '',
  kind: 'flag',
  field,
  summary,
});

function text(name: string, operands: string, field: TextField, summary: string, required?: boolean): DdfOption {
  return { name, operands, kind: 'text', field, optional: operands.startsWith('['), summary, required };
}

function hexadecimal(name: string, operands: string, field: NumberField, most: number, summary: string): DdfOption {
  return { name, operands, kind: 'number', field, radix: 16, least: 0, most, summary };
}

function decimal(name: string, field: NumberField, [least, most]: [number, number], summary: string): DdfOption {
  return { name, operands: 'n', kind: 'number', field, radix: 10, least, most, summary };
}

export const DDF_OPTIONS: readonly DdfOption[] = [
  flag('-at', 'at', 'The device is on the PC AT bus.'),
  flag('-vme', 'vme', 'The device is on the VMEbus.'),
  flag('-20_bit_addressing', 'large', 'A MULTIBUS controller that can use the whole 1 MB I/O map.'),
  {
    ...decimal(
      '-unit',
      'unit',
      [0, 15],
      "The device's lowest interrupt level: 0-5 on a MULTIBUS, or 0-7 for a 20-bit controller; 8-14 on the VMEbus; 0-15 on the AT bus, less the system's own.",
    ),
    required: true,
  },
  {
    name: '-node',
    operands: '[id|*]',
    kind: 'node',
    field: 'node',
    checked: true,
    required: true,
    summary: 'The node that the device is on, in hexadecimal; * is this one.',
  },
  {
    name: '-nodef',
    operands: '[id|*]',
    kind: 'node',
    field: 'node',
    checked: false,
    summary: 'As -node, but the node need not exist.',
  },
  {
    name: '-csr_page',
    operands: 'iova [high]',
    kind: 'csr',
    field: 'csrPage',
    summary:
      'The bus address of the registers, in hexadecimal: a multiple of 400, or of 8 on the AT bus, where a second address ends a range of more than eight ports. Without it no page is mapped.',
  },
  text('-call_library', 'pathname', 'callLibrary', 'The call side of the driver.', true),
  text('-interrupt_library', '[pathname]', 'interruptLibrary', 'The interrupt side of the driver.'),
  text('-initialization_routine', 'name', 'initRoutine', 'Called when the device is acquired.', true),
  text('-cleanup_routine', '[name]', 'cleanupRoutine', 'Called when the device is released.'),
  {
    name: '-interrupt_routine',
    operands: 'level [name]',
    kind: 'level',
    field: 'levels',
    summary:
      "Gives the device an interrupt level, and a routine for it. With no routine the system advances the level's eventcount and leaves it masked. May be repeated; the unit's own level is always used.",
  },
  decimal('-stack_size', 'stackSize', [1, 32767], 'Bytes of interrupt stack, in decimal; 1024 unless given.'),
  flag(
    '-multiple',
    'multiple',
    'The driver serves several devices, so libraries that are already loaded are used again.',
  ),
  flag('-share', 'share', "The controller's memory is mapped in global space, for any process to use."),
  {
    name: '-type',
    operands: 'name',
    kind: 'type',
    field: 'type',
    summary: "Opening the file as a stream goes through this type's manager; see crty.",
  },
  hexadecimal(
    '-csr_offset',
    'offset',
    'csrOffset',
    0x3ff,
    'For the driver: where the registers start in the CSR page, in hexadecimal.',
  ),
  hexadecimal(
    '-memory_base',
    'iova',
    'memoryBase',
    0xffffff,
    'For the driver: the bus address of controller memory, in hexadecimal.',
  ),
  hexadecimal(
    '-memory_size',
    'length',
    'memorySize',
    0x1000000,
    'For the driver: the size of controller memory, in hexadecimal.',
  ),
  decimal('-dma_channel', 'dmaChannel', [0, 7], 'For the driver: the DMA channel of an AT controller.'),
  flag('-debug', 'debug', 'For the driver: sets the debug flag.'),
  text('-revision', '[text]', 'revision', 'For the driver: up to 8 characters.'),
  text('-serial_number', '[text]', 'serialNumber', 'For the driver: up to 16 characters.'),
  text('-user_info', '[text]', 'userInfo', 'For the driver: up to 64 characters.'),
];
