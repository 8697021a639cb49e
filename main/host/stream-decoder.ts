import { concatBytes, NO_BYTES } from '../core/support/bytes.ts';
import { decodeBytes, decodeLatin1 } from '../core/support/text.ts';

const UNFINISHED_SEQUENCE = /(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;

/** `decodeBytes` for output that comes in pieces, which may part the bytes of one character. */
export class StreamDecoder {
  private held: Uint8Array = NO_BYTES;

  decode(piece: Uint8Array): string {
    const bytes = this.held.length > 0 ? concatBytes([this.held, piece]) : piece;
    const end = bytes.length - (UNFINISHED_SEQUENCE.exec(decodeLatin1(bytes.subarray(-3)))?.[0].length ?? 0);
    this.held = bytes.slice(end);
    return decodeBytes(bytes.subarray(0, end));
  }

  /** No more is coming for now, so what looked like the start of a sequence was Latin-1. */
  flush(): string {
    const text = decodeBytes(this.held);
    this.held = NO_BYTES;
    return text;
  }
}
