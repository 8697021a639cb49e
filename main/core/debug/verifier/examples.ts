// For each rule, part of a C driver that breaks it, and the same part mended. `help verifier RULE`
// shows them, and the tests run them. A line that starts with `-` is only in the wrong one, and with `+` only in the
// right one. The finding is on the line that ends in FAULT_MARK.
import type { RuleName } from './rule-names.ts';

export const FAULT_MARK = '/* <-- */';

export interface Example {
  /** If it is not bm. */
  card?: 'adc';
  declarations?: string;
  call?: string;
  interrupt?: string;
  cleanup?: string;
  crddf?: string;
}

const WIRE = 'pbu_$wire(unit, buffer, 512, &st);';
const MAP = 'iova = pbu_$map(unit, buffer, 512, area, &st);';
const LOAD = 'csr->iova = iova; csr->count = 512;';
const READ = 'csr->command = READ;';
const WAIT = 'pbu_$wait(unit, 1000, true, &st);';
const UNMAP = 'pbu_$unmap(unit, buffer, 512, iova, &st);';
const UNWIRE = 'pbu_$unwire(unit, buffer, 512, true, &st);';
const TAKE_STATUS = 'outcome = csr->status;';
const RETURN = 'return pbu_$interrupt_enable | pbu_$interrupt_advance;';

const lines = (...each: string[]): string => each.join('\n');
const fault = (line: string): string => `${line}   ${FAULT_MARK}`;
const wrong = (line: string): string => `-${line}`;
const right = (line: string): string => `+${line}`;
const replace = (bad: string, good: string): string => lines(wrong(fault(bad)), right(good));
/** A whole transfer, with these lines between mapping the buffer and unmapping it. */
const around = (...middle: string[]): string => lines(WIRE, MAP, ...middle, UNMAP, UNWIRE);

