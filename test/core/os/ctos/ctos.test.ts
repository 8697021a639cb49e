// Expected behaviour is that of CTOS/Open Programming Practices and Standards, Part I, chapter 3.
import { describe, expect, it } from 'vitest';
import { TICKS_PER_MILLISECOND } from '../../../../main/core/machine/clock.ts';
import { nextActivity } from '../../../../main/core/os/process/scheduler.ts';
import { Severity } from '../../../../main/core/os/status/severity.ts';
import { expectNothingHeld, mustRun, probeDdf, probeNode, sampleNode } from '../../../support/gpio.ts';
import { TestNode } from '../../../support/node.ts';
import { describeWith } from '../../../support/outside.ts';
import { DebugSession } from '../../debug/source/session.ts';
import { GCC, GnuTools } from '../../toolchain/gnu-tools.ts';
import { compiled, lines } from '../guest.ts';

const HEAD = '#include <ctos.h>\nint printf(const char *, ...);';
/** `declarations` are on line 3, and `body` on line 4. */
const program = (body, declarations = '') => `${HEAD}\n${declarations}\nint main(void) { ${body} return 0; }\n`;
const built = (body, declarations = '', files = {}) =>
  compiled({ 'p.c': program(body, declarations), ...files }, { memoryMegabytes: 1 });
const run = (body, declarations = '') => built(body, declarations).run('p.bin');

/** Listing 3-4, with a record of the program's own. */
const LOG_MESSAGE = `Word LogMessage(char *pb) { struct { Word code, cb; Byte text[120]; } m; m.code = 0xFFF7; for (m.cb = 0; pb[m.cb]; m.cb++) m.text[m.cb] = pb[m.cb]; return WriteLog(&m, m.cb + 4); }`;
const WILD_STORE = '*(volatile int *)4 = 1;';

describe('ending a program', () => {
  it.each([
    ['Exit();', '', Severity.ok],
    ['ErrorExit(0);', '', Severity.ok],
    ['ErrorExit(203);', '?(p.bin) no such file (erc 203)\n', Severity.error],
    ['ErrorExit(65535);', '?(p.bin) erc 65535\n', Severity.error],
    ['ErrorExitString(301, "drive 2, track 9", 7);', '?(p.bin) drive 2 - I/O error (erc 301)\n', Severity.error],
    ['ErrorExitString(0, "done", 4);', 'done\n', Severity.ok],
    ['FatalError(7);', '?(p.bin) not implemented (erc 7)\n', Severity.error],
    ['CheckErc(0); CheckErc(230);', '?(p.bin) disk full (erc 230)\n', Severity.error],
  ])('%s', (body, transcript, severity) => {
    expect(run(`${body} printf("went on");`)).toMatchObject({ transcript, severity });
  });

  const REPORT = { 'report.sh': 'args "code ^1" "text ^2"; return -w' };
  const SET = 'CheckErc(SetExitRunFile("report.sh", 9));';

  it.each([
    [`${SET} ErrorExitString(219, "not yours", 9);`, lines('code 219', 'text not yours')],
    [`${SET} Exit();`, lines('code 0', 'text ')],
    [SET, lines('code 0', 'text ')],
    [`${SET} ${WILD_STORE}`, lines('code 80', 'text access violation (OS/fault handler): writing address 4')],
  ])('gives the exit run file the code and the string: %s', (body, transcript) => {
    expect(built(body, '', REPORT).run('p.bin')).toMatchObject({ transcript, severity: Severity.warning });
  });

  it('refuses an exit run file that is not there, and can go back to the shell', () => {
    const node = built(
      `printf("%d\\n", SetExitRunFile("absent", 6)); ${SET} SetExitRunFile("", 0); ErrorExit(1);`,
      '',
      REPORT,
    );
    expect(node.run('p.bin').transcript).toBe(lines('203', '?(p.bin) end of file (erc 1)'));
  });

  it('ends a program that is its own exit run file', () => {
    expect(run('SetExitRunFile("p.bin", 5);').errors).toContain('programs nest at most 32 deep');
  });
});

