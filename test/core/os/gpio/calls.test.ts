// Every status that the reference gives a routine, provoked by a guest program, in the reference's order of checks.
import { describe, expect, it } from 'vitest';
import { cProgram, expectCalls, expectNothingHeld, mustRun, probeDdf, probeNode } from '../../../support/gpio.ts';

const DRIVER_GLOBALS = 'extern char *csr; extern pbu_$ddf_t *ddf; extern long cleanup_status, cleanups;';
const FAIL = 0x80000000;

/** Each call on unit U. One with only the light check has the status that it then gives on another process's unit. */
const UNIT_CALLS = [
  ['pbu_$release(U, false, &st)'],
  ['pbu_$wire(U, pages, 1, &st)'],
  ['pbu2_$wire(U, pages, 1, &st)'],
  ['pbu_$unwire(U, pages, 1, false, &st)'],
  ['pbu2_$unwire(U, pages, 1, false, &st)'],
  ['pbu_$wire_special(U, 0, pages, 1, list, 64, &word, &st)'],
  ['pbu_$allocate_map(U, 1, false, 0, &st)'],
  ['pbu2_$allocate_map(U, 1, false, 0, &st)'],
  ['pbu_$free_map(U, &st)'],
  ['pbu2_$free_map(U, &st)'],
  ['pbu_$map_controller(U, 0, 1, &st)'],
  ['pbu2_$map_controller(U, 0, 1, &st)'],
  ['pbu_$unmap_controller(U, pages, 1, &st)'],
  ['pbu2_$unmap_controller(U, pages, 1, &st)'],
  ['pbu_$control(U, 0, &unit, 0, &st)'],
  ['pbu_$read_csr(U, *pages, &word, false, &st)'],
  ['pbu_$write_csr(U, *pages, 0, false, &st)'],
  ['pbu_$get_ec(U, 0, &ec, &st)'],
  ['pbu_$allocate_ec(U, &st)'],
  ['pbu_$release_ec(U, ec, &st)'],
  ['pbu_$map(U, pages, 1, 0, &st)', 0x14],
  ['pbu2_$map(U, pages, 1, 0, &st)', 0x14],
  ['pbu_$unmap(U, pages, 1, 0, &st)', 0x14],
  ['pbu2_$unmap(U, pages, 1, 0, &st)', 0x14],
  ['pbu_$wait(U, 0, false, &st)', 0],
  ['pbu_$dma_start(U, 1, 0, pages, 1, 0, &st)', 0x32],
  ['pbu2_$dma_start(U, 1, 0, pages, 0, 1, 0, &st)', 0x32],
  ['pbu_$dma_stop(U, 1, &st)', 0x32],
  ['pbu2_$dma_stop(U, 1, &st)', 0x32],
];

describe('unit checks', () => {
  it("refuse a unit that is out of range, not acquired or another process's", () => {
    const node = probeNode({ model: 'dn660' });
    node
      .open()
      .type(`${probeDdf('two', '-unit 2')}; aqdev /dev/two\n`)
      .run();
    const steps = UNIT_CALLS.flatMap(([call, light = 0x0d]) => [
      [call.replace('U', '8'), 0x0c],
      [call.replace('U', '7'), 0x0e],
      [call.replace('U', '2'), light],
    ]);
    const unchecked = ['pbu_$enable_device', 'pbu_$disable_device', 'pbu_$device_interrupting'].flatMap((name) => [
      [`${name}(8, &st)`, 0x0c],
      [`${name}(5, &st)`, 0],
    ]);
    expectCalls(node, '', [...steps, ...unchecked], 'ec2_$ptr_t ec;');
  });
});

