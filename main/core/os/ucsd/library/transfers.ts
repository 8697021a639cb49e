// read, write, get, put and eof. Text is parsed and laid out by Domain Pascal's routines, wherever the two agree.
import { encodeLatin1 } from '../../../support/text.ts';
import type { CallContext, SystemRoutine } from '../../calls/routine.ts';
import { fillBuffer } from '../../pascal-library/elements.ts';
import { type FileOperation, FileVariable, type PascalFile } from '../../pascal-library/file-table.ts';
import { PascalStatus } from '../../pascal-library/statuses.ts';
import { fetchLine, TEXT_INPUT_ROUTINES, takeCharacter, wordRoutine } from '../../pascal-library/text-input.ts';
import { fixedForm, TEXT_OUTPUT_ROUTINES, takeWidth } from '../../pascal-library/text-output.ts';
import { Suspend } from '../../process/task.ts';
import { attempt, StatusError } from '../../status/status.ts';
import { STDOUT } from '../../streams/streams.ts';
import { storeString, takeCharacters, takeString } from '../routine.ts';
import { IoFailure, IoResult, ioEntry } from './io-results.ts';
import { writeLongInteger } from './numbers.ts';
import { nextElement, notePosition, turn } from './records.ts';

const MOST_READS_PAST_END = 16;
const LONG_INTEGER = /[-+]?\d{1,36}(?!\d)/y;

function domainOperation(name: string): FileOperation {
  const routine = [...TEXT_INPUT_ROUTINES, ...TEXT_OUTPUT_ROUTINES].find((each) => each.name === `pas_$${name}`);
  if (!routine) throw new Error(`Domain Pascal has no ${name}.`);
  return routine.run;
}

const writing = (name: string, run: FileOperation = domainOperation(name)) =>
  ioEntry(name, (call) => {
    const variable = new FileVariable(call);
    turn(variable, 'writing');
    return run(variable, call);
  });

const writingText = (name: string, format: (call: CallContext) => string) =>
  writing(
    name,
    (variable, call) => void call.streams.write(variable.ready('writing').stream, encodeLatin1(format(call))),
  );

/**
 * A UCSD program may read past the end, and only then test `eof`; it gets what `atEnd` gives. To keep on doing so is a
 * failure, or a program whose input has run out would never stop.
 */
const reading = (name: string, run: FileOperation = domainOperation(name), atEnd?: FileOperation) =>
  ioEntry(name, (call) => {
    const variable = new FileVariable(call);
    const file = turn(variable, 'reading');
    const outcome = attempt(() => run(variable, call));
    if (!outcome.failure) return outcome.value;
    const { status } = outcome.failure;
    // Otherwise a program that tries again would meet the same character for ever.
    if (status === PascalStatus.invalidReadData) takeCharacter(variable);
    if (status !== PascalStatus.pastEnd) throw new StatusError(status, outcome.failure);
    const result = atEnd?.(variable, call) ?? 0;
    file.readsPastEnd = (file.readsPastEnd ?? 0) + 1;
    if (file.readsPastEnd > MOST_READS_PAST_END) throw new IoFailure(IoResult.badRequest, 'the end of the file');
    return result;
  });

function readShortString(variable: FileVariable, call: CallContext): Suspend | undefined {
  const file = fetchLine(variable);
  if (file instanceof Suspend) return file;
  if (file === null) throw new StatusError(PascalStatus.pastEnd);
  const target = takeString(call);
  const rest = file.line.slice(file.column, -1);
  file.column += rest.length;
  return storeString(call, target, rest.slice(0, target.capacity));
}

/** `eof` and `eoln` never fail: both are true of a file that is not open. */
const endTest = (name: string, isTrue: (file: PascalFile & { line: string }) => boolean) =>
  ioEntry(name, (call) => {
    const variable = new FileVariable(call);
    const { file } = variable;
    if (!file || (file.origin !== 'standard' && file.elementSize === 0 && file.mode === 'writing')) return 1;
    if (file.elementSize < 0) notePosition(call, turn(variable, 'reading'));
    if (file.elementSize !== 0) return Number(Boolean(file.atEnd));
    turn(variable, 'reading');
    const text = fetchLine(variable);
    return text instanceof Suspend ? text : Number(text === null || isTrue(text));
  });

/** Gives the buffer variable's address even after a failure, as compiled code goes on to use it. */
const buffering = (name: string, fill: (variable: FileVariable, file: PascalFile | undefined) => Suspend | undefined) =>
  ioEntry(name, (call) => {
    const variable = new FileVariable(call);
    call.setResult(variable.buffer);
    call.memo.hasResult = true;
    return fill(variable, variable.file);
  });

export const TRANSFER_ENTRIES: SystemRoutine[] = [
  ...['write_integer', 'write_unsigned', 'write_char', 'write_name', 'write_real', 'writeln', 'page'].map((name) =>
    writing(name),
  ),
  writingText('write_string', (call) => {
    const [text, width] = [takeCharacters(call), takeWidth(call)];
    return width > 0 ? text.slice(0, width).padStart(width) : text;
  }),
  writingText('write_fixed', (call) => {
    const [value, width, decimals] = [call.takeDouble(), takeWidth(call), takeWidth(call)];
    return decimals === 0
      ? fixedForm(value, 0, 0).replace(/\.$/, '').padStart(width)
      : fixedForm(value, width, decimals);
  }),
  ioEntry('gotoxy', (call) => {
    const [column, row] = [call.takeLong(), call.takeLong()].map((place) => Math.max(0, place) + 1);
    return void call.streams.write(STDOUT, `\x1b[${row};${column}H`);
  }),
  ...['read_integer', 'read_name', 'read_string', 'read_varying', 'readln'].map((name) => reading(name)),
  reading('read_real', undefined, (_variable, call) => void call.memory.writeReal(call.takeAddress(), 8, 0)),
  reading('read_char', undefined, () => ' '.charCodeAt(0)),
  reading('read_short_string', readShortString, (_variable, call) => storeString(call, takeString(call), '')),
  reading(
    'read_long',
    wordRoutine('read_long', LONG_INTEGER, 'an integer', (word, call) => {
      writeLongInteger(call, call.takeAddress(), BigInt(word));
      return 0;
    }).run,
  ),
  endTest('eof', () => false),
  endTest('eoln', ({ line, column }) => column >= line.length - 1),
  buffering('buffer', (variable, file) => {
    const filled = file?.elementSize === 0 && file.mode === 'reading' && fillBuffer(variable);
    return filled instanceof Suspend ? filled : undefined;
  }),
  // For `read`, which after `seek` or `put` must fetch its record first.
  buffering('element', (variable, file) => {
    const waiting = file?.isBuffered ? undefined : nextElement(variable);
    if (!waiting && file?.atEnd) throw new IoFailure(IoResult.badRequest, 'the end of the file');
    return waiting;
  }),
  reading('get', (variable) => (variable.file?.elementSize ? nextElement(variable) : takeCharacter(variable))),
  writing('put', (variable, call) => {
    const file = variable.ready('writing');
    call.streams.write(file.stream, call.memory.readBytes(variable.buffer, Math.max(1, file.elementSize)));
    if (file.elementSize > 0) notePosition(call, file);
    return undefined;
  }),
];
