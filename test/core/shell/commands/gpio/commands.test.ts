import { describe, expect, it } from 'vitest';
import { CONTROLLERS } from '../../../../../main/core/machine/cards/all-cards.ts';
import { decodeDdf, emptyDdf, encodeDdf } from '../../../../../main/core/os/gpio/ddf/ddf.ts';
import { applyOption, optionsOf } from '../../../../../main/core/os/gpio/ddf/edit.ts';
import { DDF_OPTIONS } from '../../../../../main/core/os/gpio/ddf/option-table.ts';
import { withNeededVersion } from '../../../../../main/core/os/gpio/ddf/rules.ts';
import { expectNothingHeld, mustRun, probeDdf, probeNode } from '../../../../support/gpio.ts';
import { TestNode } from '../../../../support/node.ts';

const node = new TestNode({ memoryMegabytes: 1 });
const REQUIRED = '-node * -call_library /lib/c -initialization_routine go';

function create(options) {
  mustRun(node, `crddf /dev/x ${REQUIRED} ${options}`);
  return Buffer.from(node.files.read('/dev/x'));
}

describe('crddf', () => {
  const EVERYTHING = `-at -unit 10 -csr_page 200 21F -csr_offset 4 -dma_channel 6 -memory_base D0000 -memory_size 0x4000 -debug -share -multiple @
    -interrupt_library /lib/i -cleanup_routine stop -interrupt_routine 10 serve -interrupt_routine 7 -stack_size 2048 @
    -revision 1.2 -serial_number S123 -user_info 'two words'`;

  it("puts every field at the manual's offset", () => {
    const bytes = create(EVERYTHING);
    const text = (offset, length) => bytes.toString('latin1', offset, offset + length);
    expect(bytes).toHaveLength(1024);
    expect(bytes.toString('hex', 0, 14)).toBe('0003000a003a0003000a0000002f');
    for (const [offset, length, value] of [
      [14, 16, ''],
      [30, 64, '/lib/c'],
      [94, 64, '/lib/i'],
      [158, 32, 'go'],
      [190, 32, 'stop'],
      [482, 8, '1.2'],
      [490, 16, 'S123'],
      [506, 64, 'two words'],
      [592 + 2 * 32, 32, 'serve'],
    ]) {
      expect(text(offset, length)).toBe(value.padEnd(length));
    }
    expect([222, 222 + 7 * 32, 592, 592 + 7 * 32].map((offset) => bytes.readInt16BE(offset))).toEqual([-1, 0, -1, -1]);
    expect(bytes.toString('hex', 478, 482)).toBe('02000800');
    expect(bytes.toString('hex', 570, 592)).toBe('00040000400000000200000d0000000040000006021f');
    expect(bytes.subarray(848).every((byte) => byte === 0)).toBe(true);
  });

  it('gives an editor options that make the same bytes', () => {
    const bytes = create(EVERYTHING);
    const again = emptyDdf();
    for (const [name, ...operands] of optionsOf(decodeDdf(bytes), 0x2f)) {
      applyOption(
        again,
        DDF_OPTIONS.find((option) => option.name === name),
        operands,
        0x2f,
      );
    }
    expect(Buffer.from(encodeDdf(withNeededVersion(again)))).toEqual(bytes);
    expect(structuredClone(DDF_OPTIONS)).toEqual(DDF_OPTIONS);
  });

  it.each([
    ['-unit 2 -csr_page 400 -20_bit_addressing -stack_size 99', 1],
    ['-unit 2', 2],
    ...['-csr_offset 0', '-share', '-memory_base FFFF', '-memory_size 400'].map((option) => [
      `-unit 2 -csr_page 0 ${option}`,
      2,
    ]),
    ...['-debug', '-multiple', '-dma_channel 1', '-memory_base 10000', '-memory_size 16#10000'].map((option) => [
      `-unit 2 -csr_page 0 ${option}`,
      3,
    ]),
    ['-unit 4 -csr_page 0 -at', 3],
    ['-vme -unit 14 -csr_page DC00', 3],
  ])('with %s makes version %i', (options, version) => {
    expect(create(options).readUInt16BE(0)).toBe(version);
  });

  it('updates, raising the version but never lowering it, and can quit without a change', () => {
    create('-unit 2 -csr_page 400 -cleanup_routine stop');
    const shown = mustRun(
      node,
      'crddf /dev/x -update -memory_base 20000 -cleanup_routine; crddf /dev/x -upd -memory_base 400 -display',
    ).output;
    expect(shown).toMatch(/^ddf version: 3\n.*\ncsr page iova: 400\nmemory base: 400\n(.*\n){3}cleanup entry point:\n/);
    const before = node.files.read('/dev/x');
    mustRun(node, 'crddf /dev/x -update -unit 1 -quit; crddf /dev/x - <<!\n-unit 1\n-quit\n!\ncrddf /dev/x -check');
    expect(node.files.read('/dev/x')).toEqual(before);
    expect(mustRun(node, 'crddf /dev/x - <<!\n-update\n-unit 1 # why not\n!\ncrddf /dev/x -display').output).toContain(
      '(unit 1, node 2F)',
    );
  });

  it.each([
    ['-unit 6', '6 is not from 0 to 5'],
    ['-unit 8 -20_bit_addressing', '8 is not from 0 to 7'],
    ['-unit 15 -vme', '15 is not from 8 to 14'],
    ['-unit 14 -at', "14 belongs to the system's winchester"],
    ['-unit 2 -interrupt_routine 9', '-interrupt_routine: 9 is not from 0 to 7'],
    ['-unit 9 -at -vme', 'cannot go with -at'],
    ['-unit 2 -csr_page 404', '404 is not a multiple of 400'],
    ['-unit 4 -at -csr_page 1A4', 'use -csr_page 1A0 -csr_offset 4'],
    ['-unit 4 -at -csr_page 400', 'must lie in 0-3FF'],
    ['-unit 8 -vme -csr_page 8000', 'must lie in 0-7FFF or C000-DFFF'],
    ['-unit 2 -csr_page 400 7FF', 'only an AT device can have a range'],
    ['-unit 2 -interrupt_routine 2 serve', 'missing fields: -interrupt_library'],
    ['-csr_page 400', 'missing fields: -unit'],
    ['-unit 2 -node 30', 'there is no node 30'],
    ['-unit two', '"two" is not a decimal number from 0 to 15'],
    ['-unit', 'it needs a value'],
    ['-unit 2 -revision 123456789', 'longer than 8 characters'],
    ['-unit 2 -update', 'it must come before any other option'],
    ['-unit 2 -c x', 'it could be -csr_page or'],
    ['\u2013unit 2', 'a long dash'],
  ])('refuses %s, and writes nothing', (options, words) => {
    const shell = node.run(`crddf /dev/refused ${REQUIRED} ${options}`);
    expect(shell.errors).toContain(words);
    expect([shell.severity, node.files.info('/dev/refused')]).toEqual([3, undefined]);
  });

  it('lists missing fields, and lets a person mend a mistake', () => {
    const shell = node.open().type(`crddf /dev/y -\n-unit 99\n-unit 1 -check\n-end\n${REQUIRED}\n-end\n`);
    shell.endOfFile(true).finish();
    expect(shell.output).toBe('new ddf.\nmissing fields: -node -call_library -initialization_routine\n');
    expect(shell.errors).toMatch(/"99" is not.*\n.*not written/);
    expect(node.files.info('/dev/y').type).toBe('ddf');
  });

  it('neither replaces nor shows a file that is no DDF', () => {
    expect(node.run(`args text >plain; crddf plain -unit 2 ${REQUIRED}`).errors).toContain('ddf has wrong file type');
    expect(node.run('crddf /dev/none -display').transcript).toBe(
      '?(crddf) "/dev/none" - name not found (OS/naming server)\n',
    );
  });
});

