// pgm_$: a program's arguments, its severity, and running other programs.
import { encodeGuestText } from '../../../support/text.ts';
import { FaultError } from '../../process/fault.ts';
import { processChannel, startProcess } from '../../process/processes.ts';
import { waitFor } from '../../process/task.ts';
import { NamingStatus, ProcessesStatus, ProgramManagerStatus, StorageStatus } from '../../status/codes.ts';
import { Severity } from '../../status/severity.ts';
import { StatusError } from '../../status/status.ts';
import { STDERR, STDIN, STDOUT } from '../../streams/streams.ts';
import { pathname, streamId } from '../base.ts';
import { defineCall, input, output, reference, statusOutput, univ } from '../define-call.ts';
import { type Family, statusConstants } from '../family.ts';
import type { CallContext } from '../routine.ts';
import {
  alias,
  arrayOf,
  char,
  enumeration,
  field,
  integer,
  integer32,
  pointerTo,
  record,
  setOf,
  string,
} from '../types.ts';
import { children, invokeTask, requestFor } from './invoke.ts';

const ARGUMENT_LENGTH = 128;
const MOST_STREAMS = 32;
const WAIT = 1;
const BACKGROUND = 2;

const characters = arrayOf('pgm_$name', char, 1, ARGUMENT_LENGTH);
const argument = record('pgm_$arg', [field('len', integer), field('chars', characters)]);
const argumentPointer = pointerTo('pgm_$arg_ptr', argument);
const argumentVector = arrayOf('pgm_$argv', argumentPointer, 0, 127);
const vectorPointer = pointerTo('pgm_$argv_ptr', argumentVector);
const streamVector = arrayOf('pgm_$connv', streamId, 0, 127);
const option = enumeration('pgm_$opts', ['pgm_$wait', 'pgm_$back_ground']);
const mode = setOf('pgm_$mode', option);
const processHandle = alias('pgm_$proc', integer32);

const SEVERITIES = {
  ok: Severity.ok,
  true: Severity.ok,
  false: Severity.false,
  warning: Severity.warning,
  error: Severity.error,
  output_invalid: Severity.outputInvalid,
  internal_fatal: Severity.internalFatal,
  program_faulted: Severity.programFaulted,
  max_severity: Severity.maximum,
};

function buildArgumentVector({ program, heap, memory }: CallContext<unknown>): number {
  const allocate = (size: number) => {
    const address = heap.allocate(size);
    if (address === 0) throw new StatusError(StorageStatus.exhausted);
    return address;
  };
  const vector = allocate(4 * program.arguments.length);
  for (const [index, text] of program.arguments.entries()) {
    const bytes = encodeGuestText(text);
    const address = allocate(Math.max(argument.size, 2 + bytes.length));
    memory.write(address, 2, bytes.length);
    memory.writeBytes(address + 2, new Uint8Array(ARGUMENT_LENGTH).fill(0x20));
    memory.writeBytes(address + 2, bytes);
    memory.write(vector + 4 * index, 4, address);
  }
  return vector;
}

const invoke = defineCall({
  name: 'pgm_$invoke',
  summary: 'Runs a program, a command or a script.',
  description:
    'With pgm_$wait it runs in this process, where it finds acquired devices and their drivers, and the status is ' +
    'its severity or fault. Otherwise it runs in a new process, which pgm_$proc_wait waits for unless the mode is ' +
    'pgm_$back_ground. Standard streams that the stream vector leaves out are inherited.',
  statuses: [ProgramManagerStatus.tooManyStreams, NamingStatus.notFound, ProcessesStatus.tableFull],
  parameters: [
    univ(reference('path_name', pathname)),
    input('path_length', integer),
    input('argument_count', integer),
    univ(reference('argument_vector', argumentVector)),
    input('stream_count', integer),
    univ(reference('stream_vector', streamVector)),
    input('invoke_mode', mode),
    univ(output('process_handle', processHandle)),
    statusOutput,
  ],
  run(given, call) {
    const { kernel, memory, process } = call;
    if (call.outcome) {
      call.status = invokeTask.resultIn(call);
      return undefined;
    }
    if (given.stream_count > MOST_STREAMS) throw new StatusError(ProgramManagerStatus.tooManyStreams);
    const programArguments = Array.from({ length: given.argument_count }, (_, index) => {
      const address = memory.read(given.argument_vector + 4 * index, 4);
      return memory.readText(address + 2, memory.readSigned(address, 2));
    });
    const streams: (number | null)[] = [STDIN, STDOUT, STDERR];
    for (let index = 0; index < given.stream_count; index++) {
      const id = memory.readSigned(given.stream_vector + 2 * index, 2);
      streams[index] = call.streams.isOpen(id) ? id : null;
    }
    const request = requestFor(call, memory.readText(given.path_name, given.path_length).trimEnd(), programArguments);
    if (given.invoke_mode & WAIT) return invokeTask.call({ request, streams });

    const detached = (given.invoke_mode & BACKGROUND) !== 0;
    const frame = invokeTask.frame({ request, streams: [] });
    const child = startProcess(kernel, {
      frame,
      parent: process,
      streams,
      foreground: process.foreground && !detached,
    });
    if (!detached) children.of(process)[child.id] = null;
    given.process_handle.set(child.id);
    return undefined;
  },
});

