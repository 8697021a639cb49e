// Damaged object files, debugging data and libraries, through `lbr`, `bind`, the loader, the debugger and gdb's copies.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LibraryFiles } from '../../../main/core/debug/gdb/library-files.ts';
import { FACTS_SECTION } from '../../../main/core/toolchain/elf/facts.ts';
import { readSections } from '../../../main/core/toolchain/elf/read-sections.ts';
import { BriefSession, C_PROGRAM, debuggingNode } from '../inputs/debugging.ts';
import { mutateBytes, mutateText } from '../inputs/mutation.ts';
import { once, plainNode, preparedNode, runBriefly } from '../inputs/samples.ts';

const GCC = 'm68k-linux-gnu-gcc';

/** Nothing where GCC is not installed. */
function gnuObjects() {
  const folder = mkdtempSync(join(tmpdir(), 'backplane-'));
  try {
    return ['-O2 -g -fPIC', '-O0 -gdwarf-4'].flatMap((options) => {
      const words = ['-m68020', '-w', '-c', '-xc', '-', '-o', 'p.o', ...options.split(' ')];
      const { status } = spawnSync(GCC, words, { cwd: folder, input: C_PROGRAM });
      return status === 0 ? [new Uint8Array(readFileSync(join(folder, 'p.o')))] : [];
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const objects = once(() => {
  const { files } = debuggingNode();
  return [...['c.bin', 'pascal.bin', 'optimised.bin'].map((name) => files.read(name)), ...gnuObjects()];
});

const library = once(() => {
  const node = debuggingNode();
  node.run('cpf c.bin a_module_with_a_long_name.bin; lbr -create lib a_module_with_a_long_name.bin pascal.bin');
  return node.files.read('lib');
});

function mutateObject(random, isWanted, withHeaders) {
  const bytes = random.pick(objects());
  const sections = readSections(bytes).filter(({ name, contents }) => contents.length > 0 && isWanted(name));
  const spans = sections.map(({ offset, size }) => [offset, size]);
  const table = new DataView(bytes.buffer, bytes.byteOffset).getUint32(32);
  const headers = [[16, 36], ...Array(5).fill([table, bytes.length - table])];
  return { bytes: mutateBytes(random, bytes, withHeaders ? [...spans, ...headers] : spans) };
}

function nodeWith(bytes) {
  const node = plainNode();
  node.write('x', bytes);
  return node;
}

const unitNode = preparedNode('pas u; pas client; bind client.bin u.bin -libfile none -codepool 4096 -b whole', {
  'u.pas': `unit u; interface type t = string[9]; var n: integer; procedure p (s: t);
    implementation segment procedure q; begin n := 1 end; procedure p; begin q; writeln(s) end; begin ***; p('end') end.`,
  'client.pas': "program client; uses {$U u.bin} u; begin p('ran') end.",
});

/** What a code file says of its units is text, which is damaged as such. */
function mutateUnit(random) {
  const name = random.pick(['u.bin', 'u.bin', 'client.bin', 'whole']);
  const bytes = Uint8Array.from(unitNode().files.read(name));
  const { contents } = readSections(bytes).find((section) => section.name === FACTS_SECTION);
  const text = mutateText(random, Buffer.from(contents).toString('latin1'), ['null', '[]', '{}', 'uses u;', '=', ',']);
  contents.fill(0).set(Buffer.from(text, 'latin1').subarray(0, contents.length));
  return { name, bytes };
}

const isDebugData = (name) => /debug|eh_frame|volatile/.test(name);

export const objectTargets = [
  {
    name: 'elf',
    quick: 15,
    make: (random) => mutateObject(random, (name) => !isDebugData(name), true),
    run({ bytes }) {
      const node = nodeWith(bytes);
      runBriefly(
        node,
        'abtsev -max; lbr -create lib x -list; bind x -b bound -map; bind x x -b twice; x; tb; inlib x; bound',
        40,
      );
      return node.files.info('bound') !== undefined;
    },
  },
  {
    name: 'dwarf',
    quick: 8,
    make: (random) => mutateObject(random, isDebugData, false),
    run({ bytes }) {
      const session = new BriefSession(nodeWith(bytes), 'x').tour('visit');
      new LibraryFiles(session.node.kernel).list(session.control.process);
      session.type('print *node', 'print node^', 'whatis node', 'print grid', 'whatis grid', 'break 12', 'continue');
      return /visit/.test(session.printed.replace(/^Breakpoint.*/, ''));
    },
  },
  {
    name: 'ucsd-units',
    quick: 8,
    make: mutateUnit,
    run({ name, bytes }) {
      const node = unitNode();
      node.write(name, bytes);
      const commands =
        'abtsev -max; whole; bind client.bin -libfile u.bin -b p -map; p; lbr -c lib u.bin -l; pas client -nb';
      return runBriefly(node, commands, 100).output.match(/^ran/gm)?.length === 2;
    },
  },
  {
    name: 'archives',
    quick: 15,
    make(random) {
      const text = Buffer.from(library()).toString('latin1');
      const headers = Array.from(text.matchAll(/ {3}`\n/g), ({ index }) => [index - 55, 100]);
      const bytes = mutateBytes(random, library(), headers);
      const [header] = random.pick(headers);
      const [offset, field] = random.pick([
        [0, '#1/9 '],
        [0, '#1/99999'],
        [0, '/99999 '],
        [0, '//  '],
        [48, '0    '],
        [48, '7    '],
      ]);
      if (random.chance(0.4) && header + 60 < bytes.length) bytes.set(Buffer.from(field), header + offset);
      return { bytes };
    },
    run({ bytes }) {
      const commands =
        'abtsev -max; lbr -update x -list; bind x -include -all -b bound; lbr -update x -extract c -delete pascal -list';
      return /Module/.test(runBriefly(nodeWith(bytes), commands, 40).output);
    },
  },
];