describe('cvt_at', () => {
  const convert = (words) => mustRun(node, `cvt_at ${words}`).output.replace(/^ +/gm, '').replace(/ +/g, ' ');
  const HEADING = 'AT Addr DOMAIN Phys Addr DOMAIN PPN Page offset CSR Iova\n';
  const winchester = (address) =>
    `Warning: Above address (${address}) may occupy same physical page as\nDOMAIN device, if present: winchester (4D000).\n`;

  it("prints the manuals' examples", () => {
    expect(convert('5100')).toBe(`${HEADING}5100 48140 120 140 100\n`);
    expect(convert('1A4')).toBe(`${HEADING}1A4 4D004 134 4 1A4\n${winchester('1A4')}`);
    expect(convert('41a4')).toBe(`${HEADING}41A4 4D104 134 104 1A4\n${winchester('41A4')}`);
  });

  it('takes ranges, and warns of pairs', () => {
    expect(convert('107-108')).toBe(`${HEADING}107 48007 120 7 107\n108 48400 121 0 108\n`);
    expect(convert('100 104').match(/Warning.*/g)).toEqual([
      'Warning: Above address (104) occupies same physical page as address 100.',
    ]);
    expect(convert('100 5100')).toContain('(5100) will conflict on the bus with address 100.');
  });

  it.each(['3FF-400', '200-100', '10000', 'xyz', '1-2-3', '100-'])('refuses %s', (word) => {
    expect(node.run(`cvt_at ${word}`).transcript).toContain(`?(cvt_at) "${word}" - `);
  });
});