describe('FatalError', () => {
  const OWN = 'void FatalError(ErcType erc) { printf("own %d\\n", erc); if (erc == 4) CheckErc(erc); }';

  it("is the program's own for CheckErc, which returns if that does", () => {
    expect(run('CheckErc(0); CheckErc(33); FatalError(9); CheckErc(4);', OWN).transcript).toBe(
      lines('own 33', 'own 9', 'own 4', '?(p.bin) operator intervention (erc 4)'),
    );
  });

  it("is the program's own for a library, and the standard one again for the next program", () => {
    const node = compiled(
      {
        'l.c': `${HEAD}\nvoid work(void) { FatalError(300); }`,
        'p.c': program('work();', OWN),
        'q.c': program('work();'),
      },
      { flags: '-pic' },
    );
    expect(node.run('bind -b l.lib -allmark l.bin -nmsgs; inlib l.lib; p.bin; q.bin').transcript).toBe(
      lines('own 300', '?(q.bin) device not ready (erc 300)'),
    );
  });

  it.each([
    ['extern unsigned char fDevelopement;', 'fDevelopement = TRUE;'],
    ['Byte fDevelopement = 2;', ''],
  ])('stops in the debugger at the call, with %s', (declaration, setting) => {
    const session = new DebugSession(built(`${setting} CheckErc(220);`, declaration), 'p.bin');
    session.move();
    expect(session.control.current.message).toBe('FatalError: erc 220');
    expect(session.control.stack[session.control.selectedFrame]).toMatchObject({ routine: 'main', line: 4 });
    expect(session.shell.transcript).toBe('');
    session.move();
    expect(session.shell.transcript).toBe('?(p.bin) file in use (erc 220)\n');
  });

  it('does not stop for ErrorExit, nor for a later program, nor without a debugger', () => {
    const node = built('fDevelopement = TRUE; ErrorExit(0);', '', {
      'q.c': program('printf("%d\\n", fDevelopement); FatalError(1);'),
      'r.c': program('fDevelopement = TRUE; FatalError(4);'),
    });
    expect(node.run('r.bin').transcript).toBe('?(r.bin) operator intervention (erc 4)\n');
    const session = new DebugSession(node, 'p.bin; q.bin');
    session.move();
    expect(session.shell.transcript).toBe(lines('0', '?(q.bin) end of file (erc 1)'));
  });
});

describe('a trap handler', () => {
  const HANDLER = 'void handler(void) { printf("trapped\\n"); }';

  it('logs a protection fault and ends with 80, as in listing 3-2', () => {
    const handler = `${LOG_MESSAGE} void handler(void) { while (LogMessage("GP fault") == 290) Delay(1); ErrorExit(80); }`;
    const node = built(`CheckErc(SetTrapHandler(13, handler)); ${WILD_STORE}`, handler);
    const { errors, output } = node.run('abtsev -p; p.bin; plog; tb');
    expect(errors).toBe('?(p.bin) protection fault (erc 80)\n');
    expect(output).toMatch(/^1988\/06\/14 09:00:0\d {2}p.bin: GP fault\n[\s\S]*In routine {2}"main" line 4/);
  });

  it('never goes back to the program', () => {
    expect(run(`SetTrapHandler(13, handler); ${WILD_STORE} printf("went on");`, HANDLER).transcript).toBe(
      lines('trapped', '?(p.bin) protection fault (erc 80)'),
    );
  });

  it.each([
    ['SetTrapHandler(0, handler); return 7 / zero;', /^trapped\n.*integer divide by zero/],
    ['SetTrapHandler(13, handler); return 7 / zero;', /^\?.*integer divide by zero/],
    [`SetTrapHandler(13, handler); SetTrapHandler(13, 0); ${WILD_STORE}`, /^\?.*access violation/],
    [`SetTrapHandler(13, worse); ${WILD_STORE}`, /^trapped\n.*access violation.*\nIn routine "worse"/],
    ['printf("%d", SetTrapHandler(99, handler));', /^7$/],
  ])('%s', (body, pattern) => {
    expect(run(body, `${HANDLER} volatile int zero; void worse(void) { handler(); ${WILD_STORE} }`).transcript).toMatch(
      pattern,
    );
  });
});

