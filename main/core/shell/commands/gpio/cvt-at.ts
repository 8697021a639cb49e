// cvt_at: where a PC AT port lies in the processor's physical memory, and what it might collide with.
import { PAGE_SHIFT, PAGE_SIZE } from '../../../cpu/processor.ts';
import { AT_IO_BASE, AT_SYSTEM_DEVICES } from '../../../machine/bus/at-system.ts';
import { atPortOffset, holds } from '../../../machine/bus/buses.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { hex } from '../../../support/text.ts';
import { parseHex } from '../../../support/typed-text.ts';
import { defineUtility } from '../../options.ts';

const TEN_BITS = 0x3ff;
const HEADINGS = ['AT Addr', 'DOMAIN Phys Addr', 'DOMAIN PPN', 'Page offset', 'CSR Iova'];

const physicalOf = (port: number): number => AT_IO_BASE + atPortOffset(port);
const pageOfPort = (port: number): number => physicalOf(port) >> PAGE_SHIFT;
const isTenBit = (port: number): boolean => port <= TEN_BITS;
const row = (cells: string[]): string =>
  `${cells.map((cell, column) => cell.padStart(HEADINGS[column].length)).join('   ')}\n`;

function portsIn(word: string): number[] {
  const ends = word.split('-').map(parseHex);
  const [low, high] = [ends[0], ends.at(-1)];
  if (ends.length > 2 || low === undefined || high === undefined || Math.max(low, high) > 0xffff) {
    throw complaint('not a hexadecimal address from 0 to FFFF, or a range of them', word);
  }
  if (low > high) throw complaint('the range runs backwards', word);
  if (isTenBit(low) !== isTenBit(high)) throw complaint('both ends must be 10-bit (0-3FF) or 16-bit (400-FFFF)', word);
  return Array.from({ length: high - low + 1 }, (_, index) => low + index);
}

/** Ports of earlier arguments, by the two things that they could share with a later one. */
interface Earlier {
  byPage: Map<number, number>;
  tenBit: Map<number, number>;
  sixteenBit: Map<number, number>;
}

function warningsFor(port: number, earlier: Earlier): string[] {
  const above = `Warning: Above address (${hex(port)})`;
  const device = AT_SYSTEM_DEVICES.find(({ ports }) => holds(ports, port & TEN_BITS));
  const neighbour = earlier.byPage.get(pageOfPort(port));
  const twin = (isTenBit(port) ? earlier.sixteenBit : earlier.tenBit).get(port & TEN_BITS);
  const warnings: string[] = [];
  if (device) {
    const page = hex(pageOfPort(port) << PAGE_SHIFT);
    warnings.push(`${above} may occupy same physical page as\nDOMAIN device, if present: ${device.name} (${page}).\n`);
  }
  if (neighbour !== undefined) warnings.push(`${above} occupies same physical page as address ${hex(neighbour)}.\n`);
  if (twin !== undefined) warnings.push(`${above} will conflict on the bus with address ${hex(twin)}.\n`);
  return warnings;
}

export const cvtAt = defineUtility({
  name: 'cvt_at',
  names: [1],
  help: {
    longName: 'convert_at_addresses',
    summary: 'Convert PC AT I/O addresses to processor physical addresses.',
    usage: 'at_addr | at_addr1-at_addr2 ...',
    description:
      'Each group of eight ports has a page of its own. For each hexadecimal address, cvt_at shows its physical address, ' +
      'page and offset, and its CSR iova; crddf -csr_page takes that rounded down to a multiple of 8. It warns of an ' +
      'address on the page of a Domain device, of two arguments on one page, and of a 10-bit address (0-3FF) and a ' +
      '16-bit one that a 10-bit card cannot tell apart. The ends of a range must be both 10-bit or both 16-bit.',
    examples: ['cvt_at 5100', 'cvt_at 180-18F 2F8'],
    seeAlso: ['crddf'],
  },
  run(context, { names }) {
    const earlier: Earlier = { byPage: new Map(), tenBit: new Map(), sixteenBit: new Map() };
    const lines = [row(HEADINGS)];
    for (const ports of names.map(portsIn)) {
      for (const port of ports) {
        const physical = physicalOf(port);
        const values = [port, physical, pageOfPort(port), physical % PAGE_SIZE, port & TEN_BITS];
        lines.push(row(values.map((value) => hex(value))), ...warningsFor(port, earlier));
      }
      for (const port of ports.reverse()) {
        earlier.byPage.set(pageOfPort(port), port);
        (isTenBit(port) ? earlier.tenBit : earlier.sixteenBit).set(port & TEN_BITS, port);
      }
    }
    context.print(lines.join(''));
    return Severity.ok;
  },
});