describe('aqdev and rldev', () => {
  it("hold a device for an inner shell, as in the manuals' examples", () => {
    const probe = probeNode();
    mustRun(probe, probeDdf('my_dev', '-unit 0'));
    const shell = probe.open().type('aqdev /dev/my_dev\nrldev 0\nRLDEV ALL -FORCE\nrldev 1\nlcard bm\n').endOfFile();
    shell.run();
    const advice = 'Device 0 is held by aqdev; type CTRL/Z (EOF) to leave its shell and release it.\n';
    expect(shell.output).toMatch(/^Device 0 acquired\.\n(.*\n)*Device 0 released\.\n$/);
    expect(shell.output).toContain(advice + advice);
    expect(shell.errors).toContain('?(rldev) "1" - unit not acquired (OS/pbu manager)\n');
    const run = probe.run('aqdev /dev/my_dev -c args running');
    expect(run.output).toBe('Device 0 acquired.\nrunning\nDevice 0 released.\n');
    expect(probe.run('aqdev /dev/my_dev -c eqs a b').severity).toBe(1);
    expect(probe.run(`${probeDdf('far', '-unit 0 -nodef 99')}; rldev /dev/far`).errors).toContain(
      'object is not local',
    );
  });

  it('rldev releases a device that a program has acquired', () => {
    const probe = probeNode();
    probe.write(
      'holder.c',
      `#include <stdlib.h>
      #include <apollo/pbu.h>
      int main() { status_$t st; pbu_$unit_t unit; pbu_$acquire("/dev/x", 6, false, &unit, &st); return system("rldev all; rldev 1") == 0; }`,
    );
    const shell = mustRun(probe, `${probeDdf('x', '-unit 1')}; cc holder -nmsgs; holder.bin`);
    expect(shell.transcript).toBe('Device 1 released.\n?(rldev) "1" - unit not acquired (OS/pbu manager)\n');
    expectNothingHeld(probe);
  });
});

describe('lcard, chcard and help', () => {
  it.each(['dn570', 'dn660', 'dn3000'])("crddf takes lcard's options for every card of a %s", (model) => {
    const probe = probeNode({ model });
    const listed = [...mustRun(probe, 'lcard').output.matchAll(/crddf options: (.*)/g)];
    expect(listed).toHaveLength(probe.kernel.machine.cards.length);
    for (const [, options] of listed) mustRun(probe, `${probeDdf('x', options)}; aqdev /dev/x`);
  });

  it('lcard decodes registers', () => {
    expect(mustRun(node, 'lcard mt -r').output).toMatch(/01 +status +85 +ready load_point online\n/);
  });

  it.each([
    ['chcard tape -detach', 'this node has bm0, mt0, disk0, fb0'],
    ['chcard bm -attach x', 'takes no tape or disk'],
    ['chcard bm -fail fire', 'bm0 can fail by data-error, hang'],
    ['chcard mt -set protect=maybe', 'mt0 takes protect=no|yes'],
    ['chcard mt -send x', 'has no line'],
    ['chcard disk -attach /no/such', 'name not found'],
  ])('%s is refused', (command, words) => {
    expect(node.run(command).errors).toContain(words);
  });

  it.each(CONTROLLERS)(
    'help $name names every register, field, event and failure',
    ({ name, registers, events, failures }) => {
      const page = mustRun(node, `help ${name}`).output;
      const fields = Object.values(registers).flatMap((register) => Object.keys(register.fields ?? {}));
      for (const word of [...Object.keys({ ...registers, ...events, ...failures }), ...fields])
        expect(page).toContain(` ${word} `);
      expect(page.split('\n').filter((line) => line.length > 80)).toEqual([]);
    },
  );
});
