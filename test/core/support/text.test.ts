import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeBytes, decodeTextFile, encodeText, isTextFile } from '../../../main/core/support/text.ts';
import { parseHex } from '../../../main/core/support/typed-text.ts';

const TEXT = 'café := 1;\nend\n';

describe('text', () => {
  it("encodes and decodes UTF-8 as Node's own codec does", () => {
    const agrees = (text) => {
      expect(Buffer.from(encodeText(text))).toEqual(Buffer.from(text));
      expect(decodeBytes(Buffer.from(text))).toBe(text);
    };
    fc.assert(fc.property(fc.string({ unit: 'binary' }), agrees), { seed: 1 });
  });

  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
    ['Latin-1', Buffer.from(TEXT, 'latin1')],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['big-endian UTF-16 with none', Buffer.from(TEXT, 'utf16le').swap16()],
    ['CRLF and a DOS end mark', Buffer.from(`${TEXT.replaceAll('\n', '\r\n')}\x1a`)],
    ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ])('reads a file saved as %s', (_, bytes) => {
    expect([isTextFile(bytes), decodeTextFile(bytes)]).toEqual([true, TEXT]);
  });

  it('takes hexadecimal in three spellings, and nothing else', () => {
    expect(['1a0', '0x1A0', '16#1a0'].map(parseHex)).toEqual([416, 416, 416]);
    expect(['', '0x', '1g', '-1', '100000000'].map(parseHex)).toEqual(Array(5).fill(undefined));
  });
});
