// vfmt_$: formatted text. Each call comes in forms for 2, 5 and 10 arguments, and one that takes up to 10.
import { decodeLatin1, encodeLatin1 } from '../../../support/text.ts';
import { Suspend } from '../../process/task.ts';
import { FormatStatus, StreamStatus } from '../../status/codes.ts';
import { attempt, StatusError } from '../../status/status.ts';
import { STDIN, STDOUT } from '../../streams/streams.ts';
import { oldStreamId } from '../base.ts';
import { defineCall, input, type Output, output, reference, statusOutput, univ } from '../define-call.ts';
import { type Family, statusConstants } from '../family.ts';
import type { CallContext } from '../routine.ts';
import { alias, arrayOf, char, integer, integer32 } from '../types.ts';
import { LONGEST_CONTROL_STRING } from '../vfmt/control-string.ts';
import { Decoder } from '../vfmt/decode.ts';
import { encodeFormat, type NextArgument } from '../vfmt/encode.ts';

export const MOST_ARGUMENTS = 10;
const LONGEST_LINE = 1024;

const stringType = arrayOf('vfmt_$string_t', char, 1, LONGEST_CONTROL_STRING);
const argumentType = alias('vfmt_$generic_signed_arg', integer32);
const control = univ(reference('control_string', stringType));
const stream = input('stream_id', oldStreamId);

const DIRECTIVES = `The control string must end with %. (a new line) or %$ (none).
%d %h %o  decimal, hexadecimal, octal: 32 bits unsigned, unless modified by
          w 16 bits, s signed, p signed with +, z zero fill, j left-justify,
          or a width, as in %4zwh
%a        characters, then their length; %m8a takes no length argument;
          z keeps trailing blanks, u and l change the case
%f %e     a real, as in %8.3f; l for a double
%3x %20t  three blanks; move to column 20
%/ %%     a new line; a percent sign
%3( %)    repeat three times`;

/** The parameters a1, a2... which `formatArguments` reads only when a directive asks for one. */
export const formatParameters = (count: number, type = argumentType, mode: 'in' | 'out' = 'in') =>
  Array.from({ length: count }, (_, index) => ({
    ...univ(reference(`a${index + 1}` as 'a1', type, mode)),
    unread: true,
  }));

export function formatArguments(call: CallContext<unknown>, count: number): NextArgument {
  let taken = 0;
  return () => (taken++ < count ? call.takeAddress() : undefined);
}

function decode(call: CallContext<unknown>, text: string, controlAddress: number, count: Output<number>, most: number) {
  const decoder = new Decoder(call.memory, text, formatArguments(call, most));
  call.status = attempt(() => decoder.run(controlAddress)).failure?.status;
  count.set(decoder.count);
  return Math.min(decoder.position, text.length);
}

function callsFor(suffix: string, count: number) {
  const inputs = formatParameters(count);
  const outputs = formatParameters(count, argumentType, 'out');
  const shared = { description: DIRECTIVES, options: suffix ? undefined : ['variable' as const] };
  const format = (call: CallContext<unknown>, controlAddress: number) =>
    encodeLatin1(encodeFormat(call.memory, controlAddress, formatArguments(call, count)));
  const readLine = (call: CallContext<unknown>, id: number, controlAddress: number, fields: Output<number>) => {
    fields.set(0);
    const line = call.streams.readProgramLine(id, LONGEST_LINE);
    if (line instanceof Suspend) return line;
    if (line === null) throw new StatusError(StreamStatus.endOfFile);
    decode(call, decodeLatin1(line).replace(/\r?\n$/, ''), controlAddress, fields, count);
    return undefined;
  };
  return [
    defineCall({
      ...shared,
      name: `vfmt_$write${suffix}`,
      summary: `Formats ${suffix || 'up to 10'} arguments to standard output.`,
      parameters: [control, ...inputs],
      run: ({ control_string }, call) => call.streams.write(STDOUT, format(call, control_string)),
    }),
    defineCall({
      ...shared,
      name: `vfmt_$ws${suffix}`,
      summary: `Formats ${suffix || 'up to 10'} arguments to a stream.`,
      parameters: [stream, control, ...inputs],
      run: ({ stream_id, control_string }, call) => call.streams.write(stream_id, format(call, control_string)),
    }),
    defineCall({
      ...shared,
      name: `vfmt_$encode${suffix}`,
      summary: `Formats ${suffix || 'up to 10'} arguments into a string, dropping what does not fit.`,
      parameters: [
        control,
        univ(reference('text', stringType, 'out')),
        input('text_capacity', integer),
        output('text_length', integer),
        ...inputs,
      ],
      run({ control_string, text, text_capacity, text_length }, call) {
        const bytes = format(call, control_string).subarray(0, Math.max(0, text_capacity));
        call.memory.writeBytes(text, bytes);
        text_length.set(bytes.length);
      },
    }),
    defineCall({
      ...shared,
      name: `vfmt_$decode${suffix}`,
      summary: 'Parses a string into variables, counts them, and returns how many characters it read.',
      parameters: [
        control,
        univ(reference('text', stringType)),
        input('text_length', integer),
        output('count', integer),
        statusOutput,
        ...outputs,
      ],
      result: integer,
      run: ({ control_string, text, text_length, count: fields }, call) =>
        decode(call, decodeLatin1(call.memory.readBytes(text, text_length)), control_string, fields, count),
    }),
    defineCall({
      ...shared,
      name: `vfmt_$read${suffix}`,
      summary: 'Parses a line of standard input into variables, and counts them.',
      parameters: [control, output('count', integer), statusOutput, ...outputs],
      run: ({ control_string, count: fields }, call) => readLine(call, STDIN, control_string, fields),
    }),
    defineCall({
      ...shared,
      name: `vfmt_$rs${suffix}`,
      summary: 'Parses a line of a stream into variables, and counts them.',
      parameters: [stream, control, output('count', integer), statusOutput, ...outputs],
      run: ({ stream_id, control_string, count: fields }, call) => readLine(call, stream_id, control_string, fields),
    }),
  ];
}

export const vfmtFamily: Family = {
  name: 'vfmt',
  summary: 'Formatted output and input.',
  constants: statusConstants(FormatStatus),
  types: [stringType, argumentType],
  calls: [...[2, 5, 10].flatMap((count) => callsFor(String(count), count)), ...callsFor('', MOST_ARGUMENTS)],
};