describe('on the 16-bit MULTIBUS', () => {
  it('wires, maps and probes', () => {
    const node = probeNode({ model: 'dn660' });
    mustRun(node, `${probeDdf('bm', '-unit 2 -csr_page 400')}; ${probeDdf('other', '-unit 4')}`);
    const steps = [
      ['pbu_$get_info(5, &info, &st)', 0x10],
      ['pbu_$get_info(6, &info, &st); n = info.version << 8 | info.bus_kinds << 4 | info.map_kinds', 0, 0x111],
      ['n = sizeof *ddf << 16 | ddf->csr_page_iova | ddf->unit_number', 0, (848 << 16) | 0x402],
      ['pbu2_$wire(2, pages, 0, &st)', 0x26],
      ['pbu2_$wire(2, (char *)0x10000, 1, &st)', 0x20],
      ['pbu2_$wire(2, malloc(500 * K), 440 * K, &st)', 0x23],
      ['pbu2_$wire(2, csr, 1, &st)', FAIL | 0x1e0027],
      ['pbu2_$wire(2, pages, 200 * K, &st)', FAIL | 0x40004],
      ['pbu2_$unwire(2, pages, 1, false, &st)', 0x1b],
      ['pbu_$wire(2, pages + 2 * K + 10, 10, &st)', 0],
      ['pbu_$wire(2, pages, 2 * K + 1, &st)', 0x19],
      ['pbu_$unwire(2, pages, 0, false, &st)', 0x26],
      ['pbu_$unwire(2, csr, 1, false, &st)', 0x27],
      ['pbu_$unwire(2, pages + K, 3 * K, false, &st)', 0x1b],
      ['pbu_$unwire(2, pages + K, 1, false, &st)', 0x1b],
      ['pbu_$unwire(2, pages, 1, true, &st)', 0],
      ['pbu_$wire_special(2, 0, pages, 1, list, 64, &word, &st)', 0x32],
      ['pbu_$control(2, 0, &unit, 0, &st)', 0x32],

      ['pbu_$free_map(2, &st)', 0x14],
      ['pbu2_$allocate_map(2, -1, false, 0, &st)', 0x10],
      ['pbu2_$allocate_map(2, 66 * K, false, 0, &st)', 0x11],
      ['pbu2_$allocate_map(2, 64 * K, false, 0, &st); pbu_$free_map(2, &st)', 0],
      ['pbu_$allocate_map(2, 32768, true, 32 * K, &st)', 0x15],
      ['n = pbu_$allocate_map(2, 32768, true, 31 * K, &st)', 0, 31 * 1024],
      ['pbu_$allocate_map(2, 1, false, 0, &st)', 0x13],
      ['acquire("/dev/other"); pbu_$allocate_map(4, 2, true, 30 * K, &st)', 0x12],
      ['pbu_$allocate_map(4, 31 * K, false, 0, &st)', 0x11],
      ['pbu_$map_controller(4, 0, 5 * K, &st); n = pbu_$allocate_map(4, K + 1, false, 0, &st)', 0, 29 * 1024],

      ['pbu_$map(2, pages, 1, 30 * K, &st)', 0x15],
      ['pbu_$map(2, pages, 2 * K, 63 * K, &st)', 0x15],
      ['pbu_$map(2, pages, 1, 31 * K + 2, &st)', 0x15],
      ['pbu_$map(2, pages + 1, K, 63 * K, &st)', 0x16],
      ['pbu_$wire(2, pages, 2 * K, &st); pbu_$map(2, pages, 3 * K, 31 * K, &st)', 0x17],
      ['n = pbu_$map(2, pages + 5, K, 40 * K, &st)', 0, 40 * 1024 + 5],
      ['pbu_$unmap(2, pages + 5, K, 20 * K, &st)', 0x15],
      ['pbu_$unmap(2, pages + 5, K, 40 * K + 6, &st)', 0x15],
      ['pbu_$unmap(2, pages + K + 5, K, 40 * K, &st)', 0x18],
      ['pbu_$unmap(2, pages + 5, K, 40 * K + 5, &st)', 0],
      ['pbu_$unmap(2, pages + 5, K, 40 * K, &st)', 0],
      ['pbu_$unwire(2, pages, 2 * K, false, &st); pbu_$unmap(2, pages + 5, K, 40 * K, &st)', 0x18],

      ['pbu_$map_controller(4, 8 * K, K, &st)', 0x25],
      ['pbu_$map_controller(2, 8 * K, 0, &st)', 0x26],
      ['pbu2_$map_controller(2, 64 * K, K, &st)', 0x15],
      ['pbu_$map_controller(2, 4 * K, K, &st)', 0x12],
      ['pbu_$unmap_controller(2, pages, K, &st)', 0x18],
      ['memory = pbu_$map_controller(2, 8 * K, K, &st); pbu_$read_csr(2, *memory, &word, true, &st)', 0x1c],
      ['pbu_$unmap_controller(2, memory, K, &st); pbu_$read_csr(2, *memory, &word, true, &st)', 0x24],

      ['pbu_$read_csr(2, csr[1], &word, false, &st); n = word', 0, 0xc0],
      [
        'pbu_$write_csr(2, csr[2], 0x8123, true, &st); pbu_$read_csr(2, csr[2], &word, true, &st); n = word',
        0,
        -0x7edd,
      ],
      ['pbu_$read_csr(2, csr[10], &word, false, &st)', 0x1c],
      ['pbu_$write_csr(2, csr[10], 0, false, &st)', 0x1c],
      ['pbu_$write_csr(2, csr[K], 0, false, &st)', 0x24],
    ];
    expectCalls(node, 'aqdev /dev/bm -c', steps, `${DRIVER_GLOBALS} pbu_$info_t info; char *memory;`);
    expectNothingHeld(node);
  });

  it('holds at most eight ranges', () => {
    const node = probeNode({ model: 'dn660' });
    mustRun(node, probeDdf('many', `-unit 0 ${[1, 2, 3, 4].map((level) => `-interrupt_routine ${level}`).join(' ')}`));
    expectCalls(node, 'aqdev /dev/many -c', [
      [
        'for (n = 0; n < 4; n++) { pbu_$allocate_map(n, 1, false, 0, &st); pbu_$map_controller(n, (40 + n) * K, 1, &st); }',
        0,
      ],
      ['pbu_$allocate_map(4, 1, false, 0, &st)', 0x11],
      ['pbu_$map_controller(4, 50 * K, 1, &st)', 0x11],
    ]);
  });

  it('waits, and keeps eventcounts', () => {
    const node = probeNode({ model: 'dn660' });
    mustRun(node, probeDdf('bm', '-unit 2 -csr_page 400 -interrupt_routine 3'));
    const declarations = `${DRIVER_GLOBALS} ec2_$ptr_t ec, own;
      #include <apollo/time.h>
      long elapsed(long timeout) { time_$clock_t a, b; time_$clock(&a); n = pbu_$wait(2, timeout, true, &st); time_$clock(&b); return (b.c2.low32 - a.c2.low32) / 2500; }`;
    const steps = [
      ['n = pbu_$wait(2, 0, false, &st)', 0, 1],
      ['n = elapsed(1)', 0, 25],
      ['n = elapsed(1124)', 0, 100],
      ['n = elapsed(1125)', 0, 125],
      ['pbu_$get_ec(2, 1, &own, &st)', 0x10],
      ['pbu_$get_ec(2, pbu_$get_device_ec, &own, &st); csr[0] = 9; n = pbu_$wait(2, 250, true, &st)', 0, 1],
      ['n = pbu_$device_interrupting(2, &st)', 0, -1],
      ['pbu_$enable_device(2, &st); n = ec2_$read(*own)', 0, 1],
      ['pbu_$enable_device(2, &st); n = ec2_$read(*own)', 0, 2],
      ['n = pbu_$wait(3, 0, false, &st)', 0, 1],
      ['n = pbu_$wait(2, 0, false, &st)', 0, 0],
      ['n = pbu_$wait(2, 0, false, &st)', 0, 1],
      ['n = *(volatile char *)(csr + 1) & 255', 0, 0xc2],
      ['n = pbu_$device_interrupting(2, &st)', 0, 0],

      ['n = (long)(ec = pbu_$allocate_ec(2, &st))', 0, 0x101],
      ['pbu_$advance_ec(2, ec, &st); n = ec2_$read(*ec)', 0, 1],
      ['pbu_$advance_ec(3, ec, &st)', 0x180004],
      ['pbu_$advance_ec(2, own, &st)', 0x180004],
      ['for (word = 0; word < 31; word++) n = (long)pbu_$allocate_ec(2, &st)', 0, 0x120],
      ['n = (long)pbu_$allocate_ec(2, &st)', 0x180005, 0],
      ['pbu_$release_ec(3, ec, &st)', 0x0c],
      ['pbu_$release_ec(2, ec, &st)', 0],
      ['pbu_$release_ec(2, ec, &st)', 0x180004],
      ['ec = pbu_$allocate_ec(3, &st); n = (long)ec + ec2_$read(*ec)', 0, 0x101],
    ];
    expectCalls(node, 'aqdev /dev/bm -c', steps, declarations);
    expectNothingHeld(node);
  });

  it.each([
    ['true', 'index 2\nindex 1\n', 0],
    ['false', '', 6],
  ])('a quit during a wait with quit_enable %s', (enabled, printed, severity) => {
    const node = probeNode({ model: 'dn660' });
    node.write('w.c', cProgram(`for (n = 0; n < 2; n++) printf("index %d\\n", pbu_$wait(2, 60000, ${enabled}, &st));`));
    mustRun(node, `${probeDdf('bm', '-unit 2')}; cc w`);
    const shell = node.open({ commands: 'aqdev /dev/bm -c w.bin' });
    shell.run(1);
    shell.quit().run(1);
    expect(shell.severity).toBeUndefined();
    shell.finish();
    expect([shell.output.match(/index.*\n/g)?.join('') ?? '', shell.severity]).toEqual([printed, severity]);
    expectNothingHeld(node);
  });
});

