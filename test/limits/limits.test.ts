// Past each stated limit comes a refusal that names it, and the node lives on.
import { describe, expect, it, onTestFinished } from 'vitest';
import { GdbStub } from '../../main/core/debug/gdb/stub.ts';
import { packArchive, unpackArchive } from '../../main/core/image/archive.ts';
import { decodeImage, encodeImage } from '../../main/core/image/image.ts';
import { viewOf } from '../../main/core/support/bytes.ts';
import { describeLimit, LIMITS, LIMITS_BY_AREA } from '../../main/core/support/limits.ts';
import { encodeText } from '../../main/core/support/text.ts';
import { readCompilationUnits } from '../../main/core/toolchain/dwarf/entries.ts';
import { Transcript } from '../../main/host/worker/transcript.ts';
import { BriefSession, debuggingNode } from '../fuzz/inputs/debugging.ts';
import { TestNode } from '../support/node.ts';
import { EXACT_CASES, HEAVY_CASES, PAST_CASES } from './cases.ts';

function run([commands, files]) {
  const node = new TestNode({ files, memoryMegabytes: 1 });
  const shell = node.run(commands);
  expect(node.run('args alive').output).toBe('alive\n');
  return shell;
}

it.each(EXACT_CASES)('%s: takes the limit, and refuses one more with "%s"', (name, refusal, make) => {
  expect(run(make(LIMITS[name])).errors).toBe('');
  expect(run(make(LIMITS[name] + 1)).errors).toContain(refusal);
});

it.each(PAST_CASES)('%s: refuses more with "%s"', (name, refusal, make) => {
  expect(run(make(LIMITS[name] + 1)).errors.slice(-2000)).toContain(refusal);
});

/** With BACKPLANE_FULL_LIMITS set, the limits stay as they are stated. */
const SCALE = process.env.BACKPLANE_FULL_LIMITS ? 1 : 1 / 64;

it.each(HEAVY_CASES)('%s: refuses more, and names the limit', (name, make) => {
  const stated = LIMITS[name];
  onTestFinished(() => Object.assign(LIMITS, { [name]: stated }));
  LIMITS[name] = Math.floor(stated * SCALE);
  expect(run(make(LIMITS[name] + 1)).errors.slice(-2000)).toContain(describeLimit(name));
});

const typed = (...lines) => new BriefSession(debuggingNode(), 'c.bin').type(...lines).printed;
const smallImage = (window = {}) =>
  encodeImage({ state: new TestNode({ memoryMegabytes: 1 }).node.snapshot(), window });

const OUTSIDE_THE_SHELL = {
  debuggerNesting(most) {
    const nested = (depth) => `print ${'-'.repeat(depth - 1)}1`;
    expect(typed(nested(most))).toContain('= -1');
    expect(typed(nested(most + 1))).toContain('at most 64 deep');
  },
  debuggerTokens(most) {
    expect(typed(`print +1${'+1'.repeat(most / 2 - 1)}`)).toContain('= 500');
    expect(typed(`print 1${'+1'.repeat(most / 2)}`)).toContain('at most 1000 tokens');
  },
  breakpoints(most) {
    const session = new BriefSession(debuggingNode(), 'c.bin');
    const place = { kind: 'address', address: 0 };
    session.control.setBreakpoints(
      Array.from({ length: most - 1 }, (_, id) => ({ id: id + 1, place, enabled: false })),
    );
    expect(session.type('break visit').printed).not.toContain('at most');
    expect(session.type('break main').printed).toContain('at most 1000 breakpoints');
  },
  debugData(most) {
    // DWARF 4 units of one entry each, whose name (0x03) is a string of a megabyte in .debug_str (form 0x0e).
    const unit = [0, 0, 0, 12, 0, 4, 0, 0, 0, 0, 4, 1, 0, 0, 0, 0];
    const name = Buffer.alloc(1 << 20, 'x').fill(0, (1 << 20) - 1);
    const sections = {
      '.debug_abbrev': Uint8Array.of(1, 0x11, 0, 0x03, 0x0e, 0, 0, 0),
      '.debug_info': Uint8Array.from(Array(5000).fill(unit).flat()),
      '.debug_str': name,
    };
    expect(readCompilationUnits((section) => sections[section])).toHaveLength(most / name.length);
  },
  gdbPacket(most) {
    const replies = [];
    const { control } = new BriefSession(debuggingNode(), 'c.bin');
    const stub = new GdbStub(control, { write: (text) => replies.push(text), leave() {} });
    // The characters of a multiple of 256 blanks add up to nothing.
    stub.receive(`$${' '.repeat(most)}#00`);
    stub.receive(`$${' '.repeat(most + 256)}#00`);
    stub.receive('$qC#b4');
    expect(replies).toEqual(['+', '$#00', '+', '$E01#a6', '+', '$QC1#c5']);
  },
  image(most) {
    // A zip bomb: the directory says what an entry unpacks to, at offset 24 of its record.
    const bomb = smallImage();
    viewOf(bomb).setUint32(Buffer.from(bomb).lastIndexOf('PK\x01\x02') + 24, most + 1, true);
    expect(() => decodeImage(bomb)).toThrow('the limit is 1024 MB');
    // Zeros take no room in an image, however many there are.
    const entries = unpackArchive(smallImage());
    const state = Buffer.from(entries.get('state.json'))
      .toString()
      .replace(/"byteLength":\d+/, `"byteLength":${most + 1}`);
    expect(() => decodeImage(packArchive(entries.set('state.json', encodeText(state))))).toThrow(
      'the limit is 1024 MB',
    );
  },
  windowState(most) {
    expect(() => smallImage({ a: 'x'.repeat(most) })).toThrow('the limit is 64 MB');
  },
  transcript(most) {
    const transcript = new Transcript(`first\n${'x'.repeat(most - 6)}\nend\n`);
    transcript.takeNews();
    expect(transcript.history).toBe(`${'x'.repeat(most - 6)}\nend\n`);
  },
};

describe('outside the shell', () => {
  it.each(Object.keys(OUTSIDE_THE_SHELL))('%s', (name) => OUTSIDE_THE_SHELL[name](LIMITS[name]));
});

it('has a case for every limit', () => {
  const tested = [
    ...[...EXACT_CASES, ...PAST_CASES, ...HEAVY_CASES].map(([name]) => name),
    ...Object.keys(OUTSIDE_THE_SHELL),
  ];
  // Those of users' controllers are tested with the controllers.
  const stated = Object.values(LIMITS_BY_AREA)
    .flatMap(Object.keys)
    .filter((name) => !name.startsWith('card'));
  expect(stated.filter((name) => !tested.includes(name))).toEqual([]);
});
