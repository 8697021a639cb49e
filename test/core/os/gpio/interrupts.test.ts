import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { cProgram, expectNothingHeld, mustRun } from '../../../support/gpio.ts';
import { TestNode } from '../../../support/node.ts';
import { describeWith, scratchFolder } from '../../../support/outside.ts';

const INTERRUPT_SIDE = `#include <apollo/pbu.h>
volatile char *csr = 0;
char *target = 0;
short mode = 0, seen_unit = 0;
static int deep(int n) { volatile char frame[100]; frame[0] = n; return n ? deep(n - 1) + frame[0] : 0; }
short serve(short &unit) {
  status_$t st;
  seen_unit = unit;
  if (mode == 1) *target = 1;
  if (mode == 2) deep(20);
  if (mode == 3) for (;;) ;
  if (mode == 4) pbu_$device_interrupting(unit, (status_$t *)target);
  if (mode == 5) return pbu_$interrupt_enable;
  return csr[1] ? pbu_$interrupt_advance : 0;
}
void init(void *unit, void *ddf, char **csr_ptr, status_$t *status) { csr = *csr_ptr; }
`;

/** Its first argument is the mode, and its second where the routine points: nowhere, or at a page never touched. */
const CLIENT = cProgram(
  `pfm_$cleanup_rec handler;
  mode = atoi(argv[1]);
  target = argc > 2 ? pages + 40 * K : 0;
  if (argc > 3 && (st = pfm_$cleanup(&handler)).all != pfm_$cleanup_set) {
    short *frame = (short *)(csr + 2 * K);
    n = st.all;
    printf("%lx %x %x %lx\\n", n, pbu_$faulted_units(&st), frame[0] & 0xFFFF, *(long *)(frame + 1));
    return 0;
  }
  csr[0] = 9;
  pbu_$enable_device(2, &st);
  n = pbu_$wait(2, 1000, true, &st);
  printf("index %ld unit %d\\n", n, seen_unit);`,
  '#include <apollo/pfm.h>\nextern volatile char *csr; extern char *target; extern short mode, seen_unit;',
);

/** Calls machine code that it holds as words. */
const TRAPPER = cProgram(
  `static unsigned short code[8];
  unit = 2;
  for (n = 1; n < argc; n++) code[n - 1] = strtol(argv[n], 0, 16);
  ((void (*)())code)(&unit, n > 5 ? (void *)0x80000000 : &st);
  printf("unit %d\\n", seen_unit);`,
  'extern short seen_unit;',
);

describe('the System Interrupt Handler', () => {
  let snapshot = null;
  beforeAll(() => {
    const node = new TestNode({
      files: { 'side.c': INTERRUPT_SIDE, 'client.c': CLIENT, 'trapper.c': TRAPPER },
      memoryMegabytes: 1,
    });
    mustRun(
      node,
      `cc side -pic; cc client; cc trapper; bind -b side.lib -allmark side.bin /lib/pbu_int_lib
       crddf /dev/x -unit 2 -node -csr_page 400 -call_library side.lib -interrupt_library side.lib -init init -interrupt_routine 2 serve`,
    );
    snapshot = node.node.snapshot();
  });
  const run = (commands) => {
    const node = new TestNode({ snapshot });
    const shell = node.run(commands);
    expectNothingHeld(node);
    return shell;
  };
  const FAULT = '?(sh) "client.bin" - fault in user-space interrupt handler for pbu device (OS/fault handler)\n';

  it('passes the unit, and wakes the waiter', () => {
    expect(run('aqdev /dev/x -c client.bin 0').output).toContain('index 0 unit 2\n');
  });

  it('faults the owner, with the routine and line, when the routine follows nil', () => {
    const { errors, output, severity } = run('aqdev /dev/x -c client.bin 1');
    expect(errors).toBe(
      `${FAULT}In routine "serve" line 9.\nside.c:9: access violation (OS/fault handler): writing address 0\n`,
    );
    expect([output, severity]).toEqual(['Device 2 acquired.\nDevice 2 released.\n', 6]);
  });

  it.each([
    [1, 9],
    [4, 12],
  ])('cannot page anything in (mode %i)', (mode, line) => {
    const { errors } = run(`aqdev /dev/x -c client.bin ${mode} absent`);
    expect(errors).toContain(`side.c:${line}: illegal page fault in user gpio interrupt routine`);
  });

  it('marks the unit, and leaves a diagnostic frame a page past the CSR page', () => {
    expect(run('aqdev /dev/x -c client.bin 1 absent catch').output).toContain('120017 4 dfdf 120031\n');
  });

  it('gives the routine the stack that the DDF asks for, and no more', () => {
    expect(run('aqdev /dev/x -c client.bin 2').errors).toContain('the interrupt stack of 1024 bytes overflowed');
    expect(run('crddf /dev/x -update -stack_size 3000; aqdev /dev/x -c client.bin 2').output).toContain('index 0');
  });

  it.each([
    ['a routine that never returns', 3],
    ['an interrupt storm', 5],
  ])('lets a quit through %s', (_, mode) => {
    const node = new TestNode({ snapshot });
    const shell = node.open({ commands: `aqdev /dev/x -c client.bin ${mode}` });
    expect(shell.run(0.15)).toBe('reached');
    shell.quit().finish(2);
    expectNothingHeld(node);
  });

  it.each([
    ['7209 4E46', 'invalid trap 6 code'],
    ['7200 4E46', 'invalid trap 6 code'],
    ['2E7C 8000 0000 7203 4E46', 'invalid usp at trap 6'],
    ['4E71 4E71 7203 4E46 4E75', 'protection violation'],
    ['7263 4E46 4E75', 'unit 2\n'],
  ])('takes trap 6 as in %s', (code, printed) => {
    expect(run(`aqdev /dev/x -c trapper.bin ${code}`).transcript).toContain(printed);
  });
});

