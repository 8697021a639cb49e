// The shell with a person at it, on a pipe, and on scripts as people save them.
import { describe, expect, it } from 'vitest';
import { FaultStatus } from '../../../../main/core/os/status/codes.ts';
import { runCommands, TestNode } from '../../../support/node.ts';

const NOT_FOUND = '?(sh) "foo" - name not found (OS/naming server)\n';

function typed(text, files = {}) {
  const shell = new TestNode({ files }).open().type(text);
  shell.run(0.05);
  return shell;
}

function piped(bytes) {
  const node = new TestNode();
  const shell = node.open({ interactive: false });
  node.node.input({ kind: 'type', terminal: shell.terminal, bytes: Buffer.from(bytes) });
  return shell.endOfFile(true).finish();
}

describe('an interactive shell', () => {
  it('prompts on error output, and differently inside a construct', () => {
    const shell = typed('if true\nthen args a\nendif\n\n');
    expect([shell.errors, shell.output]).toEqual(['$ $_ $_ $ $ ', 'a\n']);
  });

  it('drops the rest of a line after an error, and ends as its last command did', () => {
    const shell = typed('foo; args a\n)\nargs b\n').endOfFile().finish();
    expect(shell.transcript).toBe(`$ ${NOT_FOUND}$ ?(sh) syntax error: ")" belongs to no "("\n$ b\n$ `);
    expect(shell.severity).toBe(0);
  });

  it('ends only the inner shell at an end of file or an exit', () => {
    const shell = typed("sh -p1 'in '\nsh\nexit\n").endOfFile().type('args out\n');
    shell.run();
    expect([shell.transcript, shell.severity]).toEqual(['$ in in in $ out\n$ ', undefined]);
  });

  it.each([
    'while true do enddo',
    'for i := 1 date >/dev/null endfor',
    'abtsev -max; while not outer do enddo',
    'eon; while true do x := ^"outer" enddo | catf',
    '(catf) > f',
    'pst -r 1 >f',
    'if true then',
  ])('is back at the prompt after a quit in %j', (line) => {
    const shell = typed(`${line}\n`, { outer: 'inner; args never', inner: 'while true do crf -help >f enddo' });
    shell.quit().type('args back\n');
    expect(shell.run(1)).toBe('idle');
    expect(shell.errors.match(/process quit/g)).toHaveLength(1);
    expect(shell.transcript).toMatch(/\$ back\n\$ $/);
    expect(shell.output).toBe('back\n');
    const [process] = shell.node.kernel.state.processes;
    expect([process.programs.length, process.streams.filter((key) => key !== null).length]).toEqual([1, 3]);
  });

  it.each([0, 1, 2])('outlives a quit that comes after its first %i steps', (steps) => {
    const shell = new TestNode().open();
    for (let step = 0; step < steps; step++) shell.node.run(shell.node.kernel.now + 1);
    shell.quit().type('args alive\n').run();
    expect(shell.output).toBe('alive\n');
  });

  it('stays in an inner shell after a quit, and ends altogether at a stop', () => {
    const shell = typed("sh -p1 'in '\ncatf\n").quit();
    shell.run();
    expect(shell.transcript).toBe('$ in ?(sh) "catf" - process quit (OS/fault handler)\nin ');
    shell.node.input({ kind: 'signal', terminal: shell.terminal, status: FaultStatus.stop });
    expect(shell.finish().severity).toBe(FaultStatus.stop);
  });

  it('asks about wildcard matches', () => {
    const shell = typed('crf a b c d e f\ndlf ?\nwhat\ny\nd no\n\ny\nq\nld -nhd\ndlf ?\nn\ng\nld -nhd\n');
    expect(shell.output).toBe('b   d   e   f\nb\n');
    expect(shell.errors).toMatch(/^\$ \$ a \? Answer .*\na \? b \? b \? c \? d \? \$ \$ b \? d \? \$ \$ $/);
  });
});

describe('a shell on a pipe', () => {
  it('shows no prompt, goes on after an error and remembers it', () => {
    expect(piped('foo\nargs a')).toMatchObject({ transcript: `${NOT_FOUND}a\n`, severity: 3 });
    expect(piped('if foo then args a endif\nargs b\n')).toMatchObject({ output: 'b\n', severity: 0 });
  });

  it('leaves the following lines to commands, but not to a query', () => {
    expect(piped('readln a\ntext\ncrf f.x\ndlf ?*.x\nargs ((^a))\nld -nhd\n').transcript).toBe('text\n');
  });

  it('stops at an error on a here-document', () => {
    expect(runCommands('sh <<!\nfoo\nargs a\n!')).toMatchObject({ transcript: NOT_FOUND, severity: 3 });
  });

  it('ends at a quit', () => {
    const shell = new TestNode().open({ commands: 'while true do enddo' });
    expect(shell.run(0.01)).toBe('reached');
    expect(shell.quit().finish()).toMatchObject({ errors: '?(sh) process quit (OS/fault handler)\n', severity: 6 });
  });
});

const script = 'args é\ncatf <<!\nb\n!\n';
const crlf = script.replaceAll('\n', '\r\n');

it.each([
  ['CRLF', Buffer.from(crlf)],
  ['CR', Buffer.from(script.replaceAll('\n', '\r'))],
  ['a byte-order mark', Buffer.from(`\ufeff${crlf}`)],
  ['Latin-1', Buffer.from(script, 'latin1')],
  ['UTF-16', Buffer.from(`\ufeff${crlf}`, 'utf16le')],
  ['unmarked UTF-16', Buffer.from(crlf, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${crlf}`, 'utf16le').swap16()],
])('runs a script in %s, from a file and from a pipe', (_name, bytes) => {
  expect(runCommands('s', { files: { s: bytes } }).transcript).toBe('é\nb\n');
  expect(piped(bytes).transcript).toBe('é\nb\n');
});

it('goes on in a copy, taken between any two steps, as in the original', () => {
  const files = { inner: 'for w in "^*" args ((^w + 1)) endfor; return -w' };
  const commands = [
    'eon; bon; crd d; (args bg > d/bg) &',
    'for i := 1 to 2 select ^i case 1 inner 1 ^"args 5" | srf -r | tee d/f case 2 cpt d e endselect endfor',
    'while readln l do args "<^l>" enddo <<!\nx\n!',
    'if not catf nosuch e/f then source inner 8 endif; dmpf e/f; dlt e -l; sh -c ld d',
  ].join('\n');
  const start = () => {
    const node = new TestNode({ files, memoryMegabytes: 1 });
    return { node, shell: node.open({ commands }) };
  };
  const whole = start();
  whole.shell.finish();
  expect(whole.shell.output).toMatch(/^6\n2\n<x>\n6\n2\n9\n00000000 .* deleted\.\nDirectory/s);

  // The run is handed from copy to copy at every step, so whatever a copy lost would show at the end.
  let { node } = start();
  let printed = '';
  let copies = 0;
  for (; node.kernel.state.processes.some(({ id }) => id === 1); copies++) {
    node = new TestNode({ snapshot: structuredClone(node.node.snapshot()) });
    node.kernel.events.on('output', ({ bytes }) => {
      printed += Buffer.from(bytes);
    });
    node.node.run(node.kernel.now + 1);
  }
  expect(copies).toBeGreaterThan(100);
  expect(printed).toBe(whole.shell.transcript);
  expect(node.kernel.now).toBe(whole.node.kernel.now);
  expect(node.kernel.state.disk).toEqual(whole.node.kernel.state.disk);
});
