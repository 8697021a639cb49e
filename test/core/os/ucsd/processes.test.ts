// Processes and semaphores, the sample that uses them with a device, and their state as plain data.
import { describe, expect, it } from 'vitest';
import { Verifier } from '../../../../main/core/debug/verifier/verifier.ts';
import { decodeImage, encodeImage } from '../../../../main/core/image/image.ts';
import { mustRun, sampleNode } from '../../../support/gpio.ts';
import { TestNode, TestShell } from '../../../support/node.ts';
import { DebugSession, lineOf } from '../../debug/source/session.ts';
import { compiled, expectOutput, lines } from './programs.ts';

describe('processes', () => {
  it('pass items through a bounded buffer, and outlast the main program', () => {
    expectOutput(
      `program p; var slots: array [0..1] of integer; room, filled: semaphore;
       process producer(count: integer); var i: integer;
       begin for i := 1 to count do begin wait(room); slots[i mod 2] := i; write('+', i); signal(filled) end end;
       process consumer(count: integer); var i: integer;
       begin for i := 1 to count do begin wait(filled); write('-', slots[i mod 2]); signal(room) end; writeln end;
       begin seminit(room, 2); seminit(filled, 0); start(consumer(5)); start(producer(5)); write('main') end.`,
      ['main+1+2-1-2+3+4-3-4+5-5'],
    );
  });

  it('run by priority, take their own copies of arguments, and are woken most urgent first', () => {
    expectOutput(
      `program p; var gate: semaphore; id, other: processid; name: string; total: integer;
       process worker(name: string; x: real; var sum: integer);
       begin write(name, '? '); wait(gate); write(name, x:4:1, ' '); sum := sum + 1; if name = 'low' then writeln end;
       begin seminit(gate, 0); total := 0;
         name := 'low'; start(worker(name, 1, total), id, 500, 10);
         name := 'high'; start(worker(name, 2, total), other, 500, 150);
         start(worker(concat(name, 'est'), 3, total), other, 500, 200);
         write('main '); signal(gate); signal(gate); signal(gate); write(total, id <> other, ' ') end.`,
      ['high? highest? main highest 3.0 high 2.0 2TRUE low? low 1.0 '],
    );
  });

  it('end by exit(process) or cancel, which frees their stacks and closes their files', () => {
    expectOutput(
      `program p; uses error_handling; var never: semaphore; id: processid; i: integer;
       procedure leave; begin exit(process) end;
       process quitter; begin write('in '); leave; write('never') end;
       process sleeper; var f: text; begin reset(f, 'p.pas'); wait(never); write('never') end;
       process suicide; begin cancel(id); write('never') end;
       begin start(quitter, id, 200, 200); start(suicide, id, 200, 200);
         for i := 1 to 300 do begin start(sleeper, id, 200, 200); cancel(id) end;
         cancel(id); signal(never); writeln('out') end.`,
      ['in out'],
    );
  });

  it('may belong to a unit, whose termination cancels them', () => {
    const node = compiled({
      u: `unit u; interface uses error_handling; var work: semaphore; process echo(n: integer); implementation var id: processid;
        process echo; begin writeln(n) end;
        segment process server; begin repeat wait(work); writeln('served') until false end;
        begin start(server, id); ***; cancel(id); writeln('ended') end.`,
      p: 'program p; uses error_handling, u; begin signal(work); start(echo(7)) end.',
      q: 'program q; uses error_handling, u; process stop; begin exit(program) end; var s: semaphore; begin start(stop); wait(s) end.',
    });
    expect(node.run('bind p u -b p -nmsgs; p; bind q u -b q -nmsgs; q').transcript).toBe('served\n7\nended\nended\n');
  });

  it('can wait for the clock', () => {
    expectOutput(
      `program p; %include '/sys/ins/base.ins.pas'; %include '/sys/ins/time.ins.pas';
       var tick: semaphore; clock: ec2_$ptr_t; status: status_$t; high, before, after, i: integer;
       begin time_$get_ec(time_$clockh_key, clock, status); attach(tick, clock); wait(tick); time(high, before);
         for i := 1 to 4 do wait(tick); time(high, after); writeln(abs(after - before - 4 * 0.262144 * 60) <= 1) end.`,
      ['TRUE'],
    );
  });

  it.each([
    ['process q; begin wait(s) end; begin start(q); wait(s) end.', /Deadlock: .* the main task, q/],
    [
      'process r; begin end; process q; begin start(r) end; begin start(q) end.',
      'Only the main task can start a process',
    ],
    ['process q; begin wait(s) end; begin repeat start(q) until false end.', 'at most 256 processes'],
    ['begin attach(s, 999) end.', 'attach: 999 is no eventcount'],
  ])('report %s', (text, message) => {
    const node = compiled({ p: `program p; var s: semaphore; ${text}` });
    const shell = node.open();
    shell.type('p.bin\n').run();
    expect(shell.errors).toMatch(message);
    const [{ id }] = node.kernel.state.processes;
    expect(node.kernel.pager.state.spaces[id].regions.filter(({ name }) => name === 'stack')).toEqual([]);
  });
});