describe('the system log', () => {
  it('answers 290 when its buffer is full, drains in time, and loses nothing', () => {
    const body = `int n = 0; while (LogMessage("12345678901234567890") == 0) n++;
      printf("%d %d ", n, LogMessage("12345678901234567890")); Delay(1); printf("%d\\n", LogMessage("last"));`;
    const node = built(body, LOG_MESSAGE);
    // 1024 bytes, and 32 for each of these records.
    expect(node.run('p.bin').output).toBe('32 290 0\n');
    const saved = new TestNode({ snapshot: node.node.snapshot() });
    expect(saved.run('plog').output.match(/p.bin: \w+\n/g)).toHaveLength(33);
    expect(saved.run('plog -last 1 -clear; plog').output).toMatch(/^.*p.bin: last\nThe log is empty.\n$/);
  });

  it('takes a record of any type, which plog cannot read', () => {
    const node = built('printf("%d %d\\n", WriteLog("\\1\\2abc", 5), WriteLog(big, 9000));', 'char big[9000];');
    expect(node.run('p.bin; plog').output).toMatch(
      /^0 0\n.*unreadable entry of 5 bytes: 01 02 61 62 63\n.* of 512 bytes/,
    );
  });

  it('waits a tenth of a second for each unit of Delay', () => {
    const node = built('Delay(25);');
    const start = node.kernel.now;
    node.run('p.bin');
    expect((node.kernel.now - start) / TICKS_PER_MILLISECOND).toBeCloseTo(2525, -2);
  });

  it("has GPIO's faults", () => {
    const node = probeNode();
    node.write('p.c', program('return *csr;', 'extern volatile char *csr;'));
    mustRun(node, `cc p; ${probeDdf('nothing', '-unit 5 -csr_page 3000')}`);
    node.run('aqdev /dev/nothing -c p.bin');
    expect(node.run('plog').output).toMatch(/p.bin: bus time-out .*, in routine "main" line 4\n$/);
  });

  it.each([
    [
      'bm_int_lib.pas',
      /(function bm_\$int[\s\S]*?\nbegin)/,
      '$1 bmcb.csr_ptr := nil; bmcb.csr_ptr^.command := bm_init_cmd;',
      /unit 2: the interrupt routine faulted: .*"bm_\$int"/,
    ],
    ['bm_lib.pas', 'bm_$sio(status);', '$& bm_$unmap(status);', /bm0: DMA was refused/],
  ])('has the fault of a broken %s', (file, pattern, replacement, entry) => {
    const node = sampleNode('bm_example');
    const folder = '/domain_examples/gpio_examples/bm_example';
    node.write(`${folder}/${file}`, node.files.readText(`${folder}/${file}`).replace(pattern, replacement));
    node.run(`wd ${folder}; build_lib.sh; aqdev /dev/bm -c bm_test`);
    expect(node.run('plog').output).toMatch(entry);
  });
});

describe('Crash', () => {
  const SCREECH =
    '#define S$OFF 77\n/*S* SCREECH_CODE: FOF-S$OFF\nTYPE: Screech\nMESSAGE: a job went off\nREMARKS: It is confused. */';

  it('stops every process, lets a new shell inspect them, and a reboot keeps the files', () => {
    const node = built('Delay(3); Crash(77);', '', {
      'tick.c': program('for (;;) { printf("."); Delay(1); }'),
      'outsym.pl6': `/*M* outsym - codes */\n${SCREECH.replace(/#define (\S+) 77/, '%EQU $1=77;')}`,
    });
    mustRun(node, 'extract outsym.pl6 -messages');
    const [ticker, crasher] = ['tick.bin', 'p.bin; args never'].map((commands) => node.open({ commands }));
    expect(crasher.run()).toBe('idle');
    expect(crasher.errors).toContain(
      lines('Crash: erc 77, screech FOF-M00077-0 S$OFF: a job went off (reported by outsym)', 'It is confused.'),
    );
    expect(ticker.errors).toContain('The node is halted.');

    const saved = new TestNode({ snapshot: node.node.snapshot() });
    const ticks = [];
    saved.kernel.events.on('output', ({ terminal }) => terminal === ticker.terminal && ticks.push(terminal));
    const { id } = saved.kernel.state.processes.at(-1);
    const inspection = saved.run(`tb ${id}; plog; tick.bin`);
    expect(inspection.output).toMatch(/In routine {2}"main" line 4\n.*p.bin: Crash: erc 77/);
    expect(inspection.errors).toContain('a halted node loads no program');
    expect(mustRun(saved, 'reboot; existf p.bin; cc p -nmsgs; plog -l 1').output).toContain('restarted after a crash');
    expect({ ticks, processes: saved.kernel.state.processes, halt: saved.kernel.state.halt }).toEqual({
      ticks: [],
      processes: [],
    });
  });

  it('stops a transfer where it is, and the device works again after a reboot', () => {
    const node = sampleNode('bm_example');
    node.write(
      'p.c',
      program('long n = 30000, at = 0, st; bm_$write(data, &n, &at, &st); Crash(1);', 'char data[30000];'),
    );
    const shell = node.open({ commands: 'cc p -nwarn; aqdev /dev/bm -c p.bin' });
    shell.run();
    const card = node.kernel.machine.findCard('bm');
    const atCrash = structuredClone(card.state.timers);
    expect(atCrash).not.toEqual([]);
    expect(nextActivity(node.kernel)).toBe(Infinity);
    node.run('for i := 1 to 2000 args x >/dev/null endfor');
    expect(node.kernel.now).toBeGreaterThan(atCrash[0].due);
    expect(card.state.timers).toEqual(atCrash);
    mustRun(node, 'reboot; aqdev /dev/bm -c /domain_examples/gpio_examples/bm_example/bm_test');
    expect(node.run('aqdev /dev/bm -c reboot').errors).toContain('this process holds the device');
    expectNothingHeld(node);
  });
});

