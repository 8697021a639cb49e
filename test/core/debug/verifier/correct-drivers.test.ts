// What correct drivers do that looks like a mistake. None of it may draw a finding.
import { expect, it } from 'vitest';
import { driverNode, expectFindings, found, RUN, START, UNDO, WAIT, WAKE, WIRE_AND_MAP } from './drivers.ts';

const lines = (...each) => each.join('\n');
const during = (...middle) => lines(WIRE_AND_MAP, START, ...middle, UNDO);
const COUNTING = `outcome = csr->status; count++; done = 1; ${WAKE}`;
const FAIL = 'pbu_$unwire(unit, PAGE + 2048, 1, false, &st);';
const ring = (direction, control, useHalf) => ({
  card: 'adc',
  call: `long block, i;
    pbu_$wire(unit, buffer, 512, &st); pbu_$dma_start(unit, 5, ${direction}, buffer, 512, pbu_dma_auto_init, &st);
    csr->period = 10; csr->block = 0x8000; csr->control = ${control};
    for (block = 0; block < 5; block++) { ${WAIT} for (i = 0; i < 256; i++) ${useHalf}; }
    csr->control = 0; pbu_$dma_stop(unit, 5, &st); pbu_$unwire(unit, buffer, 512, ${direction} == pbu_dma_read ? true : false, &st);`,
});

const CORRECT = {
  'polls the status with its level masked': {
    init: 'area = pbu_$allocate_map(unit, 512, false, 0, status);',
    call: during(
      'while (!pbu_$device_interrupting(unit, &st)) pbu_$wait(unit, 0, true, &st);',
      'pbu_$wait(unit, 0, true, &st); outcome = csr->status;',
    ),
  },
  'polls on a unit that is not the card’s': {
    place: '-unit 5 -csr_page 400',
    call: during('while (csr->status == 0x10) {}'),
  },
  'takes several interrupts before one wait, and then waits in vain': {
    call: during('think();', START, 'think();', WAIT, 'pbu_$wait(unit, 250, true, &st);'),
  },
  'times out on a slow card whose last request went well': {
    call: lines(during(WAIT), 'done = 0; pbu_$wait(unit, 250, true, &st);'),
  },
  'watches a flag and never waits, until it sleeps': {
    interrupt: 'outcome = csr->status; done = 1; return pbu_$interrupt_enable;',
    call: during('while (!done) {}', 'pbu_$wait(unit, 250, true, &st);'),
  },
  'reads the half that has been filled': ring('pbu_dma_read', 7, 'first += buffer[block % 2 * 256 + i]'),
  'refills the half that has been played': ring('pbu_dma_write', 15, 'buffer[block % 2 * 256 + i] = i'),
  'stops a channel early, and uses only the count': {
    card: 'adc',
    call: `pbu_$wire(unit, buffer, 512, &st); pbu_$dma_start(unit, 5, pbu_dma_read, buffer, 512, 0, &st);
      first = pbu_$dma_stop(unit, 5, &st); pbu_$unwire(unit, buffer, 512, false, &st);`,
  },
  'reads the buffer during a write, and unwires with modify false': {
    call: lines(
      WIRE_AND_MAP,
      START.replace('READ', 'WRITE'),
      'first = buffer[500];',
      WAIT,
      UNDO.replace('true', 'false'),
    ),
  },
  'uses the bytes on each side of the buffer, and those already filled': {
    call: during('buffer[-1] = 1; buffer[512] = buffer[-1];', 'while (!done) {}', 'first = buffer[0]; buffer[0] = 0;'),
  },
  'has its buffer among the variables of a routine': {
    call: lines('char local[512]; buffer = local;', during('think(); think();', WAIT)),
  },
  'transfers to a neighbour on a page that it has wired': {
    card: 'disk',
    call: `pbu_$wire(unit, PAGE, 8, &st); pbu_$wire_special(unit, pbu_$wired_buffer, buffer, 512, pages, 4, &probe, &st);
      csr->page = pages[0]; csr->offset = 16; csr->count = 1; csr->command = READ; ${WAIT} pbu_$unwire(unit, PAGE, 8, true, &st);`,
  },
  'frees a heap buffer and gets it back between transfers': {
    call: lines(
      'buffer = malloc(512);',
      during(WAIT),
      'free(buffer); buffer = malloc(512);',
      during(WAIT),
      'free(buffer);',
    ),
  },
  'keeps its buffer mapped, and lets free_map clear it': {
    call: lines(WIRE_AND_MAP, START, WAIT, 'buffer[0] = 1;', START, WAIT),
    cleanup: 'pbu_$free_map(unit, &st); pbu_$unwire(unit, buffer, 512, true, &st);',
  },
  'resets a busy controller': { call: during('csr->command = INIT;', 'buffer[0] = 1;') },
  'probes a word that covers two registers': {
    init: 'pbu_$read_csr(unit, *(char *)csr, &probe, true, status); area = pbu_$allocate_map(unit, 512, false, 0, status);',
    call: '',
  },
  'tests only the fail bit, prints a status, or copies it': {
    helpers: '#include <apollo/error.h>\nstatus_$t last;',
    call: lines(
      FAIL,
      'if (st.s.code) first++;',
      FAIL,
      'error_$print(st);',
      FAIL,
      'last = st;',
      FAIL,
      'st.s.fail = 1; last = st;',
    ),
  },
  'reads constants, statics and a wired variable in its interrupt routine': {
    declarations:
      'static const char digits[] = "0123456789"; static long seen[300]; static int odd(long n) { return n & 1; }',
    interrupt: `outcome = csr->status; seen[299] += digits[outcome & 7] + odd(count) + "text"[count]; *tally += 1; ${WAKE}`,
    call: lines(
      'tally = (long *)(PAGE + 2048); pbu_$wire(unit, tally, 4, &st);',
      during(WAIT),
      'pbu_$unwire(unit, tally, 4, false, &st);',
    ),
  },
  'tests a flag, waits, and stores a constant': {
    interrupt: COUNTING,
    call: during('if (!done && !count)', WAIT, 'done = 0; count = 0;'),
  },
  'stores a new value over one that it only looked at': {
    interrupt: COUNTING,
    call: `for (first = 0; first < 3; first++) { count = first; if (count > 5) return; ${during(WAIT)} }`,
  },
  'tests a count, and updates it with the level masked': {
    interrupt: COUNTING,
    call: during(
      'if (count == 0) { think(); pbu_$disable_device(unit, &st); count = count * 3 + 1; pbu_$enable_device(unit, &st); }',
      WAIT,
    ),
  },
  'takes the size of a piece from a count, and later subtracts it from the fresh count': {
    interrupt: COUNTING,
    call: lines('count = 9; think(); first = count / 2;', during(WAIT), 'count = count - first;'),
  },
  'takes one character for each interrupt from a full FIFO': {
    card: 'uart',
    interrupt: 'outcome = csr->data; count++; return pbu_$interrupt_enable;',
    call: "for (first = 0; first < 16; first++) csr->data = 'x'; while (!(csr->lsr & 0x40)) {} csr->ier = 1; while (*(volatile long *)&count < 16) {}",
  },
  'sends by interrupts, and waits in vain for an answer': {
    card: 'uart',
    interrupt: "if (count++ < 4) csr->data = 'x'; else csr->ier = 0; return pbu_$interrupt_enable;",
    call: 'csr->ier = 2; pbu_$wait(unit, 250, true, &st); csr->data = 0;',
  },
  'has no cleanup routine, and leaves nothing behind': {
    init: 'pbu_$enable_device(unit, status);',
    call: lines('area = pbu_$allocate_map(unit, 512, false, 0, &st);', during(WAIT), 'pbu_$free_map(unit, &st);'),
    cleanup: undefined,
  },
};

