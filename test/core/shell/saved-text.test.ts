// Sources, scripts and commands' input, as people save and paste them.
import { describe, expect, it } from 'vitest';
import { configure } from '../../../main/core/machine/configuration.ts';
import { TestNode } from '../../support/node.ts';
import { SAVED_FORMS } from '../../support/saved-forms.ts';

const FORMS = Object.entries(SAVED_FORMS);

const FILES = {
  'greeting.ins.pas': "{ é }\nconst greeting = 'café';\n",
  'hello.pas': [
    '{*M* hello - Says café. }',
    'program hello;',
    "%include 'greeting.ins.pas';",
    '\f',
    'var n: integer;',
    'begin',
    '\treadln(n);',
    "\twriteln(greeting, ' ', 2 * n:1)",
    'end.\n',
  ].join('\n'),
  'wrong.pas': 'program wrong;\n\f\nbegin\n\tnowhere := 1\nend.\n',
  'twice.h': '#define TWICE(x) \\\n\t(2 * (x))\n',
  'line.c': '#include "twice.h"\n\f\n// é\nint main() {\n\tprintf("é %d\\n", TWICE(__LINE__));\n\treturn 0;\n}\n',
  'bind.in': 'hello.bin\n\t-binary\fhello\n',
  'ddf.in': '\n-unit\t2\n-node 2f\n-csr_page 400\n\f\n-call_library /lib/é\n-initialization_routine start\n',
  number: '21\n',
  'run.sh': [
    '',
    'pas hello >/dev/null; bind - <bind.in >/dev/null',
    'hello <number',
    '\fcc @',
    '\tline >/dev/null; bind line.bin -b line >/dev/null; line',
    'crddf d.ddf - <ddf.in >/dev/null; crddf d.ddf -display | fpat /lib | chpat " *" ""',
    'extract hello.pas | fpat Says',
    'while read n do args (( ^n + 1 )) enddo <number\n',
  ].join('\n'),
};

describe.each(FORMS)('saved with %s', (_, save) => {
  const saved = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)]));

  it('sources, includes, a script and the input of commands give the right results', () => {
    const node = new TestNode({ files: saved(FILES) });
    expect(node.run('run.sh').transcript).toMatch(/^café 42\né 10\n.*:\/lib\/é\n.*Says café\.\n22\n$/);
    expect(node.run('pas wrong').errors).toMatch(/^wrong\.pas:4:2: error: .*\n\tnowhere := 1\n\t\^\n/);
  });

  it('a script on standard input feeds the commands in it', () => {
    const node = new TestNode();
    const shell = node.open({ interactive: false });
    const bytes = save('\nreadln a\né\nargs ((^a)); catf\nrest\nof it\n');
    node.node.input({ kind: 'type', terminal: shell.terminal, bytes });
    expect(shell.endOfFile(true).finish().transcript.trimEnd()).toBe('é\nrest\nof it');
  });
});

it('format keeps the form of the file that it changes', () => {
  const save = SAVED_FORMS['UTF-16BE with a mark'];
  const text = '{*M* a - Café. }\nmodule a;\n';
  const node = new TestNode({ files: { 'a.pas': text, 'b.pas': save(text), 'c.pas': Buffer.from(text, 'latin1') } });
  node.run('format a.pas b.pas -notice Mine');
  expect(node.files.readText('a.pas')).toContain('Mine');
  expect(Buffer.from(node.files.read('b.pas'))).toEqual(save(node.files.readText('a.pas')));
  expect(node.run('format c.pas -notice €').errors).toContain('it is in Latin-1, which has no "€"');
});

it('a filter reads a binary file to its end, past any DOS end mark', () => {
  const files = { data: Buffer.from('\x7fELF\x01\x02\0\0\0\0\n\x1a\nfound\n') };
  expect(new TestNode({ files }).run('fpat found <data').output).toBe('found\n');
});

