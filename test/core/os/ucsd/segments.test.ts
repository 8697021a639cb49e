// Segments come and go; the Performance Monitor, the timeline, the verifier and the debugger all see it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Timeline } from '../../../../main/core/debug/timeline/timeline.ts';
import { Verifier } from '../../../../main/core/debug/verifier/verifier.ts';
import { TICKS_PER_MICROSECOND } from '../../../../main/core/machine/clock.ts';
import { backplane } from '../../../cli/backplane.ts';
import { mustRun } from '../../../support/gpio.ts';
import { scratchFolder } from '../../../support/outside.ts';
import { DebugSession } from '../../debug/source/session.ts';
import { compiled, lines } from './programs.ts';

const TOOLS = `unit tools; interface procedure common; procedure rare; implementation
  procedure common; begin writeln('common') end;
  segment procedure rare; begin writeln('rare') end; end.`;

const client = (body) => `program p; uses error_handling, tools; var n: integer;
  segment procedure first; begin writeln('first') end;
  segment function second: integer; procedure inner; begin n := n + 1 end; begin inner; second := n end;
  segment procedure both; begin first; n := second end;
  begin n := 0; ${body} end.`;

/** What the program prints, with `+NAME` and `-NAME` for the monitor's lines. */
function watched(body, options = '-monitor') {
  const shell = compiled({ tools: TOOLS, p: client(body) }).run(`bind p.bin -libfile tools ${options} -b p -nmsgs; p`);
  return lines(
    shell.transcript.replace(/^PM: segment (\w+) loaded.*/gm, '+$1').replace(/^PM: segment (\w+) removed.*/gm, '-$1'),
  ).join(' ');
}

describe('a segment', () => {
  it('is loaded when it is first called: the program, each unit and each segment routine', () => {
    expect(watched("writeln('main'); first; first; rare; common; writeln(second)")).toBe(
      '+P main +FIRST first first +RARE rare +TOOLS common +SECOND 1',
    );
  });

  it('leaves when it is idle and its room is wanted, and comes back', () => {
    const oneAtATime = '-monitor -codepool 1024';
    expect(watched('first; common; first', oneAtATime)).toBe(
      '+P +FIRST first -FIRST +TOOLS common -TOOLS +FIRST first',
    );
    expect(watched('both; writeln(n)', oneAtATime)).toBe('+P +BOTH +FIRST first -FIRST +SECOND 1');
    expect(watched("memlock('First'); common; first; memswap('first'); rare", oneAtATime)).toBe(
      '+P +FIRST +TOOLS common first -FIRST -TOOLS +RARE rare',
    );
  });

  it('leaves when the node runs short of memory', () => {
    const node = compiled({
      p: `program p; type page = array [1..512] of integer; var i: integer; q: ^page;
        segment procedure greet; begin writeln('hello') end;
        begin greet; for i := 1 to 1500 do begin new(q); q^[1] := i end; greet end.`,
    });
    expect(node.run('bind p.bin -monitor -b p -nmsgs; p').transcript).toMatch(
      /hello\n.*GREET removed: memory is short\n.*GREET loaded.*\nhello\n$/s,
    );
  });

  it('takes time to load', () => {
    const node = compiled({ tools: TOOLS, p: client('for n := 1 to 50 do begin first; common end') });
    const ticksWith = (pool) => {
      node.run(`bind p.bin tools -codepool ${pool} -b p`);
      const start = node.kernel.now;
      node.run('p');
      return node.kernel.now - start;
    };
    // 98 loads more, of one page each, at the pager's 200 microseconds.
    expect((ticksWith(1024) - ticksWith(2048)) / TICKS_PER_MICROSECOND / 98).toBeGreaterThanOrEqual(200);
  });

  it('is a span on the timeline', () => {
    const node = compiled({ tools: TOOLS, p: client('first; common; first') });
    node.node.workbench.use(Timeline);
    const trace = lines(node.run('bind p tools -codepool 1024 -b p -nmsgs; p >/dev/null; trace -paging FIRST').output);
    expect(trace).toEqual([
      expect.stringMatching(/load segment FIRST, 1024 bytes .* leaves: its room is wanted for TOOLS +\[p.pas:2\]/),
      expect.stringMatching(/load segment FIRST, 1024 bytes .* leaves: its program has ended/),
    ]);
  });
});

describe('the Performance Monitor', () => {
  it('is turned off and on by pm_start_stop, but only if it was active at the start', () => {
    const body = 'pm_start_stop(false); first; PmStartStop(true); common';
    expect(watched(body)).toBe('+P first +TOOLS common');
    expect(watched(body, '')).toBe('first common');
  });
});

