import { describe, expect, it } from 'vitest';
import { compiled, pascal } from '../guest.ts';

const FILES = {
  'counter.pas': `module counter; var total: define integer := 5;
    procedure add(in n: integer); begin total := total + n end;`,
  'p.pas': pascal('var total: extern integer; procedure add(in n: integer); extern;', 'add(2); writeln(total:1)'),
};

const run = (commands, flags = '-pic') => compiled(FILES, { flags }).run(commands);

describe('the loader', () => {
  it("resolves a program against a library's marked globals, whose data lasts between programs", () => {
    expect(run('bind -allmark counter.bin -b lib >/dev/null; inlib lib; p.bin; p.bin').transcript).toBe('7\n9\n');
  });

  it('names what is undefined, unmarked globals included', () => {
    const { errors, severity } = run('bind counter.bin -mark add -b lib >/dev/null; inlib lib; p.bin');
    expect(errors).toBe('?(sh) "p.bin" - reference to undefined global (process manager/loader): total\n');
    expect(severity).toBe(3);
  });

  it('refuses a library that was compiled without -pic, and names the module', () => {
    const { errors } = run('bind -allmark counter.bin -b lib >/dev/null; inlib lib', '');
    expect(errors).toContain('load context requires position independent code');
    expect(errors).toContain('compile counter with -pic');
  });

  it('installs the libraries that a program asks for, for that program alone', () => {
    const commands = 'bind -allmark counter.bin -b lib >/dev/null; bind p.bin -inlib lib -b p >/dev/null; p; p';
    expect(run(commands).transcript).toBe('7\n7\n');
  });

  it('refuses a module with no main program, and a damaged file', () => {
    const node = compiled(FILES);
    expect(node.run('counter.bin').errors).toContain('no entry point');
    node.write('cut.bin', node.files.read('p.bin').slice(0, 200));
    expect(node.run('cut.bin').errors).toContain('file is not an object module');
  });
});
