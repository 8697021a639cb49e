// Text means the same at both ends, so the window takes the core's own decoder and parsers, which hold no state.
import * as z from 'zod/mini';

export {
  decodeTextFile,
  encodeLatin1,
  encodeText,
  findUnfit,
  isTextFile,
  plainPaste,
} from '../../main/core/support/text.ts';
export {
  asUtf8,
  decodeFile,
  describeFormat,
  ENCODING_NAMES,
  encodeFile,
  findMisfit,
  type TextFormat,
} from '../../main/core/support/text-format.ts';
export { StreamDecoder } from '../../main/core/support/text-stream.ts';
export { describePastedCharacter, parseDecimal, parseHex } from '../../main/core/support/typed-text.ts';

/** Images hold these, with their unsaved pads. */
export const textFormat = z.object({
  encoding: z.enum(['utf-8', 'latin-1', 'windows-1252', 'utf-16le', 'utf-16be']),
  byteOrderMark: z.boolean(),
  lineEnd: z.enum(['\n', '\r\n', '\r']),
  mixesLineEnds: z.optional(z.boolean()),
  tail: z.optional(z.string()),
});
