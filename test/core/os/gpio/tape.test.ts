// The tape as users meet it: through its type manager, with .tap files, and in the manuals' own examples.
import { describe, expect, it } from 'vitest';
import {
  copyFiles,
  cProgram,
  EXAMPLES,
  expectCalls,
  expectNothingHeld,
  mustRun,
  sampleNode,
} from '../../../support/gpio.ts';
import { TestNode } from '../../../support/node.ts';

const tapeNode = () => sampleNode('mt_example');
const ascii = (text) => [...Buffer.from(text)];
/** SIMH's layout: the length, low byte first, before and after the data, which is padded to an even size. */
const tapeRecord = (text, flags = 0) => {
  const marker = [text.length, 0, 0, flags];
  return [...marker, ...ascii(text), ...(text.length % 2 ? [0] : []), ...marker];
};
const MARK = [0, 0, 0, 0];

describe('a DDF with a type', () => {
  it('takes redirection and catf, and pipes, with no aqdev', () => {
    const node = tapeNode();
    const text = Array.from({ length: 5000 }, (_, line) => `line ${line}\n`).join('');
    node.write('long', text);
    expect(mustRun(node, 'catf long >/dev/mt0; catf /dev/mt0').output).toBe(text);
    expect(mustRun(node, "fpat 'line 4999' </dev/mt0").output).toBe('line 4999\n');
    expect(mustRun(node, 'args piped | catf >/dev/mt0; catf /dev/mt0 | catf').output).toBe('piped\n');
    expectNothingHeld(node);
  });

  it('serves the stream calls and the C library, and is closed when the program ends', () => {
    const node = tapeNode();
    const open = (options) => `word = ios_$open("/dev/mt0", 8, ${options}, &st)`;
    const steps = [
      [`${open('ios_$write_opt')}; ios_$put(word, 0, "first", 5, &st); ios_$put(word, 0, "second", 6, &st)`, 0],
      ['ios_$open("/dev/mt0", 8, 0, &st)', 0x0f],
      ['ios_$seek_to_bof(word, &st)', 0x1270002],
      ['ios_$close(word, &st)', 0],
      [`${open(0)}; n = ios_$get(word, 0, pages, 99, &st)`, 0, 5],
      ['n = ios_$get(word, 0, pages, 99, &st) << 8 | *pages', 0, 0x673],
      ['ios_$get(word, 0, pages, 99, &st)', 0x1270009],
      ['ios_$close(word, &st); fputs("from C\\n", fopen("/dev/mt0", "w"))', 0],
    ];
    expectCalls(node, '', steps, '#include <apollo/ios.h>');
    expect(mustRun(node, 'catf /dev/mt0').output).toBe('from C\n');
    expectNothingHeld(node);
  });

  it("can be a program's own table of routines", () => {
    const node = tapeNode();
    node.write(
      'own.c',
      cProgram(
        `table.put = (void *)put;
        word = ios_$connect("own", 3, uid_$nil, "handle", &table, &st);
        ios_$put(word, 0, "text", 4, &st);
        ios_$get(word, 0, pages, 4, &st);
        printf("%lx\\n", st.all);`,
        `#include <apollo/io_traits.h>
        static io_$epv table;
        void put(char **handle, short *options, char *buffer, long *size, status_$t *status) { printf("%s %.*s\\n", *handle, (int)*size, buffer); }`,
      ),
    );
    expect(mustRun(node, 'cc own >/dev/null; own.bin').output).toContain('handle text\n1270002\n');
  });

  it('says what is missing', () => {
    const node = tapeNode();
    expect(node.run('chcard mt -set protect=yes; args x >/dev/mt0').errors).toContain('tape is write-protected (mt)');
    expect(node.run('dlf /lib/mt.lib; catf /dev/mt0').errors).toContain('"/dev/mt0" - device library not found');
    expect(node.run('dlf /sys/mgrs/magtape; lty; catf /dev/mt0').transcript).toMatch(
      /^magtape {2}\(no manager\)\n.*type manager for type not found/,
    );
    expect(node.run('dlty magtape; catf /dev/mt0').errors).toContain('- type not found');
    expectNothingHeld(node);
  });
});

