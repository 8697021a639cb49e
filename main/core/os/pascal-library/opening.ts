// open, reset, rewrite and close.
import type { CallContext } from '../calls/routine.ts';
import { Suspend } from '../process/task.ts';
import { StreamStatus } from '../status/codes.ts';
import { attempt, STATUS_OK, StatusError } from '../status/status.ts';
import { STDIN, STDOUT } from '../streams/streams.ts';
import { closeStream, type FileVariable, fileRoutine, type PascalFile, standardFile } from './file-table.ts';
import { PascalStatus } from './statuses.ts';

const STANDARD_NAMES = new Map([
  ['-STDIN', STDIN],
  ['-STDOUT', STDOUT],
]);

/** Gives the status of `action`, or lets its failure fault the program. */
export function withStatus(faults: boolean, action: () => Suspend | undefined): number | Suspend {
  if (faults) return action() ?? STATUS_OK;
  const outcome = attempt(action);
  return outcome.failure ? outcome.failure.status : (outcome.value ?? STATUS_OK);
}

function takeText(call: CallContext): string {
  const [address, length] = [call.takeAddress(), call.takeLong()];
  return call.memory.readText(address, length).split('\0', 1)[0].trim();
}

/** `^1` stands for an argument of the program, and `*prompt` for a line that the user types. */
function resolveName(call: CallContext, name: string): string | Suspend {
  if (/^\^[1-9]$/.test(name)) {
    const argument = call.program.arguments[Number(name[1])];
    if (argument !== undefined) return argument;
    throw new StatusError(PascalStatus.invalidOpenParameter, { detail: `the program has no argument ${name[1]}` });
  }
  if (!name.startsWith('*')) return name;
  if (!call.memo.hasPrompted) call.streams.write(STDOUT, name.slice(1).split(' ', 1)[0]);
  call.memo.hasPrompted = true;
  const line = call.streams.readLine(STDIN);
  if (line === null) throw new StatusError(PascalStatus.pastEnd);
  return line instanceof Suspend ? line : line.trim();
}

function open(variable: FileVariable, name: string, history: string, longestLine: number): undefined {
  const { files } = variable.call;
  const refuse = (detail: string) => new StatusError(PascalStatus.invalidOpenParameter, { detail });
  if (!['NEW', 'OLD', 'UNKNOWN'].includes(history)) throw refuse(`the history '${history}' is not NEW, OLD or UNKNOWN`);
  if (name === '' || longestLine <= 0)
    throw refuse(name === '' ? 'the name is blank' : 'the buffer size is not above 0');
  const stream = STANDARD_NAMES.get(name.toUpperCase());
  if (stream !== undefined) {
    variable.attach(standardFile(stream));
    return;
  }
  variable.close();
  const { path, info } = files.resolve(name, { exact: history === 'NEW' });
  if (info && history === 'NEW') throw new StatusError(StreamStatus.alreadyExists, { subject: name });
  if (!info && history === 'OLD') throw new StatusError(StreamStatus.nameNotFound, { subject: name });
  if (info?.kind === 'directory') throw new StatusError(StreamStatus.wrongType, { subject: name });
  if (!info) files.write(name, '');
  variable.attach({ origin: 'named', path, longestLine, elementSize: 0, column: 0 });
}

function openStream(call: CallContext, file: PascalFile, mode: 'reading' | 'writing'): number {
  const { streams } = call;
  const writes = mode === 'writing';
  const outcome = attempt(() => {
    if (file.path === undefined) return streams.openBuffer();
    return streams.open(file.path, { read: !writes, write: writes, create: writes, truncate: writes });
  });
  if (!outcome.failure) return outcome.value;
  const { status } = outcome.failure;
  throw new StatusError(status === StreamStatus.noMoreStreams ? PascalStatus.tooManyFiles : status, outcome.failure);
}

function restart(variable: FileVariable, call: CallContext, mode: 'reading' | 'writing'): undefined {
  const elementSize = call.takeLong();
  const file = variable.file ?? variable.attach({ origin: 'temporary', elementSize, column: 0 });
  file.elementSize = elementSize;
  if (file.origin === 'standard') {
    if (file.mode === mode) return;
    const detail = mode === 'reading' ? 'standard output cannot be read' : 'standard input cannot be written';
    throw new StatusError(PascalStatus.inconsistentUsage, { detail });
  }
  if (file.origin === 'temporary' && file.stream !== undefined && mode === 'reading') {
    call.streams.seek(file.stream, 0);
  } else {
    closeStream(call, file);
    file.stream = openStream(call, file, mode);
  }
  Object.assign(file, { mode, line: undefined, column: 0, isBuffered: false, atEnd: false });
}

export const OPENING_ROUTINES = [
  fileRoutine('open', (variable, call) => {
    const [written, history] = [takeText(call), takeText(call).toUpperCase()];
    const [longestLine, faults] = [call.takeLong(), call.takeLong() !== 0];
    return withStatus(faults, () => {
      const name = resolveName(call, written);
      return name instanceof Suspend ? name : open(variable, name, history, longestLine);
    });
  }),
  fileRoutine('reset', (variable, call) => restart(variable, call, 'reading')),
  fileRoutine('rewrite', (variable, call) => restart(variable, call, 'writing')),
  fileRoutine('close', (variable) => void variable.close()),
];