describe('one declaration', () => {
  const BODY = 'Delay(1); printf("%d\\n", SetTrapHandler(99, 0)); CheckErc(33); ErrorExitString(301, "abc", 2);';
  const OWN = 'void FatalError(ErcType erc) { printf("own %d\\n", erc); }';
  const EXPECTED = lines('7', 'own 33', '?(p.bin) ab - I/O error (erc 301)');

  it('serves Pascal', () => {
    const include = "%include '/sys/ins/ctos.ins.pas';";
    const node = compiled({
      'own.pas': `module own; define FatalError; ${include} procedure FatalError; begin writeln('own ', erc:1) end;`,
      'main.pas': `program p; ${include} var text: array [1..3] of char := 'abc';
        begin discard(Delay(1)); writeln(SetTrapHandler(99, nil):1); CheckErc(33); ErrorExitString(301, addr(text), 2) end.`,
      'q.pas': `program q; ${include} var wild: ^integer; procedure handler; extern;
        begin fDevelopement := true; CheckErc(SetTrapHandler(13, addr(handler))); wild := nil; wild^ := 1 end.`,
      'handler.pas': `module h; ${include} var note: LogRecordType;
        procedure handler; begin
          note.TextCode := LogTextCode; note.cbText := 2; note.rgbText := 'hi'; CheckErc(WriteLog(addr(note), 6));
          writeln(fDevelopement); ExitProgram end;`,
    });
    expect(node.run('bind -b p.bin main.bin own.bin -nmsgs; p.bin').transcript).toBe(EXPECTED);
    expect(node.run('bind -b q q.bin handler.bin -nmsgs; q; plog').transcript).toMatch(/^ *TRUE\n.*q: hi\n$/i);
  });

  it('serves the insert file for C', () => {
    const source = program(BODY, OWN).replace('<ctos.h>', '"/sys/ins/ctos.ins.c"');
    expect(compiled({ 'p.c': source }).run('p.bin').transcript).toBe(EXPECTED);
  });

  describeWith({ tools: [GCC] }, 'under GCC', () => {
    it('serves its wider arguments', () => {
      const [node, tools] = [new TestNode(), new GnuTools()];
      for (const name of ['ctos', 'base'])
        tools.write(`${name}.h`, node.files.readText(`/usr/include/apollo/${name}.h`).replace('apollo/', ''));
      node.write('p.bin', tools.compile('p', program(BODY, OWN), '-O2 -I.'));
      expect(node.run('p.bin').transcript).toBe(EXPECTED);
    });
  });
});

describe('the sample service', () => {
  it('serves requests, traps its own fault, logs it and deinstalls', () => {
    const node = sampleNode('bm_example');
    const options = { workingDirectory: '/domain_examples/ctos_example' };
    mustRun(node, 'build.sh', options);
    expect(mustRun(node, 'store', { ...options, input: 'put 3 hello\nget 3\n' }).transcript).toBe('hello\n');
    expect(node.run('store', { ...options, input: 'put 3\nget 3\n' }).transcript).toBe(
      '?(store) protection fault (erc 80)\n',
    );
    expect(node.run('store', { ...options, input: 'get -1\n' }).transcript).toBe('?(store) I/O error (erc 301)\n');
    expect(node.run('plog').output.replace(/^.*store: /gm, '')).toBe(
      lines(
        'store has deinstalled',
        'protection fault while serving a request',
        'store has deinstalled',
        'fatal error 301',
        'store has deinstalled',
      ),
    );
    expect(node.run('abtsev -p; aqdev /dev/bm -c store; ?', options).transcript).toMatch(
      /the bulk memory cannot be acquired \(erc 40001\)\n.*\nBuild bm_example and its DDF first/,
    );
    expectNothingHeld(node);
  });
});
