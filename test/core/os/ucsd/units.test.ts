// Units: compiling against them, finding them at run time, and the Librarian's work.
import { describe, expect, it } from 'vitest';
import { compiled, complaintsOf, lines } from './programs.ts';

const BASE = `unit base_unit; interface
  const limit = 3; type colour = (red, green); var count: integer;
  procedure bump(by: integer); function next_colour(c: colour): colour;
  implementation var hidden: integer;
  procedure bump; begin count := count + by; hidden := count end;
  function next_colour(c: colour): colour; begin next_colour := succ(c) end;
  begin count := 100; writeln('base starts'); ***; writeln('base ends at ', hidden) end.`;
const MIDDLE = `unit middle; interface uses base_unit; function paint: colour;
  implementation function paint; begin bump(limit); paint := next_colour(red) end;
  begin writeln('middle starts at ', count); *** writeln('middle ends') end.`;
const OUTER = `unit outer; interface procedure work;
  implementation uses BaseUnit, middle; procedure work; begin writeln(paint = green) end; end.`;

const greeter = (words) =>
  `unit greeter; interface procedure greet; implementation procedure greet; begin writeln('${words}') end; end.`;
const CLIENT = 'program client; uses {$U one.code} greeter; begin greet end.';

describe('a unit', () => {
  const nested = (body) =>
    lines(
      compiled({ b: BASE, m: MIDDLE, o: OUTER, p: `program p; uses outer; begin ${body} end.` }).run(
        'bind p o m b -b p -nmsgs; p',
      ).output,
    );
  const STARTS = ['base starts', 'middle starts at 100'];

  it('starts before its clients and ends after them, however deep they are', () => {
    expect(nested('work')).toEqual([...STARTS, 'TRUE', 'middle ends', 'base ends at 103']);
  });

  it('terminates after exit(program), but not after an error', () => {
    expect(nested('exit(program); work')).toEqual([...STARTS, 'middle ends', 'base ends at 0']);
    expect(nested('halt')).toEqual(STARTS);
  });

  it('shares its variables, and gives way to the names of its client', () => {
    const p = `program p; uses base_unit (count, colour), middle; const limit = 9; var c: colour;
      procedure bump; begin count := 0 end; begin bump; c := paint; writeln(count, limit, c = green) end.`;
    expect(compiled({ b: BASE, m: MIDDLE, p }).run('bind p m b -b p -nmsgs; p').output).toContain('\n39TRUE\n');
  });

  it('may be compiled with empty routines, and be finished after its client', () => {
    const stub =
      'unit greeter; interface procedure greet; function age: integer; implementation procedure greet; begin end; function age; begin end; end.';
    const node = compiled({ one: stub, client: CLIENT });
    expect(node.run('bind client.bin -libfile one.bin -b client -nmsgs; client').transcript).toBe('');
    node.write(
      'one.pas',
      stub.replace('begin end', "{ at last } begin writeln('done') end").replace('interface', 'INTERFACE { public }'),
    );
    expect(node.run('pas one -nmsgs; client').transcript).toBe('done\n');
    node.write('one.pas', greeter('changed'));
    expect(node.run('pas one -nmsgs; client').errors).toContain(
      'client was compiled against another interface of unit greeter',
    );
    expect(node.run('bind client.bin one.bin').errors).toContain('another interface');
  });

  it('may use, in its implementation, a unit that uses it', () => {
    const ping = (body) => `unit ping; interface procedure hit(n: integer); implementation ${body} end.`;
    const pong =
      "unit pong; interface procedure back(n: integer); implementation uses ping; procedure back; begin write('o'); hit(n - 1) end; end.";
    const node = compiled({
      ping: ping('procedure hit; begin end;'),
      pong,
      p: 'program p; uses ping; begin hit(2) end.',
    });
    node.write('ping.pas', ping("uses pong; procedure hit; begin write('i'); if n > 0 then back(n) end;"));
    expect(node.run('pas ping -nmsgs; bind p.bin -libfile ping -libfile pong -b p -nmsgs; p').transcript).toBe('ioioi');
  });

  it('serves Domain Pascal under the plain names of its routines', () => {
    const node = compiled({ b: BASE });
    node.write('d.pas', 'program d; procedure bump(by: integer); extern; begin bump(5) end.');
    expect(node.run('pas d -nmsgs; bind d b -b d -nmsgs; d').transcript).toBe('base starts\nbase ends at 105\n');
  });

  it.each([
    ['program p; uses base_unit; begin hidden := 1 end.', 'HIDDEN has not been declared'],
    ['program p; uses base_unit (count); begin bump(1) end.', 'BUMP has not been declared'],
    ['program p; uses base_unit (nothing); begin end.', 'The interface of BASE_UNIT has no NOTHING'],
    ['unit u; interface procedure q; implementation end.', 'Q is in the interface, but its body never comes'],
    ['unit u; interface implementation unit v; interface implementation end; end.', /Nested units not allowed.*182/],
    ['unit u; interface label 1; implementation end.', /Labels not allowed in interface section.*186/],
    ['program p; uses {$U no such.code} base_unit; begin end.', /Attempt to open library unsuccessful.*187/],
    ['program p; uses middle, base_unit; begin end.', /Unit not declared in previous uses declaration.*188/],
    [
      'program p; uses {$U b.bin} base_unit, middle; begin end.',
      /Unit not in library: 'b.bin' has no unit MIDDLE.*190/,
    ],
    ['program p; uses absent; begin end.', /Unit not in library: compile ABSENT first.*190/],
  ])('refuses %s', (source, message) => {
    expect(complaintsOf(source, { b: BASE, m: MIDDLE })).toMatch(message);
  });
});

