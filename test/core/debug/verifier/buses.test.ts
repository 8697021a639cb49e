// Ways of breaking the rules that neither the help pages nor every-bus.test.ts show.
import { describe, expect, it } from 'vitest';
import { driverNode, expectFindings, found, HERE, RUN, START, UNDO, WAIT, WAKE, WIRE_AND_MAP } from './drivers.ts';

const lines = (...each) => each.join('\n');
const UNWIRE = 'pbu_$unwire(unit, buffer, 512, true, &st);';

const DISK_WIRE = 'pbu_$wire_special(unit, 0, buffer, 512, pages, 4, &probe, &st);';
const DISK_LOAD = 'csr->page = pages[0]; csr->offset = 16; csr->count = 1;';
const DISK_READ = 'csr->command = READ;';
const disk = (...call) => ({ card: 'disk', call: lines(...call) });

const ADC_WIRE = 'pbu_$wire(unit, buffer, 512, &st);';
const ADC_START = 'pbu_$dma_start(unit, 5, pbu_dma_read, buffer, 512, 0, &st);';
const ADC_RUN = 'csr->period = 2; csr->control = 3;';
const ADC_STOP = 'pbu_$dma_stop(unit, 5, &st);';
const adc = (...call) => ({ card: 'adc', call: lines(...call) });

const CLOCK_WAIT = `ec2_$ptr_t list[2]; long triggers[2];
  pbu_$get_ec(unit, pbu_$get_device_ec, &list[0], &st); time_$get_ec(time_$clockh_key, &list[1], &st);`;
const SET_TRIGGERS = 'triggers[0] = ec2_$read(*list[0]) + 1; triggers[1] = ec2_$read(*list[1]) + 2;';
const EC_WAIT = 'ec2_$wait(list, triggers, 2, &st);';

const CLOCK_HEADERS = '#include <apollo/ec2.h>\n#include <apollo/time.h>';

