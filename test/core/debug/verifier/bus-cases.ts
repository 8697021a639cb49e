// A wrong and a right driver for each rule, in the words of each bus. The marks are those of the help pages' examples.
import { EXAMPLES } from '../../../../main/core/debug/verifier/examples.ts';
import { HERE, WAIT, WAKE } from './drivers.ts';

const lines = (...each) => each.join('\n');
const fault = (line) => `${line} ${HERE}`;
const wrong = (line) => `-${line}`;
const right = (line) => `+${line}`;
const replace = (bad, good) => lines(wrong(fault(bad)), right(good));
const UNWIRE = 'pbu_$unwire(unit, buffer, 512, true, &st);';

/** The rules that are broken in the same way on every bus, given the steps of a transfer there. */
function everywhere({ wire, load, start, stop, take, parameter }) {
  const around = (...middle) => lines(wire, load, ...middle, stop, UNWIRE);
  const whole = around(start, WAIT);
  const serving = (...body) => ({ call: whole, interrupt: lines(take, ...body, WAKE) });
  return {
    'dma-dead-buffer': {
      call: lines(
        'char *block = malloc(2048), *buffer = (char *)(((long)block + 1023) & -1024) + 16;',
        around(start, wrong(fault('free(block);')), WAIT),
        right('free(block);'),
      ),
    },
    'buffer-touched': {
      call: around(start, wrong(fault('first = buffer[511];')), WAIT, right('first = buffer[511];')),
    },
    'unwire-not-modified': {
      call: lines(wire, load, start, WAIT, stop, replace(UNWIRE.replace('true', 'false'), UNWIRE)),
    },
    'leak-wired': { call: lines(fault(wire), load, start, WAIT, stop, right(UNWIRE)) },
    'leak-resource': {
      call: lines(fault('progress = pbu_$allocate_ec(unit, &st);'), right('pbu_$release_ec(unit, progress, &st);')),
    },
    'status-ignored': { call: lines(fault(UNWIRE), right('if (st.all == status_$ok) return;'), whole) },
    'interrupt-pageable': serving(replace('*tally += 1;', 'count += 1;')),
    'interrupt-call': serving(replace('(*print)("done");', 'count += 1;')),
    'interrupt-stack': {
      ...serving('{ volatile char copy[2000];', fault('copy[0] = 1;'), 'outcome = copy[0]; }'),
      crddf: EXAMPLES['interrupt-stack'].crddf,
    },
    'interrupt-slow': serving(
      replace(
        'for (count = 0; count < 100000; count++) sum += count;',
        'for (count = 0; count < 100; count++) sum += count;',
      ),
    ),
    'lost-wakeup': {
      call: around(start, fault(WAIT)),
      interrupt: lines(take, wrong('return pbu_$interrupt_enable;'), right(WAKE)),
    },
    'lost-update': {
      call: around(wrong('first = count;'), start, WAIT, right('first = count;'), fault('count = first + 1;')),
      interrupt: lines(take, 'count = count - 1;', WAKE),
    },
    'csr-busy': { call: around(right(parameter), start, wrong(fault(parameter)), WAIT) },
    'csr-not-device': {
      call: lines(
        wrong('char *port = (char *)csr;'),
        right('volatile char *port = (char *)csr;'),
        fault('port[0] = 0;'),
      ),
    },
  };
}

const withMasks = ({ wire, load, start, stop, take }) => ({
  'interrupt-storm': { call: lines(wire, load, start, WAIT, stop, UNWIRE), interrupt: lines(right(take), fault(WAKE)) },
  'interrupt-masked': {
    call: lines(
      ...['pbu_$disable_device(unit, &st);', wire, load, start, right('pbu_$enable_device(unit, &st);')],
      ...[fault(WAIT), stop, UNWIRE],
    ),
  },
});

/** A bus master cannot be left at work without its pages being left wired too. */
const leftRunning = ({ wire, load, start, stop, reset }, lastly) => ({
  call: fault(`${wire} ${load} ${start}`),
  cleanup: lines(right(`${reset} ${stop} ${UNWIRE}`), lastly),
  also: ['leak-wired'],
});

const ofExamples = (...rules) => Object.fromEntries(rules.map((rule) => [rule, EXAMPLES[rule]]));

const usingMemory = (base) => ({
  call: lines(
    `volatile short *memory = pbu2_$map_controller(unit, ${base}, 1024, &st);`,
    right('pbu_$read_csr(unit, *(char *)memory, &probe, true, &st); if (st.all) first = 0;'),
    'pbu2_$unmap_controller(unit, (void *)memory, 1024, &st);',
    wrong(fault('first = memory[0];')),
  ),
});

