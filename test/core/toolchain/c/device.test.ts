// `device` and `volatile` on the bus: one access of the declared width for each reference, in source order.
import { describe, expect, it } from 'vitest';
import { DEVICE, LEVELS, Machine } from '../m68k/support/machine.ts';
import { compileText } from './run-c.ts';

const PAGE = `{
  unsigned char a, b; short w; long l;
  unsigned go : 1, mode : 3, : 4;
  char next;
  unsigned short ready : 1, code : 9, last : 6;
  unsigned : 12, across : 8, : 12;
  short list[2];
}`;

const DECLARATIONS = {
  'a typedef with #attribute[device]': `typedef struct ${PAGE} page #attribute[device];`,
  'an attribute after the brace': `struct tag ${PAGE} #attribute[device]; typedef struct tag page;`,
  volatile: `typedef volatile struct ${PAGE} page;`,
  'one device member': `typedef struct ${PAGE.replace('next', 'next #attribute[device]')} page;`,
};

/** Runs the statements with the page as `p`. Each access is `r` or `w`, then its offset and its size. */
function run(declarations, statements, optimise) {
  const source = `${declarations}
    int sink = 0; static int three(int a, int b, int c) { return a - b + c; }
    void f(void) { page *p = (page *) ${DEVICE}; int i; ${statements} }`;
  const { module, diagnostics } = compileText(source);
  expect(diagnostics).toEqual([]);
  const machine = new Machine(module, { optimise });
  machine.call('f');
  const { cycles } = machine.rig;
  const accesses = cycles.map(({ kind, address, size }) => `${kind[0]}${address - DEVICE}.${size}`).join(' ');
  return { accesses, cycles };
}

const CASES = [
  ['p->a = 0; p->b = 0; p->w = 0; p->l = 0;', 'w0.1 w1.1 w2.2 w4.4'],
  ['p->w = 1; p->w = 1; sink = p->w; sink = p->w;', 'w2.2 w2.2 r2.2 r2.2'],
  ['p->a; (void) p->w; i = p->l; p->b, p->a;', 'r0.1 r2.2 r4.4 r1.1 r0.1'],
  ['sink = (char) p->l + (p->w & 1) + p->w * 0 + (p->l >> 24);', 'r4.4 r2.2 r2.2 r4.4'],
  ['if (p->w & 0x100) sink++; if (p->l < 0) sink++;', 'r2.2 r4.4'],
  ['p->w |= 1; p->l &= ~0x80; p->a++; sink = --p->b;', 'r2.2 w2.2 r4.4 w4.4 r0.1 w0.1 r1.1 w1.1'],
  ['p->w += p->a; p->b = p->l;', 'r2.2 r0.1 w2.2 r4.4 w1.1'],
  ['sink = p->a = p->w = 5;', 'w2.2 w0.1'],
  ['three(p->a, p->w, p->l); sink = p->b - p->a;', 'r0.1 r2.2 r4.4 r1.1 r0.1'],
  ['sink = p->a && p->b; sink = p->w ? p->l : p->b; sink = sizeof p->l; i = (int) &p->w;', 'r0.1 r2.2 r1.1'],
  ['switch (p->w) { case 1: sink = 2; case 9: sink++; }', 'r2.2'],
  ['for (i = 0; i < 3; i++) sink = p->w;', 'r2.2 r2.2 r2.2'],
  ['p->list[p->a] = p->list[1];', 'r0.1 r18.2 w16.2'],
  ['sink = p->go + p->ready + p->last + p->across;', 'r8.1 r10.2 r10.2 r12.4'],
  ['p->go = 1; sink = p->code = 3;', 'r8.1 w8.1 r10.2 w10.2'],
  ['p->mode |= 2; p->code++; sink = p->across += 1;', 'r8.1 w8.1 r10.2 w10.2 r12.4 w12.4'],
  ['{ page copy; copy = *p; }', 'r0.1 r1.1 r2.2 r4.4 r8.1 r9.1 r10.4 r14.2 r16.2 r18.2'],
];

describe.each(LEVELS)('at optimisation level %i', (level) => {
  it.each(Object.entries(DECLARATIONS))('a page declared by %s is reached exactly', (_, declarations) => {
    const cases = CASES.slice(0, 4);
    const statements = cases.map(([text]) => text).join('\n');
    expect(run(declarations, statements, level).accesses).toBe(cases.map(([, expected]) => expected).join(' '));
  });

  it.each(CASES)('%s', (statements, expected) => {
    expect(run(DECLARATIONS.volatile, statements, level).accesses).toBe(expected);
  });

  it.each(['short *q #attribute[device]', 'short #attribute[device] *q'])('%s points to a device', (declaration) => {
    expect(run('typedef short page;', `${declaration} = p; *q; *q;`, level).accesses).toBe('r0.2 r0.2');
  });

  it('a changed bit field keeps its neighbours', () => {
    const statements = 'p->ready = 1; p->last = 63; p->code = 511; p->code += 2; p->last -= 1;';
    const { cycles } = run(DECLARATIONS.volatile, statements, level);
    expect(cycles.filter(({ kind }) => kind === 'write').map(({ value }) => value)).toEqual([
      0x8000, 0x803f, 0xffff, 0x807f, 0x807e,
    ]);
  });

  it('one-way registers may share an address', () => {
    const page = 'typedef union { char status #attribute[device(read)], command #attribute[device(write)]; } page;';
    expect(run(page, 'sink = p->command = p->status;', level).accesses).toBe('r0.1 w0.1');
  });

  it('a variable at a fixed address is a register too', () => {
    const page = `typedef int page; short reg #attribute[device, address(${DEVICE + 6})];`;
    expect(run(page, 'reg = 1; reg ^= 2;', level).accesses).toBe('w6.2 r6.2 w6.2');
  });

  it.each(['count++', 'count -= 3', 'count = count | 4'])('an atomic `%s` is one instruction', (statement) => {
    const page = `typedef int page; short count #attribute[atomic, address(${DEVICE})];`;
    const { accesses, cycles } = run(page, `${statement};`, level);
    expect(accesses).toBe('r0.2 w0.2');
    expect(cycles[0].pc).toBe(cycles[1].pc);
  });
});