describe('on the 20-bit MULTIBUS and the VMEbus', () => {
  const BM_TRANSFER = `${DRIVER_GLOBALS} pbu_$opts_t old; pbu_$info_t info; char *memory;
    long move(int command, int options) {
      volatile char *bm = csr;
      pbu_$control(2, options, &old, 0, &st);
      *(volatile short *)(bm + 2) = pbu_$map(2, pages, 4, 0, &st);
      *(volatile short *)(bm + 4) = 4;
      bm[0] = command;
      while (bm[1] == 0x10) ;
      return bm[1] & 255;
    }`;

  it('swaps bytes and protects pages', () => {
    const node = probeNode();
    mustRun(node, `${probeDdf('bm', '-unit 2 -csr_page 400')}; ${probeDdf('wide', '-20_bit_addressing -unit 6')}`);
    const steps = [
      ['pbu_$get_info(6, &info, &st); n = info.version << 8 | info.bus_kinds << 4 | info.map_kinds', 0, 0x121],
      ['pbu_$wire(16, pages, 1, &st)', 0x0c],
      ['pbu_$wire_special(2, 0, pages, 1, list, 64, &word, &st)', 0x30],
      ['pbu_$control(2, pbu_map_r | pbu_map_rw, &old, 0, &st)', 0x10],
      ['pbu_$control(2, pbu_swap_off | pbu_swap_bytes, &old, 0, &st)', 0x10],
      ['pbu_$control(2, pbu_swap_words, &old, 0, &st); n = old', 0, 6],
      ['pbu_$control(2, 0, &old, 0, &st); pbu_$control(2, pbu_map_r, &old, 0, &st); n = old', 0, 10],
      ['pbu_$control(2, 0, &old, 0, &st); n = old', 0, 5],
      [
        'pbu_$allocate_map(2, 4, false, 0, &st); pbu_$wire(2, pages, 4, &st); strcpy(pages, "abcd"); n = move(2, pbu_map_r)',
        0,
        0xc0,
      ],
      ['n = move(1, pbu_map_r)', 0, 0xc2],
      ['move(1, pbu_swap_bytes); n = *(long *)pages', 0, 0x62616463],
      ['move(1, pbu_swap_off); n = *(long *)pages', 0, 0x61626364],
      ['acquire("/dev/wide"); n = pbu2_$allocate_map(6, 900 * K, true, 100 * K, &st)', 0, 100 * 1024],
      ['pbu_$wire(6, pages, 1, &st); n = pbu2_$map(6, pages + 3, 1, 999 * K, &st)', 0, 999 * 1024 + 3],
      ['pbu_$free_map(2, &st); pbu2_$allocate_map(2, K, true, 70 * K, &st)', 0x15],
    ];
    expectCalls(node, 'aqdev /dev/bm -c', steps, BM_TRANSFER);
  });

  it('lists physical pages and maps controller memory', () => {
    const node = probeNode();
    mustRun(
      node,
      `${probeDdf('vme', '-vme -unit 9 -csr_page C400')}; ${probeDdf('shared', '-vme -share -unit 11')}; ${probeDdf('bm', '-unit 2')}`,
    );
    const memoryOf = (name) => `n = 0; memory = pbu_$mem_ptr("${name}", ${name.length}, &n, &st)`;
    const steps = [
      ['pbu_$allocate_map(9, 1, false, 0, &st)', 0x32],
      ['pbu_$free_map(9, &st)', 0x14],
      ['pbu_$map(9, pages, 1, 0, &st)', 0x14],
      ['pbu_$unmap(9, pages, 1, 0, &st)', 0x14],
      ['pbu_$control(9, 0, &unit, 0, &st)', 0x32],
      ['pbu_$dma_stop(9, 1, &st)', 0x32],
      ['pbu_$wire_special(9, pbu_$contiguous, pages, 0, list, 64, &word, &st)', 0x1b],
      ['pbu_$wire_special(9, 0, pages, 0, list, 64, &word, &st)', 0x26],
      ['pbu_$wire_special(9, 0, (char *)0x10000, 1, list, 64, &word, &st)', 0x20],
      ['pbu_$wire_special(9, 0, pages + 1, 2 * K, list, 2, &word, &st)', 0x31],
      ['pbu_$wire_special(9, 0, pages, 440 * K, pages, 500, &word, &st)', 0x23],
      ['pbu_$wire_special(9, pbu_$wired_buffer, pages, 1, list, 64, &word, &st)', 0x17],
      ['word = 5; pbu_$wire_special(9, 0, csr, 1, list, 64, &word, &st); n = word', FAIL | 0x1e0027, 0],
      ['pbu_$wire_special(9, 0, pages + 1, 2 * K, list, 3, &word, &st); n = word + (long)list[2] % K', 0, 3],
      ['pbu_$wire_special(9, pbu_$wired_buffer, pages + 2 * K, 1, list, 1, &word, &st); n = list[0] == list[2]', 0, 1],
      ['pbu_$wire_special(9, 0, pages, 1, list, 64, &word, &st)', 0x19],

      ['pbu_$disable_device(9, &st); csr[0] = 1; n = pbu_$wait(9, 250, false, &st)', 0, 0],
      ['pbu2_$map_controller(9, 0x380000, 513 * K, &st)', 0x26],
      ['pbu2_$map_controller(9, 0x200000, K, &st)', 0x15],
      [
        'memory = pbu2_$map_controller(9, 0x380010, K, &st); *(long *)memory = 0x01020304; pbu_$read_csr(9, memory[2], &word, true, &st); n = word',
        0,
        0x304,
      ],
      [memoryOf('/dev/none'), 0xe0007],
      [memoryOf('calls.c'), 0x22],
      [memoryOf('/dev/vme'), 0x2a],
      [memoryOf('/dev/shared'), 0x0e],
      [`acquire("/dev/shared"); ${memoryOf('/dev/shared')}`, 0x2b],
      [`pbu2_$map_controller(11, 0x80000, 3000, &st); ${memoryOf('/dev/shared')}`, 0, 3000],
      ['acquire("/dev/bm")', 0x0a],
      ['pbu_$enable_device(2, &st)', 0x0a],
      ['pbu_$device_interrupting(2, &st)', 0x0a],
      ['pbu2_$unmap_controller(11, memory, 3000, &st); acquire("/dev/bm")', 0],
    ];
    expectCalls(node, 'aqdev /dev/vme -c', steps, `${DRIVER_GLOBALS} char *memory;`);
    expectNothingHeld(node);
  });
});