export const EXAMPLES: Record<RuleName, Example> = {
  'dma-unmapped': {
    call: lines(WIRE, wrong('iova = area;'), right(MAP), LOAD, fault(READ), WAIT, right(UNMAP), UNWIRE),
  },
  'dma-overrun': {
    call: around('csr->iova = iova;', wrong('csr->count = 513;'), right('csr->count = 512;'), fault(READ), WAIT),
  },
  'dma-read-only': {
    call: lines(
      wrong('pbu_$control(unit, pbu_map_r, &old_options, 0, &st);'),
      right('pbu_$control(unit, pbu_map_rw, &old_options, 0, &st);'),
      around(LOAD, fault(READ), WAIT),
    ),
  },
  'dma-dead-buffer': {
    call: lines(
      'char *buffer = malloc(512);',
      around(LOAD, READ, wrong(fault('free(buffer);')), WAIT),
      right('free(buffer);'),
    ),
  },
  'buffer-touched': { call: around(LOAD, READ, wrong(fault('first = buffer[0];')), WAIT, right('first = buffer[0];')) },
  'unwire-while-mapped': { call: lines(WIRE, MAP, LOAD, READ, WAIT, right(UNMAP), fault(UNWIRE)) },
  'unwire-not-modified': {
    call: lines(WIRE, MAP, LOAD, READ, WAIT, UNMAP, replace(UNWIRE.replace('true', 'false'), UNWIRE)),
  },
  'unmap-mismatch': { call: lines(WIRE, MAP, replace(UNMAP.replace('512', '256'), UNMAP), UNWIRE) },
  'map-overwritten': {
    call: lines(WIRE, MAP.replace('512', '256'), right(UNMAP.replace('512', '256')), fault(MAP), UNMAP, UNWIRE),
  },
  'leak-wired': {
    call: lines(fault(WIRE), MAP, LOAD, READ, WAIT, UNMAP, right(UNWIRE)),
  },
  'leak-resource': {
    call: fault('progress = pbu_$allocate_ec(unit, &st);'),
    cleanup: lines(right('pbu_$release_ec(unit, progress, &st);'), 'pbu_$free_map(unit, &st);'),
  },
  'active-at-release': {
    card: 'adc',
    call: lines(
      WIRE,
      'pbu_$dma_start(unit, 5, pbu_dma_read, buffer, 512, pbu_dma_auto_init, &st);',
      fault('csr->control = RUN;'),
    ),
    cleanup: lines(right('csr->control = 0;'), 'pbu_$dma_stop(unit, 5, &st);', UNWIRE),
  },
  'use-after-release': {
    call: lines(
      'volatile short *log = pbu_$map_controller(unit, 0xFC00, 1024, &st);',
      right('first = log[0];'),
      'pbu_$unmap_controller(unit, (void *)log, 1024, &st);',
      wrong(fault('first = log[0];')),
    ),
  },
  'status-ignored': {
    call: lines(WIRE, UNWIRE, fault(UNMAP), right('if (st.all != status_$ok) return;'), WIRE, UNWIRE),
  },
  'interrupt-pageable': {
    declarations: lines(
      wrong('extern long *tally;   /* points into the call library */'),
      right('extern long count;   /* in the interrupt library */'),
    ),
    interrupt: lines(TAKE_STATUS, replace('*tally += 1;', 'count += 1;'), RETURN),
  },
  'interrupt-call': {
    interrupt: lines(TAKE_STATUS, wrong(fault('(*print)("done");   /* print is puts */')), RETURN),
    call: around(LOAD, READ, WAIT, right('puts("done");')),
  },
  'interrupt-stack': {
    interrupt: lines('volatile char copy[2000];', fault('copy[0] = csr->status;'), 'outcome = copy[0];', RETURN),
    crddf: lines(wrong('-stack_size 1024'), right('-stack_size 2304')),
  },
  'interrupt-storm': {
    interrupt: lines(right(`${TAKE_STATUS}   /* withdraws the request */`), fault(RETURN)),
  },
  'interrupt-slow': {
    interrupt: lines(TAKE_STATUS, wrong(fault('for (count = 0; count < 100000; count++) sum += count;')), RETURN),
    call: around(LOAD, READ, WAIT, right('for (count = 0; count < 100000; count++) sum += count;')),
  },
  'interrupt-masked': {
    call: lines(
      'pbu_$disable_device(unit, &st);',
      around(LOAD, READ, right('pbu_$enable_device(unit, &st);'), fault(WAIT)),
    ),
  },
  'lost-wakeup': {
    interrupt: lines(TAKE_STATUS, wrong('return pbu_$interrupt_enable;'), right(RETURN)),
    call: around(LOAD, READ, fault(WAIT)),
  },
  'lost-update': {
    interrupt: lines(TAKE_STATUS, 'count = count - 1;', RETURN),
    call: around(
      LOAD,
      READ,
      right('pbu_$disable_device(unit, &st);'),
      'first = count;',
      'think();',
      fault('count = first + 1;'),
      right('pbu_$enable_device(unit, &st);'),
      WAIT,
    ),
  },
  'csr-access': { call: replace('csr->status = 0;', 'outcome = csr->status;') },
  'csr-reserved': { call: replace('csr->command = 7;', 'csr->command = INIT;') },
  'csr-busy': {
    call: around(LOAD, right('csr->bm_address = 4096;'), READ, wrong(fault('csr->bm_address = 4096;')), WAIT),
  },
  'csr-absent': {
    call: lines(
      replace('first = ((volatile char *)csr)[64];', 'pbu_$read_csr(unit, ((char *)csr)[64], &probe, false, &st);'),
      right('if (st.all == pbu_$bus_timeout) return;'),
    ),
  },
  'csr-not-device': {
    call: lines(
      wrong('char *port = (char *)csr;'),
      right('volatile char *port = (volatile char *)csr;'),
      fault('port[0] = INIT;'),
    ),
  },
};

/** One of the two versions of a part. */
export function versionOf(part: string, version: 'wrong' | 'right'): string {
  const [own, other] = version === 'wrong' ? ['-', '+'] : ['+', '-'];
  const kept = part
    .split('\n')
    .flatMap((line) => (line.startsWith(other) ? [] : line.slice(Number(line.startsWith(own)))));
  return kept.map((line) => (version === 'wrong' ? line : line.replace(FAULT_MARK, '').trimEnd())).join('\n');
}