describe('at run time', () => {
  const greeters = () =>
    compiled({ one: greeter('one'), two: greeter('two'), own: greeter('own'), b: BASE, client: CLIENT });
  const runWith = (node, words) => node.run(`bind client.bin ${words} -b client -nmsgs -nound; client`);

  it("a unit comes from the client's code file, or else from the first of its Library Files, and never from $U", () => {
    const node = greeters();
    expect(runWith(node, '').errors).toContain(
      'unit greeter is not in the code file, and its Library Files list is empty',
    );
    expect(runWith(node, '-libfile absent -libfile b.bin -libfile two.bin -libfile one.bin').transcript).toBe('two\n');
    expect(node.run('crd elsewhere; wd elsewhere; /user/client').transcript).toBe('two\n');
    expect(runWith(node, 'own.bin -libfile two.bin').transcript).toBe('own\n');
    expect(runWith(node, '-libfile absent -libfile b.bin').errors).toContain('nor in absent (no such file), b.bin');
    expect(runWith(node, '-libfile client.pas').errors).toContain('library file /user/client.pas');
  });

  it('the Runtime Support Library comes before both', () => {
    const node = compiled({
      mine: `unit error_handling; interface function get_stack_slop: integer;
        implementation function get_stack_slop; begin get_stack_slop := 1 end; begin writeln('mine') end.`,
      client:
        'program client; uses {$U UCSD Pascal 2:Errorhandl.CODE} error_handling; begin writeln(get_stack_slop) end.',
    });
    expect(runWith(node, 'mine.bin -libfile mine.bin').transcript).toBe('1024\n');
  });

  it('a list can be replaced or emptied without compiling', () => {
    const node = greeters();
    runWith(node, '-libfile one.bin');
    expect(
      node.run('bind client -b client -nmsgs; client; bind client -libfile two.bin -b client -nmsgs; client')
        .transcript,
    ).toBe('one\ntwo\n');
    expect(node.run('bind client -nolibfile -b client -nound; client').errors).toContain('list is empty');
  });

  it('units that were joined are still sought one by one, and only those in use start', () => {
    const node = greeters();
    node.write('client.pas', 'program client; uses {$U a volume:joined units} greeter, base_unit; begin greet end.');
    node.run("bind two.bin b.bin -b 'joined units'; pas client");
    expect(runWith(node, "-libfile one.bin -libfile 'joined units'").transcript).toBe(
      'base starts\none\nbase ends at 0\n',
    );
    node.write('client.pas', CLIENT);
    node.run('pas client');
    expect(runWith(node, "-libfile 'joined units'").transcript).toBe('two\n');
  });
});

describe('the Librarian', () => {
  it('joins units in a library, from which a client compiles, runs, or has them copied in', () => {
    const node = compiled({ b: BASE, m: MIDDLE, o: OUTER, one: greeter('one') });
    node.write('p.pas', 'program p; uses {$U all.lib} outer; begin work end.');
    expect(node.run('lbr -c all.lib b.bin m.bin o.bin one.bin -l; dlf ?*.bin -nq').output).toContain(
      '   Unit     baseunit\n',
    );
    const found = node.run('pas p -nmsgs; bind p.bin -libfile all.lib -b found -nmsgs; found').transcript;
    expect(found).toContain('middle starts at 100\nTRUE\n');
    expect(node.run('bind p.bin all.lib -b whole -nmsgs; dlf all.lib; whole').transcript).toBe(found);
  });

  it.each([
    'bind one.bin -strip greeter -b stripped',
    'bind one.bin -strip -all -b stripped',
    'lbr -c stripped one.bin -strip greeter',
  ])('strips an interface with %s', (command) => {
    const node = compiled({ one: greeter('one'), client: CLIENT });
    node.run(`${command}; ${command.replace(/ -strip \S+/, '').replace('stripped', 'whole')}`);
    expect(node.files.info('stripped').length).toBeLessThan(node.files.info('whole').length);
    expect(node.run('bind client.bin -libfile stripped -b client -nmsgs; client').transcript).toBe('one\n');
    node.write('client.pas', CLIENT.replace('one.code', 'stripped'));
    expect(node.run('pas client').errors).toContain('the interface of GREETER has been stripped');
  });
});