describe('.tap files', () => {
  it('are written in the SIMH layout when the device is released', () => {
    const node = tapeNode();
    node.write('odd', 'hello');
    mustRun(node, 'chcard mt -attach new.tap; catf odd >/dev/mt0; chcard mt -save copy.tap');
    expect([...node.files.read('new.tap')]).toEqual([...tapeRecord('hello'), ...MARK]);
    expect(node.files.read('copy.tap')).toEqual(node.files.read('new.tap'));
    expect(node.run('chcard mt -detach; catf /dev/mt0').errors).toContain('no tape (mt)');
  });

  it.each([
    [
      'records and a gap',
      [...tapeRecord('abc'), 0xfe, 0xff, 0xff, 0xff, ...tapeRecord('de'), ...MARK, ...tapeRecord('f')],
      'abcde',
      '',
    ],
    ['an end marker', [...tapeRecord('abc'), 0xff, 0xff, 0xff, 0xff], 'abc', ''],
    ['a bad record', [...tapeRecord('abc'), ...tapeRecord('de', 0x80)], 'abc', 'data error (mt)'],
    ['a record that is cut short', tapeRecord('abc').slice(0, -2), '', 'data error (mt)'],
    ['lengths that disagree', [...tapeRecord('abc').slice(0, -4), 9, 0, 0, 0], '', 'data error (mt)'],
  ])('are read with %s', (_, bytes, output, status) => {
    const node = tapeNode();
    node.write('in.tap', Uint8Array.from(bytes));
    const shell = node.run('chcard mt -attach in.tap; catf /dev/mt0');
    expect([shell.output, /(\w[\w ]* \(mt\)|status \w+)/.exec(shell.errors)?.[1] ?? '']).toEqual([output, status]);
  });

  it('can be named by --card', () => {
    const node = new TestNode({
      cards: ['mt:file=in.tap,protect=yes'],
      files: { 'in.tap': Uint8Array.from(tapeRecord('given')) },
    });
    copyFiles(tapeNode(), node, ['/dev/mt0', '/lib/mt.lib', '/lib/mt.int.lib', '/sys/mgrs/magtape']);
    expect(mustRun(node, 'crty magtape; catf /dev/mt0').output).toBe('given');
    expect(mustRun(node, 'lcard mt').output).toContain('medium: /user/in.tap\n       settings: protect=yes\n');
  });
});

describe("the manuals' examples", () => {
  const CREATE = [
    '-unit 3',
    '-node *',
    '-csr_page 1400',
    '-call_library /lib/mt.lib',
    '-initialization_routine mt_$init',
    '-interrupt_library /lib/mt.int.lib',
    '-interrupt_routine 3 mt_$int',
    '-check',
    '-end',
  ];
  const LAYOUT = [
    /^DDF mapped at [\dA-F]{6} for 1024 bytes\.$/,
    /^Interrupt stack_size = 1024$/,
    /^CSR page at [\dA-F]{6}$/,
    ...['Interrupt', 'Call'].flatMap((side) => [
      new RegExp(`^${side} library: start address = 000000, n_sects = 3$`),
      ...['PROCEDURE', 'DATA', 'DEBUG'].map(
        (name) => new RegExp(`^ *Name = ${name}\\$, loc = [\\dA-F]{6}, len = [\\dA-F]{6}$`),
      ),
    ]),
    /^Device 3 acquired\.$/,
  ];

  it.each([
    ['the earlier edition', (text) => text.toUpperCase()],
    ['the later edition', (text) => text.replace('*', '2f')],
  ])('of %s run as printed', (_, spell) => {
    const node = tapeNode();
    const typed = node.open().type(`${spell(['crddf /dev/mt0 -', ...CREATE].join('\n'))}\n`);
    typed.run();
    expect(typed.transcript).toBe(`$ new ddf.\n${'> '.repeat(8)}no missing fields.\n> $ `);

    const levels = [0, 1, 2, 3, 4, 5, 6, 7].map(
      (level) => `level ${level}: ${level === 3 ? spell('mt_$int') : '[unused]'}`,
    );
    expect(
      mustRun(node, spell('crddf /dev/mt0 -display'))
        .output.split('\n')
        .map((line) => line.trim()),
    ).toEqual([
      'ddf version: 1',
      'device uid: 00030003 0000002F (unit 3, node 2F)',
      'csr page iova: 1400',
      `call library: ${spell('/lib/mt.lib')}`,
      `interrupt library: ${spell('/lib/mt.int.lib')}`,
      `initialization entry point: ${spell('mt_$init')}`,
      'cleanup entry point:',
      'interrupt stack size: 1024',
      'interrupt routines:',
      ...levels,
      ...['serial number:', 'revision:', 'user info:', ''],
    ]);

    const lines = mustRun(node, spell('aqdev /dev/mt0 -db')).output.split('\n');
    for (const [index, pattern] of LAYOUT.entries()) expect(lines[index]).toMatch(pattern);
    expect(mustRun(node, `aqdev /dev/mt0 -c ${EXAMPLES}/mt_example/mt_test`).output).toContain('passed');

    expect(mustRun(node, spell('crddf /dev/mt0 -update -interrupt_routine 3 mt_$sio')).transcript).toBe('');
    expect(mustRun(node, 'crddf /dev/mt0 -display; aqdev /dev/mt0').output).toContain(`level 3: ${spell('mt_$sio')}\n`);
  });

  it('of a DDF with a type needs the type to be there', () => {
    const node = tapeNode();
    const create = `crddf /dev/foo - <<!\n${CREATE.slice(0, -2).join('\n')}\n-type foodev\n-end\n!`;
    expect(node.run(create).errors).toContain('"foodev" - type not found');
    expect(mustRun(node, 'crty foodev -l').output).toMatch(/^"foodev" [\dA-F]{8}\.[\dA-F]{8} created\.\n$/);
    expect(mustRun(node, `${create}\ncrddf /dev/foo -display`).output).toContain('type: foodev\n');
    expect(node.run('crty foodev').errors).toContain('type already exists');
    expect(node.run('inty magtape /lib/mt.lib').errors).toContain('type manager already exists');
  });
});