export const pgmFamily: Family = {
  name: 'pgm',
  summary: "A program's arguments and severity, and running other programs.",
  constants: [
    ...Object.entries(SEVERITIES).map(([name, value]) => ({ name: `pgm_$${name}`, value })),
    ...statusConstants(ProgramManagerStatus),
  ],
  types: [
    characters,
    argument,
    argumentPointer,
    argumentVector,
    vectorPointer,
    streamVector,
    option,
    mode,
    processHandle,
  ],
  calls: [
    defineCall({
      name: 'pgm_$exit',
      summary: 'Ends the program, through its clean-up handlers.',
      options: ['noreturn'],
      parameters: [],
      run(_, { program }) {
        throw new FaultError({ kind: 'exit', status: program.severity });
      },
    }),
    defineCall({
      name: 'pgm_$set_severity',
      summary: 'Sets the severity with which the program will end.',
      parameters: [input('severity_level', integer)],
      run({ severity_level }, { program }) {
        program.severity = severity_level < 0 ? Severity.maximum : Math.min(severity_level, Severity.maximum);
      },
    }),
    defineCall({
      name: 'pgm_$get_arg',
      summary: "Gives one argument and returns its length; 0 is the program's name.",
      statuses: [ProgramManagerStatus.noArgument, ProgramManagerStatus.argumentTooBig],
      parameters: [
        input('arg_number', integer),
        univ(reference('argument', string, 'out')),
        statusOutput,
        input('maxlen', integer),
      ],
      result: integer,
      run({ arg_number, argument, maxlen }, call) {
        const text: string | undefined = call.program.arguments[arg_number];
        if (text === undefined) throw new StatusError(ProgramManagerStatus.noArgument);
        const whole = encodeGuestText(text);
        const bytes = whole.subarray(0, Math.max(0, maxlen));
        call.memory.writeBytes(argument, bytes);
        if (bytes.length < whole.length) call.status = ProgramManagerStatus.argumentTooBig;
        return bytes.length;
      },
    }),
    defineCall({
      name: 'pgm_$get_args',
      summary: "Gives the count of the arguments, the program's name included, and a vector of them.",
      parameters: [output('argc', integer), output('argv', vectorPointer)],
      run({ argc, argv }, call) {
        argc.set(call.program.arguments.length);
        argv.set(buildArgumentVector(call));
      },
    }),
    defineCall({
      name: 'pgm_$del_arg',
      summary: 'Removes an argument; the later ones move down.',
      parameters: [input('arg_number', integer)],
      run({ arg_number }, { program }) {
        if (arg_number >= 0) program.arguments.splice(arg_number, 1);
      },
    }),
    invoke,
    defineCall({
      name: 'pgm_$proc_wait',
      summary: 'Waits for a process that pgm_$invoke started; the status is its severity or fault.',
      statuses: [ProcessesStatus.notFound],
      parameters: [univ(input('process_handle', processHandle)), statusOutput],
      run({ process_handle }, call) {
        const results = children.of(call.process);
        const result = results[process_handle];
        if (result === undefined) throw new StatusError(ProcessesStatus.notFound);
        if (result === null) return waitFor({ channels: [processChannel(process_handle)] });
        delete results[process_handle];
        call.status = result;
        return undefined;
      },
    }),
  ],
};