describe('on the AT bus', () => {
  const ADC = `${DRIVER_GLOBALS} pbu_$info_t info; char *memory;
    #define PORT(n) ((volatile unsigned char *)csr)[(n) / 8 * K + (n) % 8]
    long run(int control, int samples) {
      PORT(1) = 7; PORT(2) = 1; *(volatile short *)(csr + 4) = samples << 8; PORT(0) = control;
      while (!(PORT(1) & (control & 4 ? 5 : 7))) ;
      PORT(0) = 0;
      return PORT(1);
    }`;

  it.each([5, 1])('programs DMA channel %i', (channel) => {
    const node = probeNode({ model: 'dn3000', cards: [`adc:dma=${channel}`] });
    mustRun(node, probeDdf('adc', '-at -unit 15 -csr_page 180 18F'));
    const start = (buffer, length, options = 0, direction = 0) =>
      `pbu_$dma_start(15, ${channel}, ${direction}, ${buffer}, ${length}, ${options}, &st)`;
    const stop = `pbu_$dma_stop(15, ${channel}, &st)`;
    const steps = [
      ['pbu_$get_info(6, &info, &st); n = info.version << 8 | info.bus_kinds << 4 | info.map_kinds', 0, 0x180],
      ['n = pbu_$allocate_map(15, 1, true, K, &st) + pbu_$map(15, pages + 1, 1, K, &st)', 0, 0],
      ['pbu_$unmap(15, pages, 1, 0, &st)', 0],
      ['pbu_$free_map(15, &st)', 0],
      ['pbu_$control(15, 0, &unit, 0, &st)', 0x32],
      ['pbu_$read_csr(15, csr[8], &word, false, &st); n = word', 0, 0xff],
      ['pbu_$read_csr(15, csr[0x143], &word, false, &st); n = word', 0, 0xad],
      ['pbu_$read_csr(15, csr[K], &word, false, &st)', 0x24],

      ['pbu_$dma_start(15, 4, 0, pages, 2, 0, &st)', 0x33],
      ['pbu_$dma_start(15, 8, 0, pages, 2, 0, &st)', 0x33],
      [start('pages', 2), 0x17],
      [`pbu_$wire(15, pages, 1, &st); ${start('pages', 32769)}`, 0x26],
      [start('pages + 1000', 100), 0x17],
      [`pbu_$wire(15, pages + K, 1, &st); ${start('pages + 1000', 100)}`, 0x3c],
      [start('pages', 2, 0, 2), 0x34],
      [start('pages', 2, 16), 0x10],
      ['pbu_$dma_stop(15, 8, &st)', 0x33],
      [stop, 0x36],
      [`${start('pages', 10)}; ${start('pages', 2)}`, 0x35],
      ['n = run(1, 2)', 0, 1],
      [`n = ${stop}`, 0x37, 6],
      [stop, 0x36],
      ['n = run(1, 2)', 0, 4],
      [`${start('pages', 6)}; n = run(1, 9) << 16 | *(short *)(pages + 4)`, 0, 0x20200],
      [`n = ${stop}`, 0, 0],
      [
        `${start('pages', 4, 'pbu_dma_adr_decr')}; run(1, 9); ${stop}; n = *(long *)pages`,
        0,
        channel === 5 ? 0x01000000 : 0x00010000,
      ],
      [`${start('pages', 4, 'pbu_dma_auto_init')}; run(5, 5); ${stop}; n = *(long *)pages`, 0, 0x04000300],
      [`*(long *)pages = 0x3402; ${start('pages', 4, 0, 1)}; run(9, 9); ${stop}; n = PORT(7) << 8 | PORT(6)`, 0, 0x234],

      ['pbu_$wire_special(15, 3, pages, K, list, 64, &word, &st)', 0x10],
      ['pbu_$wire_special(15, pbu_$contiguous, pages + 2, K, list, 64, &word, &st)', 0x3d],
      ['pbu_$wire_special(15, pbu_$contiguous, pages, 100, list, 64, &word, &st)', 0x26],
      ['pbu_$wire_special(15, pbu_$contiguous, pages, 33 * K, list, 64, &word, &st)', 0x26],
      ['pbu_$wire_special(15, pbu_$contiguous, pages, K, list, 64, &word, &st)', 0x19],
      [
        'pages += 2 * K; pages[5] = 1; pbu_$wire_special(15, pbu_$contiguous, pages, 8 * K, list, 64, &word, &st); n = (char *)list[7] - (char *)list[0] + pages[5]',
        0,
        7 * 1024,
      ],
      [
        `pbu2_$dma_start(15, ${channel}, 0, pages, 77, 0x10000 + 8 * K, 0, &st); n = pbu2_$dma_stop(15, ${channel}, &st)`,
        0x37,
        8192,
      ],
      ['n = (long)list[1]; PORT(9) = n; PORT(10) = n >> 8; PORT(11) = n >> 16; n = run(0x11, 2)', 0, 4],
      [
        `${start('csr', 0, 'pbu_dma_cascade | pbu_dma_auto_init')}; run(0x11, 2); ${stop}; n = *(long *)(pages + K)`,
        0,
        0x100,
      ],

      [start('(char *)0x8000000', 2, 'pbu_dma_ext_mem'), 0x18],
      [start('pages', 2, 'pbu_dma_ext_mem'), 0x15],
      ['pbu2_$map_controller(15, 0x100000, K, &st)', 0x15],
      [`memory = pbu2_$map_controller(15, 0xFFC00, K, &st); ${start('memory', 1026, 'pbu_dma_ext_mem')}`, 0x15],
      ['n = *(long *)memory', 0, -1],
    ];
    expectCalls(node, 'aqdev /dev/adc -c', steps, ADC);
    expectNothingHeld(node);
  });
});