const CASES = {
  'VMEbus: a page that was unwired first': [
    ['dma-unmapped'],
    disk(DISK_WIRE, UNWIRE, DISK_LOAD, DISK_READ + HERE, WAIT),
  ],
  'VMEbus: an unwire under a transfer': [
    ['unwire-while-mapped', 'dma-unmapped'],
    disk(DISK_WIRE, DISK_LOAD, DISK_READ, UNWIRE + HERE, WAIT),
  ],

  'AT: a whole transfer': [
    [],
    adc(ADC_WIRE, ADC_START, 'buffer[0] = 1;', ADC_RUN, WAIT, 'first = buffer[511];', UNWIRE, ADC_STOP),
  ],
  'AT: a channel that is never stopped': [['leak-resource'], adc(ADC_WIRE, ADC_START + HERE, ADC_RUN, WAIT, UNWIRE)],
  'AT: controller memory left mapped': [
    ['leak-resource'],
    adc(`pbu2_$map_controller(unit, 0xD0000, 1024, &st);${HERE}`),
  ],
  'AT: a full transmitter': [
    ['csr-busy'],
    { card: 'uart', interrupt: WAKE, call: `for (first = 0; first < 20; first++) csr->data = 'x';${HERE}` },
  ],
  'AT: input that wakes nobody': [
    ['lost-wakeup'],
    {
      card: 'uart',
      interrupt: 'outcome = csr->data; return pbu_$interrupt_enable;',
      call: lines("csr->ier = 1; csr->data = 'x';", WAIT + HERE),
    },
  ],

  '16-bit MULTIBUS: an unmap under a transfer': [
    ['dma-unmapped'],
    {
      card: 'bm16',
      call: lines(WIRE_AND_MAP, START, `pbu_$unmap(unit, buffer, 512, iova, &st);${HERE}`, WAIT, UNWIRE),
    },
  ],
  "16-bit MULTIBUS: the area's base for the buffer's address": [
    ['dma-overrun'],
    { card: 'bm16', call: lines(WIRE_AND_MAP, START.replace('= iova', '= area') + HERE, WAIT, UNDO) },
  ],

  'a buffer in a routine that has returned': [
    ['dma-dead-buffer'],
    {
      helpers: `static void begin(void) { char local[600];\nbuffer = local; ${WIRE_AND_MAP} ${START} ${HERE}\n}`,
      call: lines('begin();', 'pbu_$wait(unit, 0, true, &st); while (!done) {}', UNDO),
      interrupt: `outcome = csr->status; done = 1; ${WAKE}`,
    },
  ],
  'a buffer that the C library reads too soon': [
    ['buffer-touched'],
    { call: lines(WIRE_AND_MAP, START, `first = strlen(buffer);${HERE}`, WAIT, UNDO) },
  ],
  'a probe for a word at an odd address': [
    ['csr-access'],
    { init: `pbu_$read_csr(unit, csr->status, &probe, true, status);${HERE}`, call: '', cleanup: '' },
  ],
  'a second unmap': [
    ['unmap-mismatch'],
    { call: lines(WIRE_AND_MAP, 'pbu_$unmap(unit, buffer, 512, iova, &st);', UNDO + HERE) },
  ],
  'a map area with no cleanup routine': [
    ['leak-resource'],
    { init: `pbu_$allocate_map(unit, 1, false, 0, status);${HERE}`, call: '', cleanup: '' },
  ],
  'a status in a frame that returns': [
    ['status-ignored'],
    { call: `status_$t mine; pbu_$unwire(unit, buffer, 512, true, &mine);${HERE}` },
  ],
  'a status on the interrupt stack': [
    ['status-ignored'],
    { interrupt: `status_$t mine; outcome = csr->status;\npbu_$advance_ec(unit, 0, &mine);${HERE}\n${WAKE}` },
  ],
  "a library's status that nobody ever reads": [
    ['status-ignored'],
    { call: `static status_$t kept; pbu_$unwire(unit, buffer, 512, true, &kept);${HERE}` },
  ],
  'a page that is not even resident': [
    ['interrupt-pageable'],
    {
      call: lines('tally = (long *)(PAGE + 3072);', WIRE_AND_MAP, START, WAIT, UNDO),
      interrupt: `outcome = csr->status;\n*tally = 1;${HERE}\n${WAKE}`,
    },
  ],
  "the call library's code, run by the interrupt side": [
    ['interrupt-pageable'],
    {
      helpers: 'static int nothing(const char *text) { return 0; }',
      call: lines('print = nothing; nothing("");', WIRE_AND_MAP, START, WAIT, UNDO),
      interrupt: `outcome = csr->status;\nprint("");${HERE}\n${WAKE}`,
    },
  ],
  'a routine that never enables its level again': [
    ['interrupt-masked'],
    {
      interrupt: 'outcome = csr->status; return pbu_$interrupt_advance;',
      call: lines(WIRE_AND_MAP, START, WAIT, START, WAIT + HERE, UNDO),
    },
  ],
  'a flag cleared after the start': [
    ['lost-wakeup'],
    {
      call: lines(
        WIRE_AND_MAP,
        START,
        'think(); done = 0;',
        `while (!done && pbu_$wait(unit, 250, true, &st) == 0) {} ${HERE}`,
        UNDO,
      ),
    },
  ],
  'an eventcount read after the interrupt': [
    ['lost-wakeup'],
    {
      helpers: CLOCK_HEADERS,
      call: lines(CLOCK_WAIT, WIRE_AND_MAP, START, 'think();', SET_TRIGGERS, EC_WAIT + HERE, UNDO),
    },
  ],
  'an eventcount read before the start': [
    [],
    { helpers: CLOCK_HEADERS, call: lines(CLOCK_WAIT, WIRE_AND_MAP, SET_TRIGGERS, START, 'think();', EC_WAIT, UNDO) },
  ],
  'an eventcount of a masked level': [
    ['interrupt-masked'],
    {
      helpers: CLOCK_HEADERS,
      call: lines(
        CLOCK_WAIT,
        'pbu_$disable_device(unit, &st);',
        WIRE_AND_MAP,
        SET_TRIGGERS,
        START,
        EC_WAIT + HERE,
        UNDO,
      ),
    },
  ],
};

it.each(Object.entries(CASES))('%s', (_, [rules, parts]) => {
  expectFindings(driverNode(parts), rules);
});