describe('all in capitals', () => {
  it("the sample driver's sources and scripts build and pass", () => {
    const node = new TestNode();
    const sample = '/domain_examples/gpio_examples/bm_example';
    for (const leaf of node.files.list(sample))
      node.write(leaf, node.files.readText(`${sample}/${leaf}`).toUpperCase());
    expect(node.run('BUILD_LIB.SH; BUILD_DDF.SH; AQDEV /DEV/BM -C BM_TEST').output).toContain('BM_TEST PASSED.');
  });

  it('C is refused with the reason', () => {
    const files = { 'a.c': '#INCLUDE <STDIO.H>\nINT MAIN() { RETURN 0; }\n' };
    expect(new TestNode({ files }).run('cc a').errors).toMatch(/^a\.c:1:2: error: .* This file is all in capitals/);
  });
});

describe.each(['1a0', '0x1A0', '16#1a0'])('the number %s', (number) => {
  it('is the same to crddf, cvt_at and a card', () => {
    const node = new TestNode();
    const options = `-at -unit 16#b -node 0x2F -csr_page ${number} -call_library /lib/a -initialization_routine a`;
    expect(node.run(`crddf a.ddf ${options}; crddf a.ddf -display`).output).toMatch(/csr page.* 1A0\n/i);
    expect(node.run(`crddf b.ddf - <<!\n${options}\n!\ncrddf b.ddf -display`).output).toMatch(/csr page.* 1A0\n/i);
    expect(node.run(`cvt_at ${number}`).output).toMatch(/\n +1A0 /);
    const { cards } = configure({ model: 'dn3000', cards: [`uart:csr=${number},unit=0xB`] });
    expect(cards.at(-1)).toMatchObject({ csr: 0x1a0, unit: 11 });
  });
});

describe('pasted from a PDF', () => {
  const pascal = (line) => ({ 'a.pas': `program a;\nvar n: integer;\nbegin\n${line}\nend.\n` });
  const c = (line) => ({ 'a.c': `${line}\n` });

  it.each([
    ['a curly single quote', 'pas a', pascal('writeln(‘a’)')],
    ['a long dash', 'pas a', pascal('n := 1 – 2')],
    ['a no-break space', 'pas a', pascal('n\u00a0:= 1')],
    ['a ligature; type fi', 'pas a', pascal('deﬁned := 1')],
    ['a ligature; type fi', 'pas a', pascal("%include 'ﬁle.ins.pas';")],
    ['a curly double quote', 'cc a', c('char *s = “a”;')],
    ['a curly double quote', 'cc a', { 'a.c': Buffer.from('char *s = \x93a\x94;\n', 'latin1') }],
    ['a long dash', 'cc a', c('int n = –1;')],
    ['a no-break space', 'cc a', c('int\u00a0n;')],
    ['a ligature; type fi', 'cc a', c('#deﬁne A 1')],
    ['a ligature; type fl', 'cc a', c('#include <ﬂoat.h>')],
    ['a curly double quote', 'args “a b”', {}],
    ['a long dash', 'ld –l', {}],
    ['a no-break space', 'args\u00a0a', {}],
    ['a ligature; type fi', 'catf ﬁle', {}],
    ['a long dash', "ld '–l'", {}],
    ['a long dash', "cvt_at '180–18f'", {}],
    ['a long dash', 'bind - <in', { in: '–binary a\n' }],
    ['a no-break space', 'crddf a.ddf - <in', { in: '-unit\u00a02\n' }],
    ['a curly single quote', 'crddf a.ddf - <in', { in: '-unit ‘2’\n' }],
  ])('%s is named by %s (%#)', (name, commands, files) => {
    const { errors, severity } = new TestNode({ files }).run(commands);
    expect(errors.split('\n')[0]).toContain(name);
    expect(severity).toBe(3);
  });

  it('within quotes it is only text', () => {
    expect(new TestNode().run("args '“a” – ﬁ'").transcript).toBe('“a” – ﬁ\n');
  });
});
