import { describe, expect, it } from 'vitest';
import { EXAMPLES, sampleNode } from '../../../support/gpio.ts';
import { DebugSession, lineOf } from './session.ts';

const SUMS = `#include <stdio.h>
int total;
int factorial(int n)
{
  if (n <= 1)
    return 1;
  n *= factorial(n - 1);
  return n;
}
int main(void)
{
  int i;
  char text[8];
  total = factorial(3);
  for (i = 0; i < 5; i++)
    total += i;
  sprintf(text, "%d", total);
  puts(text);
  return 0;
}`;

const FAULTS = `#include <string.h>
int zero, *nowhere;
int divide(int a) { int b = a + 1;
  return b / zero; }
int main(int count, char **words) {
  if (words[1][0] == 'd') return divide(6);
  if (words[1][0] == 'p') *nowhere = 3;
  if (words[1][0] == 's') strcpy((char *)nowhere, words[1]);
  return 0;
}`;

const sums = (options = '-dba') => DebugSession.building({ 'sums.c': SUMS }, `cc sums ${options}`, 'sums.bin');
const transfer = () =>
  new DebugSession(sampleNode('bm_example'), `wd ${EXAMPLES}/bm_example; aqdev /dev/bm -c bm_test`);
const times = (count, step) => Array.from({ length: count }, step);

describe('steps by line', () => {
  it('go into, over and out of a recursion, and back the same way', () => {
    const session = sums();
    session.control.removeBreakpoint([session.breakAt('main'), session.move()][0]);
    expect(session.where).toBe('main:14');
    expect(times(3, () => session.move('into'))).toEqual(['factorial:5', 'factorial:7', 'factorial:5']);
    expect(session.routines).toEqual(['factorial', 'factorial', 'main']);
    expect(times(2, () => session.move('over'))).toEqual(['factorial:7', 'factorial:8']);
    expect(session.print('n')).toBe('2');
    expect(session.move('out')).toBe('factorial:7');
    expect([session.move('over'), session.print('n')]).toEqual(['factorial:8', '6']);
    expect([session.back('over'), session.print('n')]).toEqual(['factorial:7', '3']);
    expect(session.back('out')).toBe('main:14');
    expect(times(4, () => session.move('over'))).toEqual(['main:15', 'main:16', 'main:15', 'main:16']);
    expect(times(4, () => session.back('over'))).toEqual(['main:15', 'main:16', 'main:15', 'main:14']);
    session.back('over');
    expect(session.control.current.reason).toBe('program-start');
  });

  it('go back over long loops that stand on one line each', () => {
    const source = `long i, j;
int main(void) {
  j = 0;
  while (i < 30000) i++;
  for (j = 0; j < 30000; j++) i--;
  return 0;
}`;
    const session = DebugSession.building({ 'p.c': source }, 'cc p -dba', 'p.bin');
    session.breakAt(['p.c', 6]);
    session.move();
    const stepBack = () => [session.back('into'), session.print('i'), session.print('j')].join(' ');
    expect(times(3, stepBack)).toEqual(['main:5 30000 0', 'main:4 0 0', 'main:3 0 0']);
    expect(times(3, () => session.move('over'))).toEqual(['main:4', 'main:5', 'main:6']);
    expect(session.lastWriter(session.placeOf('i'))).toMatch(/p.c:5 wrote i/);
    expect(session.print('i')).toBe('1');
  });

  it('treat an inlined call as a call', () => {
    const source = `volatile int port;
#pragma begin_inline
static void put(int value) {
  port = value;
  port = 0;
}
#pragma end_inline
int main(void) {
  port = 9;
  put(1);
  put(2);
  return port;
}`;
    const session = DebugSession.building({ 'p.c': source }, 'cc p -opt 4', 'p.bin');
    session.breakAt(['p.c', 9]);
    expect([session.move(), session.move('over'), session.move('over')]).toEqual(['main:9', 'main:10', 'main:11']);
    expect([session.move('into'), session.move('over')]).toEqual(['put:4', 'put:5']);
    expect(session.control.stack.map(({ inlineDepth }) => inlineDepth)).toEqual([1, 0]);
    expect(session.move('out')).toBe('main:12');
  });

  it('pass over the interrupts that come meanwhile, and leave an interrupt routine for the code under it', () => {
    const session = transfer();
    const id = session.breakAt('complete');
    session.move();
    session.control.removeBreakpoint(id);
    while (!session.routines.includes('bm_$wait') || session.print('bmcb.done') === 'false') {
      session.move('into');
      expect(session.routines).not.toContain('bm_$int');
    }
    session.breakAt('bm_$int');
    expect(session.back()).toMatch(/^bm_\$int/);
    expect(session.routines).toEqual(['bm_$int', 'pbu_$wait', 'bm_$wait', 'complete', 'bm_test']);
    expect(session.control.stack.map(({ interrupt }) => interrupt?.unit)).toEqual([2, ...times(4, () => undefined)]);
    session.move('out');
    expect(session.routines).toEqual(['bm_$wait', 'complete', 'bm_test']);
  });
});