describe.each([0, 3])('lost-update at -opt %i', (optimise) => {
  const counting = { optimise, interrupt: `outcome = csr->status; done += 2; ${WAKE}` };

  it('follows a value across a wait, and past later reads of the variable', () => {
    const call = lines(
      'short old;',
      WIRE_AND_MAP,
      'old = done;',
      START,
      'while (done == old) {}',
      WAIT,
      `done = old + 1;${HERE}`,
      UNDO,
    );
    expectFindings(driverNode({ ...counting, call }), ['lost-update']);
  });

  it('follows a value through a function, and through a static variable into another routine', () => {
    const helpers = `long next(long value) { return value + 1; }\nvoid remember(void) { first = done; }\nvoid store(void) { done = next(first); } ${HERE}`;
    const call = lines(WIRE_AND_MAP, 'remember();', START, WAIT, 'store();', UNDO);
    expectFindings(driverNode({ ...counting, helpers, call }), ['lost-update']);
  });

  it.each([
    ['its result', 'long get(void) { return done; }', 'first = get();'],
    ['a pointer', 'void get(long *value) { *value = done; }', 'get(&first);'],
    ['two routines', 'long inner(void) { return done; }\nlong get(void) { return inner() & 255; }', 'first = get();'],
  ])('follows a value that a getter gives through %s, and tells its callers apart', (_, getter, read) => {
    // Called through pointers, so that they are not expanded in place.
    const helpers = `${getter.replace('inner() &', '(*(long (*volatile)(void))inner)() &')}
      void set(long value) { done = value; } ${HERE}`;
    const got = read.replace('get(', '(*getter)(');
    const parts = (...steps) => ({
      ...counting,
      helpers: `${helpers}\nlong (*volatile getter)() = (long (*)())get;`,
      call: lines(WIRE_AND_MAP, got, START, WAIT, ...steps, 'set(first + 1);', UNDO),
    });
    const node = driverNode(parts('{ long first;', got, '}'));
    expectFindings(node, ['lost-update']);
    expectFindings(driverNode(parts(got)), []);
  });

  it('finds the one timing that splits an increment, or a read from its clearing', () => {
    for (const update of ['done++;', 'first = done; done = 0;']) {
      const call = lines(WIRE_AND_MAP, START, 'count = 1; count = 2;', update + HERE, WAIT, UNDO);
      const node = driverNode({ ...counting, call });
      // The card finishes at once, just after the call side has read the variable.
      const { machine } = node.kernel;
      const stop = machine.events.on('memoryAccess', ({ access, size }) => {
        const card = machine.findCard('bm');
        if (access !== 'read' || size !== 2 || !card.busy || node.kernel.state.interrupt) return;
        card.act((view, board) => {
          board.stopEverything();
          card.controller.behaviour.onEvent.finish(view, board);
        });
        machine.processor.yieldAfterInstruction();
        stop();
      });
      expectFindings(node, ['lost-update']);
    }
  });
});

describe('use-after-release', () => {
  const program = (between) => `#include "driver.h"
extern volatile char *registers(void);
int main(void) {
  status_$t st; pbu_$unit_t mine; volatile char *port;
  pbu_$acquire("/dev/it", 7, false, &mine, &st); port = registers(); pbu_$release(mine, false, &st);
  ${between}
  return port[1]; ${HERE}
}`;

  it.each([
    ['faults', ''],
    ['has become part of the heap', 'malloc(1);'],
  ])('is found when the CSR page %s', (_, between) => {
    const node = driverNode({ helpers: 'volatile char *registers(void) { return (char *)csr; }' });
    node.sources['own.c'] = program(between);
    node.write('own.c', node.sources['own.c']);
    expectFindings(node, ['use-after-release'], 'cc own -nwarn; own.bin');
  });
});

it("explains that C's 1 is no true for modify", () => {
  const node = driverNode({ call: lines(WIRE_AND_MAP, START, WAIT, UNDO.replace('true', 'iova > 0') + HERE) });
  expectFindings(node, ['unwire-not-modified']);
  expect(node.verifier.findings[0].message).toContain('modify 1, which is false, since true is -1');
});

it('names a stack size that does, through recursion too', () => {
  const declarations = `static long descend(long levels) { volatile long room[20];\nroom[0] = levels; return levels ? descend(levels - 1) + room[0] : 0; }`;
  const node = driverNode({ declarations, interrupt: `outcome = csr->status; sum = descend(40); ${WAKE}` });
  node.run(RUN);
  const [, size] = /-stack_size (\d+) would do/.exec(node.verifier.findings[0].message);
  const runWith = (bytes) => {
    node.verifier.clear();
    return [node.run(`crddf /dev/it -update -stack_size ${bytes}; ${RUN}`).severity === 0, found(node).length];
  };
  expect(runWith(size)).toEqual([true, 0]);
  expect(runWith(size - 512)).toEqual([false, 1]);
});

it('reports the wired pages of a process that is blasted, and blames it for nothing else', () => {
  const node = driverNode({ call: lines(`${WIRE_AND_MAP} ${HERE}`, START, 'for (;;) {}') });
  const shell = node.open({ commands: RUN });
  node.kernel.machine.events.on('dmaStarted', () => node.kernel.pause());
  shell.run();
  node.node.input({ kind: 'signal', terminal: shell.terminal, status: 0x120019 });
  node.open({ commands: 'args on' }).finish();
  node.node.run(node.kernel.now + 100_000);
  expect(found(node)).toEqual(['leak-wired /user/lib.c:18']);
});