it.each(Object.entries(CORRECT))('a driver that %s', (_, parts) => {
  expectFindings(driverNode(parts), []);
});

const STARTS_AND_LEAVES = lines('buffer = given;', WIRE_AND_MAP, START);
const CLEANUPS = {
  'only stops the controller': 'csr->command = INIT; pbu_$free_map(unit, status);',
  'undoes everything': `csr->command = INIT; ${UNDO} pbu_$free_map(unit, status);`,
  'waits for the transfer': `${WAIT} ${UNDO} pbu_$free_map(unit, status);`,
};
const OWN_DEVICE = (ending) => `#include "driver.h"
extern void request(char *);
int main(void) { char local[512]; status_$t st; pbu_$unit_t mine; pbu_$acquire("/dev/it", 7, false, &mine, &st); request(local); ${ending} }`;

it.each(Object.entries(CLEANUPS))(
  'a program that faults or is quit in mid-transfer, and a cleanup routine that %s',
  (name, cleanup) => {
    const node = driverNode({
      call: STARTS_AND_LEAVES,
      cleanup,
      main: 'char local[512]; request(local); *(char *)0 = 1;',
    });
    expect(node.run(RUN).errors).toContain('access violation');
    // The cleanup routine of a program's own device runs on that program's stack, where a transfer must not go on.
    if (name !== 'waits for the transfer') {
      node.write('own.c', OWN_DEVICE('for (;;) {}'));
      const shell = node.open({ commands: 'cc own -nwarn; own.bin' });
      node.kernel.machine.events.on('dmaStarted', () => node.kernel.pause());
      shell.run();
      expect(shell.quit().finish().errors).toContain('process quit');
    }
    expect(found(node)).toEqual([]);
  },
);

it('a program that exits in mid-transfer, and a cleanup routine that tries to undo it', () => {
  expectFindings(driverNode({ call: STARTS_AND_LEAVES, cleanup: CLEANUPS['undoes everything'] }), []);
});
