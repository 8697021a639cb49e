// Compiles and runs Pascal as a user does, on a fresh node.
import { expect } from 'vitest';
import { compilePascal } from '../../../../main/core/toolchain/pascal/compile.ts';
import { TestNode } from '../../../support/node.ts';

/** Builds and runs p.pas. `modules` are further sources to bind in; `files` are only put on the node. */
export function runPascal(source, { options = '', modules = {}, files = {}, input = '', words = '' } = {}) {
  const node = new TestNode({ files: { 'p.pas': source, ...modules, ...files } });
  const names = ['p.pas', ...Object.keys(modules)];
  const compile = names.map((name) => `${name.endsWith('.c') ? 'cc' : 'pas'} ${name} -nmsgs ${options}`);
  const objects = names.map((name) => name.replace(/\.\w+$/, '.bin'));
  const built = node.run([...compile, `bind -b program ${objects.join(' ')}`].join('\n'));
  if (built.severity >= 3) throw new Error(`The program did not build:\n${built.transcript}`);
  return Object.assign(node.run(`./program ${words}`, { input }), { testNode: node, messages: built.errors });
}

/** The program must print these lines, both optimised and not. */
export function expectLines(source, lines, { options = '', ...rest } = {}) {
  for (const level of ['-opt 3', '-dba']) {
    const { transcript } = runPascal(source, { options: `${level} ${options}`, ...rest });
    expect(transcript.split('\n'), level).toEqual([...lines, '']);
  }
}

export const translate = (text, options = {}, files = {}) =>
  compilePascal({ pathname: 'p.pas', text, read: (pathname) => files[pathname] }, options);

/** Declares `dump(x, n)`, which writes the first n bytes of a variable in hexadecimal. */
export const DUMP = `
type dump_t = array [1..64] of char;
procedure dump(in bytes: univ dump_t; n: integer);
  const digits = '0123456789ABCDEF';
  var i: integer;
  begin
  for i := 1 to n do write(digits[ord(bytes[i]) div 16 + 1], digits[ord(bytes[i]) mod 16 + 1]);
  writeln
  end;`;
