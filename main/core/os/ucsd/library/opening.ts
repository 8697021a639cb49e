// reset, rewrite and close. A file that `rewrite` makes has no name until it is closed with LOCK or CRUNCH.
import { A7 } from '../../../cpu/processor.ts';
import { decodeBytes, encodeLatin1 } from '../../../support/text.ts';
import type { CallContext } from '../../calls/routine.ts';
import { PLAIN_FILE } from '../../files/volume.ts';
import { closeStream, FileVariable, openFiles, type PascalFile } from '../../pascal-library/file-table.ts';
import type { ProcessContext } from '../../process/context.ts';
import { attempt } from '../../status/status.ts';
import { STDIN, STDOUT } from '../../streams/streams.ts';
import { DEFAULT_SIGNATURE, finderAttributes } from '../documents.ts';
import { takeCharacters } from '../routine.ts';
import { runOptions } from '../state.ts';
import { IoFailure, IoResult, ioEntry } from './io-results.ts';
import { nextElement } from './records.ts';

const CONSOLE = /^(console|systerm|printer|#[126]):$/i;
const CloseOption = { normal: 0, lock: 1, purge: 2, crunch: 3 };

/** A volume is a directory; the system's own, and the numbered ones, are the working directory. */
function pathnameOf({ files, program }: CallContext, title: string): string {
  const argument = /^\^[1-9]$/.test(title) ? program.arguments[Number(title[1])] : undefined;
  if (argument !== undefined) return argument;
  const [, volume = '', name] = /^(?:\*|([^:/]*):)?(.*?)(?:\[(?:\d*|\*)\])?$/s.exec(title) ?? [];
  if (!name) throw new IoFailure(IoResult.badName, title);
  if (/^(#\d+|\*|)$/.test(volume)) return name;
  if (files.info(volume)?.kind !== 'directory') throw new IoFailure(IoResult.noVolume, title);
  return `${volume}/${name}`;
}

/** Closes the files whose variables lay in frames that have gone. */
export function closeFilesWithin(context: ProcessContext, start: number, end: number): void {
  const table = openFiles.peek(context.program) ?? {};
  for (const [key, file] of Object.entries(table)) {
    if (Number(key) < start || Number(key) >= end) continue;
    if (file.origin !== 'standard') closeStream(context, file);
    delete table[Number(key)];
  }
}

function openExisting({ streams }: CallContext, path: string): number {
  const both = attempt(() => streams.open(path, { read: true, write: true }));
  return both.failure ? streams.open(path, { read: true }) : both.value;
}

function openNamed(variable: FileVariable, elementSize: number, title: string, isNew: boolean): void {
  const { call } = variable;
  const { files, streams, program, registers } = call;
  if (variable.file && variable.file.origin !== 'standard') throw new IoFailure(IoResult.alreadyOpen, title);
  if (CONSOLE.test(title)) {
    variable.joinStandard(isNew ? STDOUT : STDIN);
    return;
  }
  if (program.stack) closeFilesWithin(call, program.stack.start, registers.general[A7]);
  const { path, info } = files.resolve(pathnameOf(call, title));
  if (!info && !isNew) throw new IoFailure(IoResult.noFile, title);
  if (info && info.kind !== 'file') throw new IoFailure(IoResult.badName, title);
  const file: PascalFile = { origin: 'named', path, elementSize, column: 0 };
  // A device is written as it is.
  if (isNew && (!info || info.type === PLAIN_FILE)) {
    file.stream = streams.openBuffer();
    file.unborn = {
      type: elementSize === 0 ? 'TEXT' : 'DATA',
      signature: runOptions.peek(program)?.signature ?? DEFAULT_SIGNATURE,
    };
  } else {
    file.stream = isNew ? streams.open(path, { write: true }) : openExisting(call, path);
  }
  // Standard input and output become ordinary files.
  variable.leaveStandard();
  variable.attach(file);
}

/** With no name, `reset` goes back to the start, and `rewrite` empties the file or makes one that never gets a name. */
function reopen(variable: FileVariable, elementSize: number, isNew: boolean): void {
  const { call, file } = variable;
  if (file?.origin === 'standard') return;
  if (!isNew) {
    if (file?.stream === undefined) throw new IoFailure(IoResult.notOpen);
    call.streams.seek(file.stream, 0);
  } else if (file?.path !== undefined) {
    const { path, unborn } = file;
    variable.close();
    openNamed(variable, elementSize, path, true);
    if (unborn && variable.file) variable.file.unborn = unborn;
  } else {
    variable.attach({ origin: 'temporary', stream: call.streams.openBuffer(), elementSize, column: 0 });
  }
}

const opening = (name: string, isNew: boolean, isNamed: boolean) =>
  ioEntry(name, (call) => {
    const variable = new FileVariable(call);
    const elementSize = call.takeLong();
    if (!call.memo.isOpen) {
      if (isNamed) openNamed(variable, elementSize, decodeBytes(encodeLatin1(takeCharacters(call))).trim(), isNew);
      else reopen(variable, elementSize, isNew);
      call.memo.isOpen = true;
    }
    const { file } = variable;
    if (!file || file.origin === 'standard') return undefined;
    Object.assign(file, {
      mode: isNew ? 'writing' : 'reading',
      line: undefined,
      column: 0,
      isBuffered: false,
      atEnd: isNew,
      readsPastEnd: 0,
    });
    return isNew || elementSize <= 0 ? undefined : nextElement(variable);
  });

function close(call: CallContext): undefined {
  const { files, streams } = call;
  const variable = new FileVariable(call);
  const option = call.takeLong();
  const { stream, path, unborn, line, column = 0 } = variable.file ?? {};
  try {
    if (stream === undefined || path === undefined) return;
    const length =
      option === CloseOption.crunch
        ? streams.seek(stream, 0, 'current') - (line === undefined ? 0 : line.length - column)
        : undefined;
    if (unborn) {
      if (option === CloseOption.lock || option === CloseOption.crunch)
        files.write(path, streams.bufferBytes(stream).slice(0, length), finderAttributes(unborn));
    } else if (option === CloseOption.purge) {
      files.remove(path);
    } else if (option === CloseOption.crunch) {
      const { info } = files.locate(path);
      if (info.kind === 'file') files.write(path, files.read(path).slice(0, length), info);
    }
  } finally {
    variable.close();
  }
}

export const OPENING_ENTRIES = [
  opening('reset', false, false),
  opening('reset_named', false, true),
  opening('rewrite', true, false),
  opening('rewrite_named', true, true),
  ioEntry('close', close),
];