describe('the sample', () => {
  const workingDirectory = '/domain_examples/ucsd_example';
  const RUN = 'aqdev /dev/bm -c relay';
  const built = () => {
    const node = sampleNode('bm_example');
    mustRun(node, 'build.sh', { workingDirectory });
    return node;
  };

  it('moves blocks from two processes, with no finding, and has sound commentary', () => {
    const node = built();
    const verifier = node.node.workbench.use(Verifier);
    const shell = mustRun(node, `${RUN}; extract ?*.pas build.sh -check`, { workingDirectory });
    const checked = [0, 1, 2, 3].map((block) => `checked block ${block}`);
    expect(lines(shell.transcript).slice(1, -1)).toEqual([...checked, '0 mistakes', '8 transfers']);
    expect(verifier.findings).toEqual([]);
  });

  it('steps backwards from one process into another', () => {
    const node = built();
    const source = node.files.readText(`${workingDirectory}/relay.pas`);
    const [wrote, checked] = ['signal(written)', "'checked block '"].map((text) => lineOf(source, text));
    const session = new DebugSession(node, `wd ${workingDirectory}; ${RUN}`);
    for (const line of [wrote, checked]) session.breakAt(['relay.pas', line]);
    const note = (where) => `${where} ${session.print('number')} ${session.print('transfers')}`;
    const forwards = Array.from({ length: 8 }, () => note(session.move()));
    // The writer's signal does not make it give way, so it has the device again before the reader can ask.
    expect(forwards.slice(0, 3)).toEqual([`writer:${wrote} 0 1`, `writer:${wrote} 1 2`, `reader:${checked} 0 3`]);
    expect(Array.from({ length: 7 }, () => note(session.back()))).toEqual(forwards.slice(0, 7).reverse());
    session.control.setBreakpoints([]);
    expect(session.move()).toBe('ended');
    expect(session.shell.output).toContain('0 mistakes\n8 transfers\n');
  });

  it('goes on from an image that was saved at any moment as if it had not been', () => {
    const start = built().node.snapshot();
    const whole = new TestNode({ snapshot: start });
    const expected = whole.open({ commands: RUN, workingDirectory }).finish().transcript;
    const duration = whole.kernel.now - new TestNode({ snapshot: start }).kernel.now;
    let savedAmidProcesses = 0;
    let node = new TestNode({ snapshot: start });
    let shell = node.open({ commands: RUN, workingDirectory });
    let transcript = '';
    while (shell.severity === undefined) {
      node.node.run(node.kernel.now + Math.ceil(duration / 8));
      transcript += shell.transcript;
      if (shell.severity !== undefined) break;
      if (node.kernel.state.processes.some(({ programs }) => programs.at(-1).data['ucsd-tasks']?.queue.length === 3))
        savedAmidProcesses++;
      node = new TestNode({ snapshot: decodeImage(encodeImage({ state: node.node.snapshot(), window: {} })).state });
      shell = new TestShell(node.node, shell.terminal);
    }
    expect([transcript, node.kernel.now]).toEqual([expected, whole.kernel.now]);
    expect(savedAmidProcesses).toBeGreaterThan(1);
  });
});