const BM = {
  wire: 'pbu_$wire(unit, buffer, 512, &st);',
  load: 'csr->iova = iova = pbu_$map(unit, buffer, 512, area, &st); csr->count = 512;',
  start: 'csr->command = READ;',
  stop: 'pbu_$unmap(unit, buffer, 512, iova, &st);',
  reset: 'csr->command = INIT;',
  take: 'outcome = csr->status;',
  parameter: 'csr->bm_address = 4096;',
};

const multibus = {
  ...everywhere(BM),
  ...withMasks(BM),
  ...ofExamples('dma-unmapped', 'dma-overrun', 'unwire-while-mapped', 'unmap-mismatch', 'map-overwritten'),
  ...ofExamples('csr-access', 'csr-reserved', 'csr-absent'),
  'use-after-release': usingMemory('0xFC00'),
  'active-at-release': leftRunning(BM, 'pbu_$free_map(unit, &st);'),
};

const DISK = {
  wire: 'pbu_$wire_special(unit, 0, buffer, 512, pages, 4, &probe, &st);',
  load: 'csr->page = pages[0]; csr->offset = (long)buffer & 1023; csr->count = 1;',
  start: 'csr->command = READ;',
  stop: '',
  reset: 'csr->command = INIT;',
  take: 'outcome = csr->status;',
  parameter: 'csr->sector = 4;',
};

const diskWith = (bad) => ({ call: lines(DISK.wire, wrong(bad), right(DISK.load), fault(DISK.start), WAIT, UNWIRE) });

const vme = {
  ...everywhere(DISK),
  ...ofExamples('csr-reserved', 'csr-absent'),
  'dma-unmapped': diskWith('csr->page = PAGE; csr->count = 1;'),
  'dma-overrun': diskWith('csr->page = pages[0]; csr->count = 1;'),
  'unwire-while-mapped': {
    call: lines(DISK.wire, DISK.load, DISK.start, right(DISK.reset), fault(UNWIRE), DISK.reset),
  },
  'use-after-release': usingMemory('0x380000'),
  'active-at-release': leftRunning(DISK, ''),
  'csr-access': { call: replace('first = csr->command;', 'first = csr->status;') },
};

const channel = (length, options = 0) => `pbu_$dma_start(unit, 5, pbu_dma_read, buffer, ${length}, ${options}, &st);`;

const ADC = {
  wire: BM.wire,
  load: `${channel(512)} csr->period = 2;`,
  start: 'csr->control = 3;',
  stop: 'pbu_$dma_stop(unit, 5, &st);',
  take: 'csr->status = 7;',
  parameter: 'csr->period = 3;',
};

const at = {
  ...everywhere(ADC),
  ...withMasks(ADC),
  ...ofExamples('active-at-release'),
  'dma-unmapped': {
    call: lines(
      ...['volatile char *upper = (char *)csr + 1024;', DISK.wire, channel(0, 'pbu_dma_cascade')],
      ...[wrong('first = (long)buffer;'), right('first = (long)pages[0] + 16;')],
      'upper[1] = first; upper[2] = first >> 8; upper[3] = first >> 16; csr->period = 2; csr->block = 0x0001;',
      ...[fault('csr->control = 0x13;'), WAIT, ADC.stop, UNWIRE],
    ),
  },
  'dma-overrun': {
    call: lines(ADC.wire, replace(channel(600), channel(512)), ADC.parameter, ADC.start, WAIT, ADC.stop, UNWIRE),
  },
  'unwire-while-mapped': { call: lines(ADC.wire, ADC.load, right(ADC.stop), fault(UNWIRE), wrong(ADC.stop)) },
  'use-after-release': usingMemory('0xD0000'),
  'csr-access': { call: replace('csr->identity = 0;', 'first = csr->identity;') },
  'csr-reserved': { call: replace('csr->control = 0x20;', 'csr->control = 0x40;') },
};

const NO_MAP = ['dma-read-only', 'unmap-mismatch', 'map-overwritten'];

/** `lacks` are the rules that cannot be broken there. */
export const BUS_CASES = {
  '20-bit MULTIBUS': { card: 'bm', cases: { ...multibus, ...ofExamples('dma-read-only') }, lacks: [] },
  // Its map has no protection.
  '16-bit MULTIBUS': { card: 'bm16', cases: multibus, lacks: ['dma-read-only'] },
  // The bus withdraws a request as it is served, and has no masks.
  VMEbus: { card: 'disk', cases: vme, lacks: [...NO_MAP, 'interrupt-storm', 'interrupt-masked'] },
  // Nothing times out.
  'AT bus': { card: 'adc', cases: at, lacks: [...NO_MAP, 'csr-absent'] },
};