const PASCAL_ACCESSES = `module accesses;
type csr_t = [device] packed record command, status: char; iova, count: integer; place: integer32 end;
  csr_ptr_t = ^csr_t;
procedure init (in unit: integer; in ddf: univ_ptr; in csr: csr_ptr_t; out status: integer32);
var i: integer; c: char;
begin
  csr^.iova := 0; csr^.count := 0; csr^.count := 7; csr^.place := 16#10002;
  c := csr^.status; c := csr^.status;
  csr^.count := csr^.count + 1;
  for i := 1 to 2 do if csr^.iova & 1 <> 0 then status := 1;
  csr^.command := chr(0)
end;`;

const C_ACCESSES = `struct csr { char command, status; short iova, count; long place; } #attribute[device];
void init(short *unit, void *ddf, struct csr **pointer, long *status) {
  struct csr *csr = *pointer; int i; char c;
  csr->iova = 0; csr->count = 0; csr->count = 7; csr->place = 0x10002;
  c = csr->status; c = csr->status;
  csr->count += 1;
  for (i = 0; i < 2; i++) if (csr->iova & 1) *status = 1;
  csr->command = 0;
}`;

describe.each([
  ['pas', 'accesses.pas', PASCAL_ACCESSES],
  ['cc', 'accesses.c', C_ACCESSES],
])('device access under %s', (compiler, file, source) => {
  it.each(['-opt 0', '-opt 1', '-opt 2', '-opt 3', '-opt 4', '-dba'])('is exact on the bus with %s', (option) => {
    const node = new TestNode({ files: { [file]: source }, memoryMegabytes: 1 });
    const trace = [];
    node.kernel.machine.events.on('busAccess', ({ access, address, size, value }) => {
      trace.push(`${access[0]}${size} ${address.toString(16)}=${value.toString(16)}`);
    });
    mustRun(
      node,
      `${compiler} ${file} -pic ${option}; bind -b a.lib -allmark accesses.bin
       crddf /dev/x -unit 2 -node -csr_page 400 -call_library a.lib -init init; aqdev /dev/x`,
    );
    expect(trace.join(', ')).toBe(
      'w2 402=0, w2 404=0, w2 404=7, w4 406=10002, r1 401=c0, r1 401=c0, r2 404=7, w2 404=8, r2 402=0, r2 402=0, w1 400=0',
    );
  });
});

const GCC_SOURCES = {
  side: `#include <apollo/pbu.h>
    struct bm { unsigned char command, status; unsigned short iova, count, high, low; };
    volatile struct bm *bm = 0; volatile int outcome = 0;
    pbu_$interrupt_return_t serve(void) { outcome = bm->status; return pbu_$interrupt_advance; }
    void start(pbu_$unit_t unit, int command, void *buffer, pinteger length, status_$t *status) {
      static const pbu_$iova_t area = 0;
      bm->iova = pbu_$map(&unit, buffer, &length, &area, status);
      bm->count = length; bm->high = 1; bm->low = 2; bm->command = command;
    }`,
  calls: `#include <stdio.h>
    #include <string.h>
    #include <apollo/pbu.h>
    extern volatile void *bm; extern volatile int outcome;
    void start(pbu_$unit_t, int, void *, pinteger, status_$t *);
    static char text[3000];
    void init(pbu_$unit_t *unit, pbu_$ddf_ptr_t *ddf, void **csr, status_$t *status) {
      pinteger length = sizeof text; pbu_$iova_t area = 0; long patience = 1000; boolean no = false; int command;
      bm = *csr;
      strcpy(text + 2900, "by GCC");
      pbu_$allocate_map(unit, &length, &no, &area, status);
      pbu_$wire(unit, text, &length, status);
      for (command = 2; command > 0 && status->all == 0; command--) {
        start(*unit, command, text, length, status);
        pbu_$enable_device(unit, status);
        pbu_$wait(unit, &patience, &no, status);
        if (command == 2) text[2900] = '?';
      }
      printf("%s: status %X on unit %d\\n", text + 2900, outcome, (*ddf)->unit_number);
    }`,
};

describeWith({ tools: ['m68k-linux-gnu-gcc'] }, 'a driver compiled by GCC', () => {
  it('is bound and acquired, and moves data under interrupts', () => {
    const folder = scratchFolder();
    const node = new TestNode({ memoryMegabytes: 1 });
    mkdirSync(join(folder, 'apollo'));
    for (const name of ['base', 'pbu'])
      writeFileSync(join(folder, `apollo/${name}.h`), node.files.read(`/usr/include/apollo/${name}.h`));
    for (const [name, source] of Object.entries(GCC_SOURCES)) {
      writeFileSync(join(folder, `${name}.c`), source);
      execFileSync('m68k-linux-gnu-gcc', ['-m68020', '-O2', '-g', '-Wall', '-Werror', '-I.', '-c', `${name}.c`], {
        cwd: folder,
      });
      node.write(`${name}.o`, readFileSync(join(folder, `${name}.o`)));
    }
    const shell = mustRun(
      node,
      `bind -b side.lib -allmark side.o /lib/pbu_int_lib; bind -b calls.lib -allmark calls.o
       crddf /dev/x -unit 2 -node -csr_page 400 -call_library calls.lib -interrupt_library side.lib -init init -interrupt_routine 2 serve
       aqdev /dev/x`,
    );
    expect(shell.output).toContain('by GCC: status C0 on unit 2\nDevice 2 acquired.\n');
  });
});