describe('the debugger', () => {
  const SOURCE = `program p; uses error_handling; var list: string; looks: integer;
    procedure show; begin looks := looks + 1; writeln('list is <', list, '> ', looks) end;
    begin set_pm_interaction(show); list := 'a b';
      debugger;
      list := 'c';
      writeln('after ', looks) end.`;

  it('is entered by the routine of that name, which otherwise returns', () => {
    const node = compiled({ p: SOURCE }, '-dba');
    expect(node.run('p.bin').transcript).toBe('after 0\n');
    const session = new DebugSession(node, 'p.bin');
    expect([session.move(), session.control.current.message]).toEqual(['p:4', 'Programmed break-point']);
    expect(session.print('list')).toBe("'a b'");
  });

  it('runs the interaction procedure at its I command, if the monitor is active', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'p.pas'), SOURCE);
    const commands =
      'pas p -dba -nmsgs; bind p.bin -monitor -b p -nmsgs; args c I c | debug p.bin; args c I i "break 6" c I c | debug p';
    const { output, errors } = await backplane(['run', '--mount', folder, '-c', commands]);

    expect(errors).toContain('the Performance Monitor is not active');
    expect(output).toMatch(/list is <a b> 1\n.*list is <a b> 2\n.*list is <c> 3\n.*after 3\n/s);
  });
});

describe('the verifier', () => {
  const driver = (segment) => `unit driver; interface
    %include '/sys/ins/base.ins.pas'; %include '/sys/ins/pbu.ins.pas';
    type registers = [device] record command, status: char; iova, count: integer; address: integer32 end;
    var csr: ^registers; served: array [1..1] of integer;
    function serve: pbu_$interrupt_return_t; procedure count;
    implementation
    ${segment} procedure count; begin served[1 + served[1] div 9] := 1 end;
    function serve; begin
      if csr^.status <> chr(0) then count;
      serve := [pbu_$interrupt_advance] end; end.`;
  const callSide = (preparation) => `module calls; uses driver;
    var buffer: array [1..256] of integer;
    procedure init(in unit: pbu_$unit_t; in ddf: univ_ptr; in page: univ_ptr; out status: status_$t);
    begin csr := page; status.all := 0 end;
    procedure transfer; var status: status_$t; area: pbu_$iova_t;
    begin ${preparation}
      area := pbu_$allocate_map(2, 2048, false, 0, status); pbu_$wire(2, buffer, 512, status);
      csr^.iova := pbu_$map(2, buffer, 512, area, status); csr^.count := 512; csr^.address := 0;
      pbu_$enable_device(2, status); csr^.command := chr(1); discard(pbu_$wait(2, 1000, true, status));
      pbu_$unmap(2, buffer, 512, area, status); pbu_$unwire(2, buffer, 512, true, status); pbu_$free_map(2, status);
      writeln('served ', served[1]) end;`;

  function findingsWith(segment, preparation) {
    const node = compiled(
      {
        driver: driver(segment),
        calls: callSide(preparation),
        p: 'program p; procedure transfer; external; begin transfer end.',
      },
      '-pic',
    );
    const verifier = node.node.workbench.use(Verifier);
    mustRun(
      node,
      `bind -allmark driver.bin -b /lib/int.lib; bind -allmark calls.bin -b /lib/call.lib
      crddf /dev/d -unit 2 -node * -csr_page 400 -call_library /lib/call.lib -interrupt_library /lib/int.lib -initialization_routine init -interrupt_routine 2 serve`,
    );
    const { transcript } = node.run('aqdev /dev/d -c p.bin');
    return {
      transcript,
      findings: verifier.findings.filter(({ rule }) => rule.startsWith('interrupt')),
      all: verifier.findings,
    };
  }

  it.each([
    ['has never been loaded', ''],
    ['happens to be in memory', 'count;'],
  ])('objects when the interrupt side reaches a segment that %s', (_, preparation) => {
    const { findings, transcript } = findingsWith('segment', preparation);
    expect(findings, transcript).toMatchObject([
      { rule: 'interrupt-pageable', line: 9, message: expect.stringContaining('segment COUNT of /lib/int.lib') },
    ]);
  });

  it.each([
    ['an ordinary routine', '', ''],
    ['a locked segment', 'segment', "memlock('count');"],
  ])('has nothing against %s', (_, segment, preparation) => {
    const { all, transcript } = findingsWith(segment, preparation);
    expect([all, transcript]).toEqual([[], expect.stringContaining('served 1')]);
  });
});
