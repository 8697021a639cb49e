import { describe, expect, it } from 'vitest';
import { compiled, pascal } from '../guest.ts';

const FAULTS = `var p: ^integer; n: integer;
procedure store; begin
  p^ := 1
end;
procedure divide; begin
  writeln(100 div n)
end;
procedure recurse; begin recurse; n := n + 1 end;
procedure call; var q: ^procedure; begin
  q := nil; q^
end;
procedure system_call; var s: ^status_$t; begin s := nil;
  error_$print(s^)
end;
procedure constant; begin p := addr('text');
  p^ := 1
end;
procedure privileged; begin
  disable
end;`;

const faulting = (body, flags = '') => compiled({ 'p.pas': pascal(FAULTS, `p := nil; n := 0; ${body}`) }, { flags });

describe.each(['-dba', ''])('a fault in a program compiled with "%s"', (flags) => {
  it.each([
    ['store', 3, 'access violation (OS/fault handler)'],
    ['divide', 6, 'integer divide by zero (OS/fault handler)'],
    ['recurse', 8, 'guard fault (OS/MST manager)'],
    ['call', 10, 'access violation (OS/fault handler)'],
    ['system_call', 13, 'access violation (OS/fault handler)'],
    ['constant', 16, 'access violation (OS/fault handler)'],
    ['privileged', 19, 'privileged instruction violation (OS/fault handler)'],
  ])('in %s names line %i, and the shell carries on', (routine, line, text) => {
    const shell = faulting(routine, flags).open({ interactive: false });
    const { errors, output } = shell.type('p.bin\nargs alive\n').endOfFile().finish();
    expect(errors).toContain(`?(sh) "p.bin" - ${text}\nIn routine "${routine}" line ${line}.\n`);
    expect(output).toBe('alive\n');
  });
});

describe('a program that has ended', () => {
  it('leaves no memory or stream behind, however it ended', () => {
    const node = faulting("new(p); p^ := ios_$open('p.pas', 5, [], st); n := pgm_$get_arg(1, p^, st, 1); divide");
    const usage = () => {
      const { pager, streams, processes } = node.kernel.state;
      return [
        pager.freeCount,
        Object.keys(streams).length,
        processes[0].images.length,
        pager.spaces[processes[0].id].regions,
      ];
    };
    const shell = node.open();
    shell.run();
    const before = structuredClone(usage());
    shell.type('p.bin\np.bin x\n').run();
    expect(shell.errors).toContain('integer divide by zero');
    expect(shell.output).toBe('       100\n');
    expect(usage()).toEqual(before);
  });
});

describe('the pager', () => {
  it('keeps the contents of three times more pages than there are frames', () => {
    const body = `for i := 1 to 400000 do big[i] := i; sum := 0;
      for i := 1 to 400000 do if big[i] = i then sum := sum + 1; writeln(sum:1)`;
    const source = pascal('var big: array [1..400000] of integer32; i, sum: integer32;', body);
    const node = compiled({ 'p.pas': source }, { memoryMegabytes: 1 });
    let evictions = 0;
    node.kernel.events.on('paged', ({ direction }) => direction === 'out' && evictions++);
    expect(node.run('p.bin').transcript).toBe('400000\n');
    expect(evictions).toBeGreaterThan(2000);
  });
});
