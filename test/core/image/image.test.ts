import crc32 from 'crc-32';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { decodeImage, encodeImage } from '../../../main/core/image/image.ts';
import { ImageError } from '../../../main/core/image/image-error.ts';
import { ArrayReader, ArrayWriter } from '../../../main/core/image/typed-arrays.ts';
import { decodeValue, encodeValue } from '../../../main/core/image/values.ts';
import { TestNode, TestShell } from '../../support/node.ts';
import { seededRandom } from '../../support/random.ts';

function roundTrip(value) {
  const writer = new ArrayWriter(new Map());
  const json = JSON.parse(JSON.stringify(encodeValue(value, writer)));
  return decodeValue(json, new ArrayReader(new Map([['arrays.bin', writer.finish()]])));
}

describe('plain data in an image', () => {
  it('keeps whatever JSON loses', () => {
    const value = {
      numbers: [undefined, Infinity, -Infinity, Number.NaN, -0, 2n ** 70n],
      absent: undefined,
      holes: Object.assign([], { 2: 'third' }),
      lookalike: { $: 'undefined' },
      odd: JSON.parse('{"__proto__": {"a": 1}}'),
      lone: '\ud800',
      view: Int32Array.of(1, -2, 3, 4).subarray(1, 3),
      floats: Float64Array.of(-0, Number.NaN),
      sparse: Object.assign(new Uint8Array(10_000), { 0: 1, 5000: 2, 9999: 3 }),
    };
    expect(roundTrip(value)).toStrictEqual(value);
  });

  it('keeps any value', () => {
    const anything = fc.anything({
      withBigInt: true,
      withTypedArray: true,
      withSparseArray: true,
      key: fc.constantFrom('$', 'a', 'value'),
    });
    fc.assert(
      fc.property(anything, (value) => void expect(roundTrip(value)).toEqual(value)),
      { seed: 1, numRuns: 300 },
    );
  });

  it('keeps sealed values sealed and shared', () => {
    const shared = Object.freeze({ bytes: Uint8Array.of(1) });
    const [first, { second }, loose] = roundTrip([shared, { second: shared }, { bytes: Uint8Array.of(1) }]);
    expect(second).toBe(first);
    expect([first, loose].map(Object.isFrozen)).toEqual([true, false]);
  });

  it.each([new Map(), () => {}])('refuses to save %s', (value) => {
    expect(() => roundTrip({ value })).toThrow('must not hold');
  });
});

const imageOf = ({ node }, window = {}) => encodeImage({ state: node.snapshot(), window });

describe('a node in an image', () => {
  it('deflates a large file only if that pays, and keeps it either way', () => {
    const { uint32 } = seededRandom(1);
    const noise = new Uint8Array(new Uint32Array(3 << 18).map(uint32).buffer);
    const image = imageOf(new TestNode({ files: { noise, pattern: new Uint8Array(3 << 20).fill(7) } }));
    const methods = {};
    unzipSync(image, { filter: ({ name, compression }) => !Object.assign(methods, { [name]: compression }) });
    expect([methods['files/user/noise'], methods['files/user/pattern']]).toEqual([0, 8]);
    const { content } = decodeImage(image).state.kernel.disk.root.entries.user.entries.noise;
    expect(Buffer.from(content.bytes.subarray(0, content.length)).equals(noise)).toBe(true);
  });

  it('goes on as if it had never been saved', () => {
    const original = new TestNode();
    const shell = original.open({
      commands: 'eon; i := 0; while ((^i < 99)) do i := ((^i + 1)); args ^i >>log; enddo; catf log',
    });
    shell.run(0.002);
    expect(shell.severity).toBeUndefined();
    const { state, window } = decodeImage(imageOf(original, { pad: 'unsaved é' }));
    const copy = new TestNode({ snapshot: state });
    expect(new TestShell(copy.node, shell.terminal).finish().output).toBe(shell.finish().output);
    expect(shell.output).toMatch(/^1\n2\n.*99\n$/s);
    expect(window).toEqual({ pad: 'unsaved é' });
    expect(Buffer.from(imageOf(copy)).equals(imageOf(original))).toBe(true);
  });
});

describe('a bad image', () => {
  const makeGood = () => imageOf(new TestNode({ files: { note: 'text' }, memoryMegabytes: 1 }));

  /** A zip as a careful forger would make it, with its checksums right. */
  function forge(change, manifest = {}) {
    const { 'backplane.json': _, ...files } = unzipSync(makeGood());
    change(files);
    const checksums = Object.entries(files).map(([name, bytes]) => [name, crc32.buf(bytes) >>> 0]);
    const text = JSON.stringify({ kind: 'backplane-node', format: 1, checksums, ...manifest });
    return zipSync({ 'backplane.json': strToU8(text), ...files });
  }
  const forgeState = (from, to) =>
    forge((files) => Object.assign(files, { 'state.json': strToU8(strFromU8(files['state.json']).replace(from, to)) }));

  function claimingSize(size) {
    // Deflate shrinks nothing by much more than a thousand times, so the claim needs this much behind it.
    const { uint32 } = seededRandom(3);
    const noise = Uint8Array.from({ length: size / 1000 }, uint32);
    const bytes = Buffer.from(forge((files) => Object.assign(files, { noise })));
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  }

  it('is only what the forger changed', () => {
    expect(decodeImage(forge(() => {})).state.ram).toHaveLength(1 << 20);
  });

  it.each([
    ['empty', () => new Uint8Array(0), 'not a Backplane node image'],
    ['text', () => strToU8('hello'), 'not a Backplane node image'],
    ['another zip', () => zipSync({ 'a.txt': strToU8('a') }), 'not a Backplane node image'],
    ['cut short', () => makeGood().subarray(0, 900), 'damaged'],
    ['newer', () => forge(() => {}, { format: 2 }), 'newer Backplane'],
    ['a zip bomb', () => claimingSize(1.1e9), 'too large'],
    ['a memory bomb', () => forgeState('"byteLength":1048576', '"byteLength":99999999999'), 'too large'],
    [
      'a name that climbs',
      () => forge((files) => Object.assign(files, { 'files/../../x': strToU8('') })),
      'leads outside',
    ],
    ['an absolute name', () => forge((files) => Object.assign(files, { '/etc/x': strToU8('') })), 'leads outside'],
    ['a leaf that climbs', () => forgeState('"note":', '"..":'), 'leads outside'],
    ['a lost file', () => forge((files) => delete files['files/user/note']), 'damaged'],
    ['no node', () => forgeState(/.*/s, '[]'), 'not a node'],
    ['endless nesting', () => forgeState(/.*/s, '['.repeat(1e5) + ']'.repeat(1e5)), 'damaged'],
  ])('is refused when it is %s', (_, make, message) => {
    const bytes = make();
    expect(() => decodeImage(bytes)).toThrow(message);
  });

  it('is refused or unharmed, whichever byte is changed', () => {
    const good = makeGood();
    const random = seededRandom(2);
    let refused = 0;
    for (let round = 0; round < 120; round++) {
      const bytes = good.slice();
      bytes[random.between(0, bytes.length - 1)] ^= 1 << random.between(0, 7);
      let image = null;
      try {
        image = decodeImage(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(ImageError);
        refused++;
      }
      if (image) expect(Buffer.from(encodeImage(image)).equals(good)).toBe(true);
    }
    expect(refused).toBeGreaterThan(40);
  });
});