describe('breakpoints', () => {
  it.each(['-dba', '-dbs'])('stop once for each pass, if their condition holds, in both directions (%s)', (options) => {
    const session = sums(options);
    const id = session.breakAt('factorial', 'n != 2');
    const next = (go) => (session[go]() === 'ended' ? 'ended' : session.print('n'));
    expect([next('move'), next('move'), next('back')]).toEqual(['3', '1', '3']);
    session.control.changeBreakpoint(id, { condition: '' });
    expect([next('move'), next('move'), next('move')]).toEqual(['2', '1', 'ended']);
  });

  it('stop once at an instruction that takes a page fault', () => {
    const source = 'char a[9000];\nint main(void) {\n a[1] = 1;\n a[8000] = 2;\n return 0; }';
    const session = DebugSession.building({ 'p.c': source }, 'cc p', 'p.bin');
    session.breakAt(['p.c', 4]);
    expect([session.move(), session.move(), session.back(), session.back()]).toEqual([
      'main:4',
      'ended',
      'main:4',
      'undefined:undefined',
    ]);
  });

  it('move to the next line with code, stop if the condition is broken, and lie dormant with nobody there', () => {
    const session = sums();
    session.breakAt(['/user/sums.c', lineOf(SUMS, 'char text')], 'absent > 1');
    expect(session.move()).toBe('main:14');
    expect(session.control.current.message).toContain('there is no absent here');
    session.breakAt('factorial');
    session.control.setUser('test', false);
    expect(session.move()).toBe('ended');
    expect(() => session.breakAt('main', 'a +')).toThrow('incomplete');
  });

  it('stop on a register, an interrupt and DMA', () => {
    const session = transfer();
    const stopOn = (event) => {
      session.control.setBreakpoints([]);
      session.control.addBreakpoint({ kind: 'event', ...event });
      session.move();
      return `${session.control.current.message} in ${session.routines[0]}`;
    };
    expect(stopOn({ event: 'register', card: 'bm', register: 'count', access: 'write' })).toMatch(
      /count register was given 8000 in bm_\$sio/,
    );
    expect(stopOn({ event: 'dma', card: 'bm' })).toMatch(/DMA of 32768 bytes from/);
    expect(stopOn({ event: 'interrupt', unit: 2 })).toMatch(/unit 2 interrupted on level 2 in bm_\$int/);
    expect(() => stopOn({ event: 'register', card: 'bm', register: 'absent' })).toThrow('no register absent');
  });
});

describe('watchpoints and the last writer', () => {
  it('see the processor and system calls', () => {
    const session = sums();
    session.control.removeBreakpoint([session.breakAt('main'), session.move()][0]);
    const [total, text] = [session.placeOf('total'), session.placeOf('text[1]')];
    session.control.addBreakpoint(total, 'total > 10');
    session.control.addBreakpoint(text);
    session.move();
    expect([session.control.current.message, session.print('total')]).toEqual([
      'Watchpoint 2: main at sums.c:16 wrote total',
      '12',
    ]);
    session.move();
    session.move();
    expect(session.control.current.message).toBe('Watchpoint 3: sprintf, called from main at sums.c:17, wrote text[1]');
    expect(session.lastWriter(total)).toBe('Last write: main at sums.c:16 wrote total');
    expect([session.where, session.print('total'), session.print('i')]).toEqual(['main:16', '12', '4']);
    times(5, () => session.lastWriter(total));
    expect(session.where).toBe('main:14');
    expect(session.lastWriter(total)).toMatch(/^Nothing has written total since \/user\/sums.bin was loaded/);
  });

  it('see DMA, by virtual and by physical address', () => {
    const session = transfer();
    session.control.removeBreakpoint([session.breakAt('bm_$read'), session.move()][0]);
    const byte = session.placeOf('received[50000]');
    const id = session.control.addBreakpoint(byte).id;
    session.move();
    expect(session.control.current.message).toMatch(/DMA by bm0 wrote received\[50000\]/);
    expect(session.print('received[50000] = sent[50000]')).toBe('true');
    const { now, pager } = session.kernel;
    const physical = pager.residentFrame(byte.space, byte.address) * 1024 + (byte.address % 1024);
    session.control.removeBreakpoint(id);
    session.control.addBreakpoint({ kind: 'watch', space: 'physical', address: physical, length: 1, access: 'read' });
    expect(session.move()).toMatch(/^bm_test:/);
    expect(session.lastWriter({ kind: 'watch', space: 'physical', address: physical, length: 1 })).toMatch(
      /^Last write: DMA by bm0/,
    );
    expect(session.kernel.now).toBe(now);
  });
});

describe('a fault', () => {
  const faulting = (word) => DebugSession.building({ 'f.c': FAULTS }, 'cc f -dba', `f.bin ${word}`);

  it.each([
    ['d', 'divide:4', /zero/],
    ['p', 'main:7', /access violation.*writing address 0/],
    ['s', 'main:8', /access violation/],
  ])('stops on its line before unwinding, and then takes its course (%s)', (word, where, message) => {
    const session = faulting(word);
    expect(session.move()).toBe(where);
    expect(session.control.current.message).toMatch(message);
    expect(session.shell.errors).toBe('');
    expect(session.move()).toBe('ended');
    expect(session.shell.errors).toMatch(/In routine/);
  });

  it('can be averted by a change in the past', () => {
    const session = faulting('d');
    session.move();
    expect(session.print('b')).toBe('7');
    expect([session.back('over'), session.back('over')]).toEqual(['divide:4', 'divide:3']);
    session.set('zero', '4');
    expect(session.move()).toBe('ended');
    expect(session.shell.errors).toBe('');
  });

  it('does not stop a window in which nobody is debugging', () => {
    const session = faulting('p');
    session.control.setUser('test', false);
    session.control.setUser('window', true);
    expect(session.move()).toBe('ended');
  });
});
