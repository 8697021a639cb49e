import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { viewOf } from '../../../../main/core/support/bytes.ts';
import { decodeLatin1, encodeLatin1 } from '../../../../main/core/support/text.ts';
import { bind } from '../../../../main/core/toolchain/bind/bind.ts';
import { noOptions } from '../../../../main/core/toolchain/bind/request.ts';
import { readDebugInfo } from '../../../../main/core/toolchain/dwarf/debug-info.ts';
import { ObjectFormatError } from '../../../../main/core/toolchain/elf/object-file.ts';
import { readObject } from '../../../../main/core/toolchain/elf/read-object.ts';
import { relocateSection } from '../../../../main/core/toolchain/elf/relocate.ts';
import { writeObject } from '../../../../main/core/toolchain/elf/write-object.ts';
import { runCommands } from '../../../support/node.ts';
import { describeWith } from '../../../support/outside.ts';
import { seededRandom } from '../../../support/random.ts';
import { GCC, GnuTools, QEMU } from '../gnu-tools.ts';
import { FORMAT_1_OBJECT } from './format-1.ts';

const released = new Uint8Array(readFileSync(join(import.meta.dirname, 'format-1.bin')));
const edited = (from, to) => encodeLatin1(decodeLatin1(released).replace(from, to));

function readUnlessRefused(bytes) {
  try {
    return readObject(bytes);
  } catch (error) {
    if (error instanceof ObjectFormatError) return undefined;
    throw error;
  }
}

const SOURCE = `#include <stdio.h>
int shared, table[3] = {4, 5, 6};
static int calls;
static int (*hook)(const char *) = puts;
int pick(int n) { calls++; switch (n) { case 0: return table[0]; case 1: return shared; case 2: return 7; case 3: return calls; case 4: return hook("four") > 0; } return -1; }
int main(void) { shared = 9; for (int n = 0; n < 6; n++) printf("%d,", pick(n)); return 0; }
`;
const PRINTED = '4,9,7,4,four\n1,-1,';

describe('the object format', () => {
  it('reads the file of format 1', () => {
    expect(readObject(released)).toEqual(FORMAT_1_OBJECT);
  });

  it('reads back what it writes', () => {
    expect(readObject(writeObject(FORMAT_1_OBJECT))).toEqual(FORMAT_1_OBJECT);
  });

  it('skips a fact that it does not know, and refuses a later format', () => {
    expect(readObject(edited('stack=', 'novel='))).toEqual({ ...FORMAT_1_OBJECT, stackSize: undefined });
    expect(() => readObject(edited('format=1', 'format=2'))).toThrow('object format 2, which needs a newer Backplane');
  });

  it('counts every global as marked in an object that no binder made', () => {
    const { symbols } = readObject(writeObject({ ...FORMAT_1_OBJECT, bound: undefined }));
    expect(symbols.filter(({ marked }) => marked).map(({ name }) => name)).toEqual(['main', 'dev_$count', 'limit']);
  });

  it.each([
    ['absolute16', 0xffff, [0xff, 0xff]],
    ['absolute16', -0x8000, [0x80, 0]],
    ['absolute16', 0x10000, undefined],
    ['absolute8', 0x100, undefined],
    ['relative16', 0x100 + 0x7fff, [0x7f, 0xff]],
    ['relative16', 0x100 + 0x8000, undefined],
    ['relative8', 0x100 - 0x80, [0x80]],
    ['relative8', 0x100 - 0x81, undefined],
    ['relative32', 0, [0xff, 0xff, 0xff, 0]],
  ])('relocates %s to %i', (kind, address, expected) => {
    const relocations = [{ offset: 0, kind, symbol: 1, addend: 0 }];
    const object = { ...FORMAT_1_OBJECT, sections: [{ size: expected?.length ?? 2, relocations }] };
    const relocate = () => [
      ...relocateSection(
        object,
        0,
        () => 0x100,
        () => address,
      ),
    ];
    if (expected) expect(relocate()).toEqual(expected);
    else expect(relocate).toThrow('"main" is out of reach');
  });

  it('names what is wrong with a file', () => {
    const withWord = (offset, value) => {
      const bytes = released.slice();
      viewOf(bytes).setUint16(offset, value);
      return () => readObject(bytes);
    };
    const blockSize = viewOf(released).getUint32(32) + 3 * 40 + 20;
    expect(withWord(18, 3)).toThrow('another processor');
    expect(withWord(16, 2)).toThrow('compile it with -c');
    expect(withWord(blockSize, 0xf000)).toThrow('section block is larger than 256 MB');
    for (let length = 0; length < released.length; length += 7) {
      expect(() => readObject(released.subarray(0, length))).toThrow(ObjectFormatError);
    }
  });
});

