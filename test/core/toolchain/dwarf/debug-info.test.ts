import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readDebugInfo } from '../../../../main/core/toolchain/dwarf/debug-info.ts';
import { readObject } from '../../../../main/core/toolchain/elf/read-object.ts';
import { TestNode } from '../../../support/node.ts';
import { describeWith, projectRoot } from '../../../support/outside.ts';
import { GCC, GnuTools } from '../gnu-tools.ts';

const programText = (name) => readFileSync(join(projectRoot, 'test/core/os/c-library/programs', `${name}.c`), 'latin1');

const FAULTING = `int *nowhere, table[9];
void stop(void) __attribute__((noreturn, weak));
static inline int fetch(volatile int *p) {
  return *p; }
__attribute__((noinline)) int leaf(int n) { volatile char room[40000]; room[n] = 1;
  return fetch(nowhere) + room[2]; }
__attribute__((noinline)) int middle(int n, double x) { if (n > 9) stop(); switch (n) { case 0: return 4; case 2: return table[2]; case 3: return table[n] * 3; case 4: n += table[1];
  case 1: return leaf(n) * x + n; } return 0; }
__attribute__((noinline)) int sized(int n) { volatile char room[n]; room[0] = 1;
  return middle(n, 2.5) + room[0]; }
int main(int argc, char **argv) {
  return sized(argc) + argc; }
`;

/** The instructions of .text, by offset, as objdump finds them. */
const instructionOffsets = (tools, file) =>
  [...tools.run(`objdump -d -j .text ${file}`).matchAll(/^ +(\w+):\t[\w ]+\t/gm)].map(([, offset]) =>
    Number.parseInt(offset, 16),
  );

function infoWithTextAt(base, bytes) {
  const object = readObject(bytes);
  return readDebugInfo(
    object,
    object.sections.map(({ name }, index) => (name === '.text' ? base : (index + 1) << 24)),
  );
}

describeWith({ tools: [GCC] }, "GCC's debug data", () => {
  it.each(['-O0 -gdwarf-4', '-O2 -gdwarf-4', '-O2 -gdwarf-5', '-O1 -gdwarf-2'])(
    'locates code as addr2line does, %s',
    (options) => {
      const tools = new GnuTools();
      const source = `${FAULTING.replace('main', 'start')}${programText('control')}`;
      const info = infoWithTextAt(0x10000, tools.compile('a', source, `${options} -fno-reorder-functions`));
      tools.run('ld -Ttext=0x10000 -e main --unresolved-symbols=ignore-all --no-warnings -o linked a.o');
      const addresses = instructionOffsets(tools, 'a.o').map((offset) => offset + 0x10000);
      const theirs = tools.run(
        `addr2line -f -i -s -e linked ${addresses.map((address) => address.toString(16)).join(' ')}`,
      );
      const ours = addresses
        .flatMap((address) => [info.locate(address), ...info.inlinedCalls(address)])
        .map(({ routine, file, line }) => `${routine}\n${file.replace(/.*\//, '')}:${line}\n`);
      expect(addresses.length).toBeGreaterThan(300);
      expect(ours.join('')).toBe(theirs.replace(/ \(discriminator \d+\)/g, ''));
    },
  );

  it.each([
    ['control', '-O2'],
    ['numbers', '-O1 -fPIC'],
    ['strings', '-Os'],
    ['gnu', '-O0'],
  ])('infers the frames of %s.c, %s, as GCC describes them', (name, options) => {
    const tools = new GnuTools();
    const source = `${FAULTING.replace('main', 'start')}${programText(name)}`;
    const compile = (more) =>
      infoWithTextAt(0x10000, tools.compile('a', source, `${options} -fno-reorder-functions ${more}`));
    const [described, inferred] = [compile('-g'), compile('')];
    const registers = new Int32Array(16).map((_, index) => index << 20);
    const calls = [...tools.run('objdump -d -j .text a.o').matchAll(/^ +(\w+):\t[\w ]+\t(?:jsr|bsr)/gm)];
    const callersBy = (info) =>
      calls.map(([, offset]) => {
        const caller = info.unwind(0x10000 + Number.parseInt(offset, 16), registers, (address) => address);
        return [offset, caller.returnAddress, caller.registers[14], caller.registers[15]].join(' ');
      });
    expect(calls.length).toBeGreaterThan(20);
    expect(callersBy(inferred)).toEqual(callersBy(described));
  });

  const tracebackOf = (options) => {
    const tools = new GnuTools();
    const files = {
      'pad.o': tools.compile('pad', 'int pad(int n) { return n * 3; }', options),
      'a.o': tools.compile('a', FAULTING, options),
    };
    const shell = new TestNode({ files }).open().type('bind pad.o a.o -nmsgs -b a\na\ntb\n');
    const { output } = shell.endOfFile(true).finish();
    return [...output.matchAll(/"(\w+)"(?: line (\d+))?/g)]
      .map(([, routine, line]) => (line ? `${routine}:${line}` : routine))
      .join(' ');
  };

  it.each(['-O0 -g', '-O2 -g', '-O2 -gdwarf-4 -ffunction-sections', '-O1 -g -fPIC -fasynchronous-unwind-tables'])(
    'traces a fault through bound modules, %s',
    (options) => expect(tracebackOf(options)).toContain('fetch:4 leaf:6 middle:8 sized:10 main:12'),
  );

  it.each(['-O0', '-O2', '-O2 -fPIC', '-O2 -funwind-tables'])('traces a fault without debug data, %s', (options) => {
    expect(tracebackOf(options)).toContain('leaf middle sized main');
  });
});
