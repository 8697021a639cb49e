import { beforeAll, describe, expect, it } from 'vitest';
import { PAGE_SIZE } from '../../../../main/core/cpu/processor.ts';
import { Coverage } from '../../../../main/core/debug/timeline/summary.ts';
import { TICKS_PER_SECOND } from '../../../../main/core/machine/clock.ts';
import { encodeText } from '../../../../main/core/support/text.ts';
import * as contract from '../../../../preload/contract/areas/inspector.ts';
import { findAddress, parsePattern } from '../../../../renderer/inspector/memory/typed-input.ts';
import { probeProgram } from './watched-node.ts';

let [probe, look, space, buffer] = [];

describe('a program at rest after a transfer', () => {
  const bytesAt = (where, address, length) => {
    const both = look.readPages({ space: where, address, count: 2 }).flatMap(({ bytes }) => [...(bytes ?? [])]);
    return both.slice(address % 1024, (address % 1024) + length);
  };
  const addressOf = (name) => findAddress(name, look.listLandmarks({ space }));
  const TEXT = [...encodeText('across')];

  beforeAll(() => {
    probe = probeProgram(
      'bm',
      `for (n = 0; n < 6; n++) pages[1021 + n] = "BDSPTT"[n] + 31;
      pages[4095] = 0x5A;
      pbu_$allocate_map(2, 4096, true, 0x3000, &st);
      pbu_$wire(2, pages, 3072, &st);
      pbu_$map(2, pages, 2048, 0x3000, &st);
      WORD(2) = 0x3000; WORD(4) = 2048;
      LONG(6) = 0x12000;
      BYTE(0) = 2;
      printf("%lx %lx\\n", pages, csr); REST;`,
    );
    look = probe.look;
    const shell = probe.node.open({ commands: probe.command, interactive: false });
    shell.run(1);
    const [, pages, csr] = /^(\w+) (\w+)$/m.exec(shell.output);
    [buffer, probe.csr] = [Number.parseInt(pages, 16), Number.parseInt(csr, 16)];
    space = { kind: 'process', process: look.nodePulse().process };
  });

  it('has the same bytes in its process, on the bus, in physical memory and in the card', () => {
    const bus = { kind: 'bus', bus: 'multibus' };
    expect(bytesAt(space, buffer + 1021, 6)).toEqual(TEXT);
    expect(bytesAt(bus, 0x3000 + 1021, 6)).toEqual(TEXT);
    expect(bytesAt({ kind: 'card', card: 'bm', store: 'storage' }, 0x12000 + 1021, 6)).toEqual(TEXT);
    const [{ home }] = look.readPages({ space: bus, address: 0x3400, count: 1 });
    expect(bytesAt({ kind: home.space }, home.address, 3)).toEqual(TEXT.slice(3));
  });

  it('marks pages as mapped, wired, resident or none of these', () => {
    const marks = look
      .readPages({ space, address: buffer, count: 5 })
      .map((page) => [page.resident, page.wired, page.mapped].map(Number).join(''));
    expect(marks).toEqual(['111', '111', '110', '100', '000']);
    expect(look.readPages({ space, address: 0xffffffff, count: 4 })).toEqual([
      expect.objectContaining({ address: 0xfffffc00, note: 'nothing is here' }),
    ]);
  });

  it('shows the CSR page without withdrawing the interrupt, which a read of status would', () => {
    const [{ bytes, present }] = look.readPages({ space, address: probe.csr, count: 1 });
    expect([...bytes.subarray(0, 10)]).toEqual([2, 0xc0, 0x30, 0, 8, 0, 0, 1, 0x20, 0]);
    expect(present.indexOf(0)).toBe(10);
    expect(look.listCards()[0]).toMatchObject({ name: 'bm0', device: '/dev/probe', requesting: true, busy: false });
  });

  it('tells what changed last, and which line wrote each register', () => {
    const registers = Object.fromEntries(look.readCardRegisters({ card: 'bm' }).map((each) => [each.name, each]));
    expect(Object.values(registers).filter(({ change }) => change?.isLatest)).toEqual([registers.status]);
    expect(registers.status).toMatchObject({ value: 0xc0, change: { previous: 0x10 }, mode: 'read-only' });
    expect(registers.bm_address.write).toMatchObject({
      value: 0x12000,
      site: { file: '/user/probe.c', line: probe.lineOf('LONG(6) =') },
    });
    expect(() => look.readCardRegisters({ card: 'tape' })).toThrow('there is no such card');
  });

  it('finds bytes across a page boundary and into an untouched page, going round from the end', () => {
    const find = (typed, from) => look.searchMemory({ space, from, pattern: parsePattern(typed) });
    expect([find("'across'", 0), find('across', buffer + 1021), find('61 63 72 6F', buffer + 1022)]).toEqual(
      Array(3).fill(buffer + 1021),
    );
    expect(find('5A 00 00 00', buffer)).toBe(buffer + 4095);
    expect(find("'not anywhere'", 0)).toBeUndefined();
    expect(() => look.searchMemory({ space, from: 0, pattern: new Uint8Array(0) })).toThrow('1 to 1024 bytes');
  });

  it('goes from a symbol to its address and back', () => {
    const pointer = new DataView(Uint8Array.from(bytesAt(space, addressOf('pages'), 4)).buffer);
    expect(pointer.getUint32(0)).toBe(buffer);
    expect(look.nameAddress({ space, address: addressOf('LIST + 1c') })).toMatch(/^list\+1C in .*probe.bin/);
    expect([addressOf('16#1A0-10'), addressOf('nobody')]).toEqual([0x190, undefined]);
  });

  it('lists what the unit holds', () => {
    const [units, levels] = look.gpioTables();
    // pbu_$allocate_map gives a page more than the length needs, so that it can start anywhere.
    expect(units.rows).toEqual([
      ['2', '/dev/probe', 'bm0', `${space.process}`, expect.stringContaining('MULTIBUS 400'), '3', 'map 3000-43FF'],
    ]);
    expect(levels.rows[0]).toEqual(['2', 'bm0', '2', 'the system', 'masked, requested']);
  });
});

it("the window, which cannot import the core, has the core's constants", () => {
  expect({ ...contract }).toMatchObject({ PAGE_SIZE, TICKS_PER_SECOND, Coverage });
});