describeWith({ tools: [GCC, QEMU] }, 'objects and the GNU tools', () => {
  it('writes what readelf, objdump and ld accept without a warning', () => {
    const tools = new GnuTools();
    tools.write('ours.o', writeObject(FORMAT_1_OBJECT));
    expect(tools.run('readelf -a -W ours.o')).toMatch(/block +NOBITS +0+ \w+ 000800 00 +WA +0 +0 1024/);
    expect(tools.run('readelf -p .backplane ours.o')).toContain('format=1');
    expect(tools.run('objdump -dr ours.o')).toMatch(/jsr.*\n.*R_68K_32\s+puts/);
    expect(tools.runWithGlibc('ours.o')).toBe('hi\n');
  });

  it('finds its facts again after ld -r has renumbered the symbols', () => {
    const tools = new GnuTools();
    tools.write('ours.o', writeObject(FORMAT_1_OBJECT));
    tools.compile('other', 'int a, b; static int c; int f(void) { return c++; }');
    tools.run('ld -r -o joined.o other.o ours.o');
    const { symbols, entry } = readObject(tools.read('joined.o'));
    expect([symbols[entry].name, ...symbols.filter(({ marked }) => marked).map(({ name }) => name)]).toEqual([
      'main',
      'main',
    ]);
  });

  it.each([
    '-O0',
    '-O1 -g -fcommon',
    '-O2 -g3 -fPIC',
    '-O2 -fpic -ffunction-sections -fdata-sections',
    '-Os -gdwarf-4 -funwind-tables',
    '-O2 -g -gz -fPIE',
  ])('runs, binds and rewrites an object from gcc %s', (options) => {
    const tools = new GnuTools();
    const files = { 'a.o': tools.compile('a', SOURCE, options) };
    expect(runCommands('a.o; bind a.o -nmsgs -b a; a', { files }).transcript).toBe(PRINTED.repeat(2));
    tools.write('again.o', writeObject(readObject(files['a.o'])));
    tools.run('readelf -a --debug-dump again.o');
    expect(tools.runWithGlibc('again.o')).toBe(PRINTED);
  });

  it('refuses thread-local storage by name', () => {
    const bytes = new GnuTools().compile('a', '__thread int n; int f(void) { return n; }');
    expect(() => readObject(bytes)).toThrow('thread-local storage');
  });

  it('gives only ObjectFormatError for damaged files, whatever is then done with them', () => {
    const tools = new GnuTools();
    const originals = [
      released,
      ...['-O2 -g -fPIC', '-O2 -gdwarf-4', '-O2'].map((options) => tools.compile('a', SOURCE, options)),
    ];
    const random = seededRandom(1988);
    let refused = 0;
    for (let round = 0; round < 500; round++) {
      const bytes = random.pick(originals).slice();
      for (let count = random.between(1, 6); count > 0; count--) {
        bytes[random.between(0, bytes.length - 1)] = random.pick([0, 1, 0x7f, 0x80, 0xff, random.between(0, 255)]);
      }
      const object = readUnlessRefused(bytes);
      if (!object) {
        refused++;
        continue;
      }
      const info = readDebugInfo(
        object,
        object.sections.map((_, index) => index << 16),
      );
      for (const address of [0, 0x22, 0x70]) {
        info.locate(address);
        info.inlinedCalls(address);
        info.unwind(address, new Int32Array(16), (at) => at);
      }
      const bound = bind([{ isLibrary: false, modules: [{ object, pathname: 'a', marking: 'keep' }] }], noOptions());
      if (bound.problems.length === 0) expect(readObject(writeObject(bound.object)).bound, `round ${round}`).toBe(true);
    }
    expect(refused).toBeGreaterThan(60);
    expect(refused).toBeLessThan(440);
  });
});
