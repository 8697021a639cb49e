import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { forTerminal, TerminalDecoder } from '../../../main/core/support/terminal-text.ts';
import { decodeBytes, decodeTextFile, encodeText, isTextFile } from '../../../main/core/support/text.ts';
import { decodeFile, describeFormat, encodeFile, findMisfit } from '../../../main/core/support/text-format.ts';
import { toPlainText } from '../../../main/core/support/text-stream.ts';
import { describePastedCharacter, parseDecimal, parseHex } from '../../../main/core/support/typed-text.ts';
import { SAVED_FORMS } from '../../support/saved-forms.ts';

const SEEDED = { seed: 1, numRuns: 300 };
const TEXT = '\ncafé := 1;\n\n\tx\f\nend\n';
const FORMS = Object.entries(SAVED_FORMS);

/** As a stream gives them: each ends at a byte 0A. */
const rawLines = (bytes) =>
  bytes
    .toString('latin1')
    .split(/(?<=\n)/)
    .map((line) => Buffer.from(line, 'latin1'));

describe('decoding', () => {
  it("agrees with Node's own UTF-8", () => {
    const agrees = (text) => {
      expect(Buffer.from(encodeText(text))).toEqual(Buffer.from(text));
      expect(decodeBytes(Buffer.from(text))).toBe(text);
    };
    fc.assert(fc.property(fc.string({ unit: 'binary' }), agrees), SEEDED);
  });

  it.each(FORMS)('gives the same lines to a compiler, a stream and the editor for %s', (_, save) => {
    const bytes = save(TEXT);
    const input = {};
    const streamed = decodeBytes(Buffer.concat(rawLines(bytes).map((line) => toPlainText(input, line))));
    const texts = [decodeTextFile(bytes), streamed, decodeFile(bytes).text];
    expect(isTextFile(bytes)).toBe(true);
    expect(texts.map((text) => text.trimEnd())).toEqual(Array(3).fill(TEXT.trimEnd()));
  });

  it('reads UTF-16 that has no mark and starts beyond Latin-1, or has bytes 0A inside its characters', () => {
    const text = '“上” comment 😊 here\nsecond line\n';
    for (const bytes of [Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
      expect(decodeTextFile(bytes)).toBe(text);
    }
    const input = {};
    const pieces = rawLines(Buffer.from(`\ufeff${text}`, 'utf16le')).map((line) => toPlainText(input, line));
    expect(Buffer.concat(pieces).toString()).toBe(text);
  });

  it("reads Windows' quotes, dashes and euro sign", () => {
    expect(decodeTextFile(Buffer.from([0x80, 0x85, 0x91, 0x92, 0x93, 0x94, 0x96, 0x97, 0x9f]))).toBe('€…‘’“”–—Ÿ');
  });

  it.each([
    ['words of small numbers', [0, 1, 0, 2, 0, 3]],
    ['UTF-32', [0xff, 0xfe, 0, 0, 65, 0, 0, 0]],
    ['a PNG', [0x89, 0x50, 0x4e, 0x47, 13, 10, 0x1a, 10, 0, 0, 0, 13, 0x49, 0x48]],
  ])('takes %s for binary', (_, bytes) => expect(isTextFile(Uint8Array.from(bytes))).toBe(false));
});

describe('a file that is edited', () => {
  it('goes back to the bytes that it came from', () => {
    const pieces = fc.constantFrom([13], [10], [13, 10], [65], [0xe9], [0xc3, 0xa9], [0x93], [26], [0xef, 0xbb, 0xbf]);
    const roundTrip = (parts, isWide) => {
      const narrow = Buffer.from(parts.flat());
      const bytes = isWide ? Buffer.from(`\ufeff${narrow.toString('latin1')}`, 'utf16le') : narrow;
      const { text, format } = decodeFile(bytes);
      expect(Buffer.from(encodeFile(text, format, bytes))).toEqual(bytes);
    };
    fc.assert(fc.property(fc.array(pieces), fc.boolean(), roundTrip), SEEDED);
  });

  it.each(FORMS.filter(([name]) => name !== 'mixed line ends'))('keeps %s for new lines', (_, save) => {
    const { text, format } = decodeFile(save(TEXT));
    const change = (old) => old.replace('end', 'à\nend');
    expect(Buffer.from(encodeFile(change(text), format))).toEqual(save(change(TEXT)));
  });

  it('keeps each old line end of a mixture, and gives new lines the commonest', () => {
    const bytes = Buffer.from('a\r\nb\nc\rd\r\n');
    const { format } = decodeFile(bytes);
    const saved = (text) => Buffer.from(encodeFile(text, format, bytes)).toString();
    expect(describeFormat(format)).toBe('mixed line ends');
    expect(saved('new\nb\nc\nmore\nd\n')).toBe('new\r\nb\nc\rmore\r\nd\r\n');
  });

  it('says which character does not fit, and where', () => {
    const formatOf = (text) => decodeFile(Buffer.from(text, 'latin1')).format;
    expect(findMisfit('à\n€', formatOf('é'))).toEqual({ character: '€', line: 2 });
    expect(findMisfit('€\n\n😊', formatOf('\x93'))).toEqual({ character: '😊', line: 3 });
    expect(findMisfit('😊', formatOf('plain'))).toBeUndefined();
  });

  it('gets a mark if its UTF-16 could not be known without one', () => {
    const { format } = decodeFile(Buffer.from('abc', 'utf16le'));
    expect(decodeTextFile(encodeFile('日本語', format))).toBe('日本語');
  });
});

describe('typed text', () => {
  it('has numbers in three spellings, and no others', () => {
    expect(['1a0', '0x1A0', '16#1a0', ' 0X1a0 '].map(parseHex)).toEqual([416, 416, 416, 416]);
    expect(['', '0x', '1g', '-1', '100000000'].map(parseHex)).toEqual(Array(5).fill(undefined));
    expect(['416', '0x1A0', '16#1a0', '1a0', ''].map(parseDecimal)).toEqual([416, 416, 416, undefined, undefined]);
  });

  it.each([
    ['é ‘a’', "a curly single quote; type ' instead"],
    ['de\ufb01ne', 'a ligature; type fi instead'],
    ['a\u200b', 'a zero-width space, which is invisible; delete it'],
    ['café', undefined],
  ])('names what %s has', (text, name) => expect(describePastedCharacter(text)).toBe(name));
});

describe('output for a terminal', () => {
  it('keeps colours and cursor movement', () => {
    const text = '\x1b[1;31mred\x1b[0m\r\x1b[K\x1b[2J\x1b[10;5H\x1b[?25l\b\t\f\x07\n';
    expect(forTerminal(text)).toBe(text);
  });

  it.each([
    ['\x1b]52;c;aGk=\x07', '^[]52;c;aGk=\x07'],
    ['\x1b]8;;target\x1b\\', '^[]8;;target^[\\'],
    ['\x9d52;c;aGk=\x9c', '<9D>52;c;aGk=<9C>'],
    ['\x1bPtmux;\x1b\x1b]52', '^[Ptmux;^[^[]52'],
    ['\x1b\0]52', '^[\0]52'],
    ['\x1b[21t\x1b[6n\x05', '^[[21t^[[6n^E'],
  ])('shows %j as text', (text, shown) => expect(forTerminal(text)).toBe(shown));

  it('is the same wherever the bytes are cut', () => {
    const pieces = fc.constantFrom('\x1b', '[', ']', '?', '25', ';', 'm', 'l', '(', 'B', '\x9d', 'é', '\n');
    const isSame = (parts) => {
      const decoder = new TerminalDecoder();
      const shown = [...Buffer.from(parts.join(''))].map((byte) => decoder.decode(Uint8Array.of(byte)));
      expect(shown.join('') + decoder.flush()).toBe(forTerminal(parts.join('')));
    };
    fc.assert(fc.property(fc.array(pieces, { size: 'medium' }), isSame), SEEDED);
  });
});
