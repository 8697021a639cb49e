import { describe, expect, it } from 'vitest';
import { TICKS_PER_MICROSECOND } from '../../../../main/core/machine/clock.ts';
import { pbuFamily } from '../../../../main/core/os/gpio/calls/pbu-family.ts';
import { gpioEvents } from '../../../../main/core/os/gpio/gpio-events.ts';
import { WIRED_BY_SYSTEM } from '../../../../main/core/os/memory/pager.ts';
import { assets } from '../../../../main/host/assets.ts';
import { copyFiles, EXAMPLES, expectNothingHeld, mustRun, sampleNode } from '../../../support/gpio.ts';
import { TestNode, TestShell } from '../../../support/node.ts';
import { seededRandom } from '../../../support/random.ts';

const SAMPLES = [
  { folder: 'bm_example', name: 'bm', device: 'bm', failure: 'data-error', message: 'I/O error (bm)' },
  { folder: 'bm_example_c', name: 'bm', device: 'bm', failure: 'hang', message: 'transfer timed out (bm)' },
  { folder: 'mt_example', name: 'mt', device: 'mt0', failure: 'data-error', message: 'data error (mt)' },
  { folder: 'uart_example', name: 'uart', device: 'uart0', failure: 'parity-error', message: 'lost or damaged (uart)' },
  { folder: 'adc_example', name: 'adc', device: 'adc', failure: 'overrun', message: 'samples were lost (adc)' },
  { folder: 'disk_example', name: 'disk', device: 'disk', failure: 'hang', message: 'timed out (disk)' },
  { folder: 'fb_example', name: 'fb', device: 'fb', failure: 'hang', message: 'timed out (fb)' },
];

const testCommand = ({ folder, name, device }) => `aqdev /dev/${device} -c ${EXAMPLES}/${folder}/${name}_test`;
const BM_TEST = testCommand(SAMPLES[0]);

/** Worse than any shortage of memory: after each system call, every page that can go is evicted. */
function evictConstantly({ kernel }) {
  const { pager } = kernel;
  const counts = { evicted: 0 };
  kernel.events.on('callFinished', () => {
    pager.state.owner.forEach((space, frame) => {
      if (space < 0 || pager.state.wiring[frame] !== 0) return;
      pager.evict(frame);
      pager.unwire(frame, WIRED_BY_SYSTEM);
      counts.evicted++;
    });
  });
  return counts;
}

describe.each(SAMPLES)('$folder', (sample) => {
  it('passes while the pager evicts all the time, misuses no register and gives everything back', () => {
    const node = sampleNode(sample.folder);
    const counts = evictConstantly(node);
    const complaints = [];
    node.kernel.machine.events.on('registerMisused', ({ message }) => complaints.push(message));
    node.kernel.machine.events.on('dmaRefused', ({ problem }) => complaints.push(problem));
    gpioEvents(node.kernel).on('releasing', ({ device }) => {
      const wired = node.kernel.pager.state.wiring.filter((holders) => holders & (1 << device.unit));
      if (wired.length > 0) complaints.push('pages are wired at release');
    });
    expect(mustRun(node, testCommand(sample)).output).toContain(`${sample.name}_test passed.\n`);
    expect(counts.evicted).toBeGreaterThan(20);
    expect(complaints).toEqual([]);
    expectNothingHeld(node);
  });

  it('passes when each event comes as early as it can, or anywhere in its range', () => {
    const node = sampleNode(sample.folder);
    const random = seededRandom(7);
    let choose = ({ earliest }) => earliest;
    node.kernel.machine.events.on('timerSet', ({ timer }) => {
      timer.due = choose(timer);
    });
    mustRun(node, testCommand(sample));
    choose = ({ earliest, latest }) =>
      random.between(earliest, random.chance(0.5) ? latest : Math.min(latest, earliest + 30 * TICKS_PER_MICROSECOND));
    expect(mustRun(node, testCommand(sample)).output).toContain('passed');
  });

  it(`reports a ${sample.failure}, and works again afterwards`, () => {
    const node = sampleNode(sample.folder);
    const failed = node.run(`chcard ${sample.name} -fail ${sample.failure}; ${testCommand(sample)}`);
    expect(failed.errors).toContain(sample.message);
    expect(failed.severity).toBe(3);
    expectNothingHeld(node);
    mustRun(node, testCommand(sample));
  });
});

it('the samples use every call between them', () => {
  const sources = Object.entries(assets.disk).flatMap(([path, text]) => (/\.(pas|c)$/.test(path) ? text : []));
  const unused = pbuFamily.calls.filter(({ name }) => !sources.some((text) => text.includes(`${name}(`)));
  expect(unused.map(({ name }) => name)).toEqual([]);
});

