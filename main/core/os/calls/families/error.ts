// error_$: statuses in words.
import { decodeBytes, encodeGuestText, encodeLatin1 } from '../../../support/text.ts';
import { defineData } from '../../process/process.ts';
import { showFailure } from '../../status/last-message.ts';
import { STATUS_OK, statusNames } from '../../status/status.ts';
import { STDERR } from '../../streams/streams.ts';
import { oldStreamId, pathname, statusType } from '../base.ts';
import { defineCall, input, output, reference, univ } from '../define-call.ts';
import type { Family } from '../family.ts';
import type { CallContext } from '../routine.ts';
import { alias, arrayOf, boolean, char, integer, integer32 } from '../types.ts';
import { encodeFormat } from '../vfmt/encode.ts';
import { formatArguments, formatParameters, MOST_ARGUMENTS } from './vfmt.ts';

const STRING_LENGTH = 80;

const stringType = arrayOf('error_$string_t', char, 1, STRING_LENGTH);
const argumentType = alias('error_$integer32', integer32);
const status = input('status', statusType);
const control = univ(reference('control_string', stringType));

interface MessageForm {
  stream: number;
  prefix: string;
  command: string;
}

const standardForm = defineData<Partial<MessageForm>>('error-format', () => ({}));

/** `?(command) text - status`, leaving out whichever parts are empty. */
function printFormatted(call: CallContext<unknown>, form: MessageForm, code: number, controlAddress: number): void {
  const formatted = encodeFormat(call.memory, controlAddress, formatArguments(call, MOST_ARGUMENTS));
  const text = decodeBytes(encodeLatin1(formatted)).trimEnd();
  const message = [text, code === STATUS_OK ? '' : showFailure(call, { status: code })].filter(Boolean).join(' - ');
  const origin = form.prefix.trim() + (form.command && `(${form.command})`);
  call.streams.write(form.stream, `${[origin, message].filter(Boolean).join(' ')}\n`);
}

const getText = defineCall({
  name: 'error_$get_text',
  summary: "Gives a status's subsystem, module and text; a length of 0 means unknown.",
  parameters: [
    status,
    reference('sub_n', stringType, 'out'),
    output('sub_nl', integer),
    reference('mod_n', stringType, 'out'),
    output('mod_nl', integer),
    reference('err_t', stringType, 'out'),
    output('err_l', integer),
  ],
  run({ status, sub_n, sub_nl, mod_n, mod_nl, err_t, err_l }, { memory, kernel }) {
    const { subsystem, module, text } = statusNames(status, kernel.messages);
    const parts = [
      [subsystem, sub_n, sub_nl],
      [module, mod_n, mod_nl],
      [text, err_t, err_l],
    ] as const;
    for (const [part = '', address, length] of parts) {
      memory.writeBytes(address, encodeGuestText(part.padEnd(STRING_LENGTH)).subarray(0, STRING_LENGTH));
      length.set(Math.min(part.length, STRING_LENGTH));
    }
  },
});

const fieldCall = (name: string, summary: string, extract: (code: number) => number) =>
  defineCall({ name, summary, parameters: [status], result: integer, run: ({ status }) => extract(status) });

export const errorFamily: Family = {
  name: 'error',
  summary: 'Statuses in words.',
  types: [stringType, argumentType],
  calls: [
    defineCall({
      name: 'error_$print',
      summary: 'Writes the text of a status to error output.',
      parameters: [status],
      run: ({ status }, call) => call.streams.write(STDERR, `${showFailure(call, { status })}\n`),
    }),
    defineCall({
      name: 'error_$print_name',
      summary: 'Writes a name and the text of a status to error output.',
      parameters: [status, univ(reference('name', pathname)), input('namelen', integer)],
      run({ status, name, namelen }, call) {
        const subject = call.memory.readText(name, namelen).trimEnd();
        call.streams.write(STDERR, `${showFailure(call, { status, subject })}\n`);
      },
    }),
    getText,
    defineCall({
      name: 'error_$init_std_format',
      summary: 'Sets the stream, prefix and command name that error_$std_format uses.',
      parameters: [
        input('stream_id', oldStreamId),
        input('prefix_char', char),
        univ(reference('command_name', stringType)),
        input('command_length', integer),
      ],
      run({ stream_id, prefix_char, command_name, command_length }, { program, memory }) {
        const command = memory.readText(command_name, command_length).trimEnd();
        Object.assign(standardForm.of(program), {
          stream: stream_id,
          prefix: String.fromCharCode(prefix_char),
          command,
        });
      },
    }),
    defineCall({
      name: 'error_$std_format',
      summary: 'Writes "?(command) text - status", the text coming from a vfmt control string.',
      options: ['variable'],
      parameters: [status, control, ...formatParameters(MOST_ARGUMENTS, argumentType)],
      run({ status, control_string }, call) {
        const form = { stream: STDERR, prefix: '?', command: '', ...standardForm.peek(call.program) };
        printFormatted(call, form, status, control_string);
      },
    }),
    defineCall({
      name: 'error_$print_format',
      summary: 'Does error_$init_std_format and error_$std_format at once, for one message.',
      options: ['variable'],
      parameters: [
        univ(status),
        input('stream_id', oldStreamId),
        input('prefix_char', char),
        univ(reference('command_name', stringType)),
        input('name_length', integer),
        control,
        ...formatParameters(MOST_ARGUMENTS, argumentType),
      ],
      run({ status, stream_id, prefix_char, command_name, name_length, control_string }, call) {
        const command = call.memory.readText(command_name, name_length).trimEnd();
        printFormatted(
          call,
          { stream: stream_id, prefix: String.fromCharCode(prefix_char), command },
          status,
          control_string,
        );
      },
    }),
    defineCall({
      name: 'error_$fail',
      summary: "Returns a status's fail bit.",
      parameters: [status],
      result: boolean,
      run: ({ status }) => status >>> 31 === 1,
    }),
    fieldCall('error_$subsys', "Returns a status's subsystem number.", (code) => (code >>> 24) & 0x7f),
    fieldCall('error_$module', "Returns a status's module number.", (code) => (code >>> 16) & 0xff),
    fieldCall('error_$code', "Returns a status's code within its module.", (code) => (code << 16) >> 16),
  ],
};