describe('bm_example', () => {
  it('moves 100 KB each way in four chained transfers, and can be built again', () => {
    const node = sampleNode('bm_example');
    const lengths = [];
    const wakes = [];
    node.kernel.machine.events.on('dmaStarted', ({ length }) => lengths.push(length));
    gpioEvents(node.kernel).on('interruptEnded', ({ advance }) => wakes.push(advance));
    const shell = mustRun(node, `wd ${EXAMPLES}/bm_example; build_lib.sh; build_ddf.sh; aqdev /dev/bm -c bm_test`);
    expect(shell.output).toMatch(
      /Device 2 acquired.\nWrote 102400 bytes.\nRead 102400 bytes.\nbm_test passed.\nDevice 2 released.\n$/,
    );
    expect(lengths).toEqual([32768, 32768, 32768, 4096, 32768, 32768, 32768, 4096]);
    expect(wakes).toEqual([false, false, false, true, false, false, false, true]);
    const pattern = Uint8Array.from({ length: 102400 }, (_, index) => (index + 1) * 7 + Math.floor((index + 1) / 251));
    expect(Buffer.compare(node.kernel.machine.findCard('bm').storage.read(5000, 102400), pattern)).toBe(0);
  });

  it('runs on the 16-bit MULTIBUS of a dn660', () => {
    const node = new TestNode({ model: 'dn660' });
    copyFiles(sampleNode('bm_example'), node, [
      '/dev/bm',
      '/lib/bm.lib',
      '/lib/bm.int.lib',
      `${EXAMPLES}/bm_example/bm_test`,
    ]);
    expect(mustRun(node, BM_TEST).output).toContain('passed');
  });

  it("the Pascal and C drivers each serve the other's test program", () => {
    const [pascal, c] = [sampleNode('bm_example'), sampleNode('bm_example_c')];
    copyFiles(pascal, c, [`${EXAMPLES}/bm_example/bm_test`]);
    copyFiles(c, pascal, [`${EXAMPLES}/bm_example_c/bm_test`]);
    expect(mustRun(c, BM_TEST).output).toContain('passed');
    expect(mustRun(pascal, testCommand(SAMPLES[1])).output).toContain('passed');
  });

  function runEdited(file, from, to, prepare = () => {}) {
    const node = sampleNode('bm_example_c');
    const path = `${EXAMPLES}/bm_example_c/${file}`;
    const text = node.files.readText(path);
    expect(text).toContain(from);
    node.write(path, text.replace(from, to));
    mustRun(node, `wd ${EXAMPLES}/bm_example_c; build_lib.sh`);
    prepare(node);
    const shell = node.run(testCommand(SAMPLES[1]));
    expectNothingHeld(node);
    return shell;
  }

  it("without the wire call fails with Apollo's status", () => {
    const shell = runEdited('bm_lib.c', 'pbu2_$wire(bmcb.pbu_unit_number, buffer, length, status);', '');
    expect(shell.errors).toBe('buffer page not wired (OS/pbu manager)\n');
  });

  it('loses the data that it has read if it unwires without modify', () => {
    const shell = runEdited('bm_lib.c', 'BM_READ_CMD ? true : false', 'BM_READ_CMD', (node) => evictConstantly(node));
    expect(shell.output).toContain('the data differs');
  });

  it('with a wrong CSR page reports no controller', () => {
    const node = sampleNode('bm_example');
    const shell = node.run(`crddf /dev/bm -update -csr_page 800; ${BM_TEST}`);
    expect(shell.transcript).toBe(
      '?(aqdev) "/dev/bm" - no controller (bm): returned by bm_$init; there is no controller at CSR page 800 (lcard lists the cards)\n',
    );
    expectNothingHeld(node);
  });
});

describe.each([SAMPLES[0], SAMPLES[4], SAMPLES[5]])('$folder in mid-transfer', (sample) => {
  it('a copy of the node finishes just as the original does', () => {
    const original = sampleNode(sample.folder);
    let bursts = 0;
    const stop = original.kernel.machine.events.on('dmaBurst', () => ++bursts === 200 && original.kernel.pause());
    const shell = original.open({ commands: testCommand(sample) });
    expect(shell.run()).toBe('paused');
    stop();
    expect(original.kernel.machine.findCard(sample.name).busy).toBe(true);
    const copy = new TestNode({ snapshot: structuredClone(original.node.snapshot()) });
    const copyShell = new TestShell(copy.node, shell.terminal);
    const before = shell.transcript;
    shell.finish();
    copyShell.finish();
    expect(before + copyShell.transcript).toBe(shell.transcript);
    expect(shell.transcript).toContain('passed');
    const [left, right] = [original, copy].map(({ node }) => node.snapshot());
    expect(right.instructionCount).toBe(left.instructionCount);
    expect(copy.kernel.now).toBe(original.kernel.now);
    expect(Buffer.compare(right.ram, left.ram)).toBe(0);
    expect(JSON.stringify(right.machine) === JSON.stringify(left.machine)).toBe(true);
  });
});

describe('fb_example', () => {
  it('shares its picture with a process that has not acquired it', () => {
    const node = sampleNode('fb_example');
    const holder = node.open().type(`aqdev /dev/fb\n${EXAMPLES}/fb_example/fb_test\n`);
    expect(holder.run()).toBe('idle');
    mustRun(node, `${EXAMPLES}/fb_example/fb_cross; chcard fb -save picture.ppm`);
    const header = 'P6\n512 384\n255\n';
    const picture = node.files.read('picture.ppm');
    const pixel = (x, y) => [...picture.subarray(header.length + 3 * (512 * y + x)).subarray(0, 3)];
    expect(String.fromCharCode(...picture.subarray(0, header.length))).toBe(header);
    expect([pixel(0, 0), pixel(10, 100), pixel(70, 200), pixel(500, 200)]).toEqual([
      [146, 146, 170],
      [255, 255, 255],
      [255, 255, 0],
      [0, 0, 0],
    ]);
    expect(node.run('aqdev /dev/fb').errors).toContain('unit already in use as a global device');
  });
});
