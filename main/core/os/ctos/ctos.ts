// The error handling of Convergent's CTOS, as a library of the system. Its arguments go by value.
import { TICKS_PER_MILLISECOND } from '../../machine/clock.ts';
import { pinteger } from '../calls/base.ts';
import { byValue, defineCall, memoOf } from '../calls/define-call.ts';
import type { Family } from '../calls/family.ts';
import { alias, arrayOf, field, type GuestType, record, univPointer } from '../calls/types.ts';
import { waitFor } from '../process/task.ts';
import { attempt } from '../status/status.ts';
import type { Subsystem } from '../subsystem.ts';
import { crash } from './crash.ts';
import { Erc, ercConstants } from './ercs.ts';
import { errorExit, passOnTermination, programName, termination } from './exits.ts';
import {
  DEVELOPMENT_FLAG,
  type FatalErrorMemo,
  fatalError,
  ownFatalErrorTask,
  renewDevelopmentFlag,
  restoreDevelopmentFlag,
} from './fatal-error.ts';
import { logGpioFaults } from './gpio-faults.ts';
import { LONGEST_RECORD, LONGEST_TEXT, TEXT_RECORD, writeLogRecord } from './system-log.ts';
import { enterTrapHandler, PROTECTION_TRAP, setTrapHandler, trapTask } from './traps.ts';

const DELAY_TICKS = 100 * TICKS_PER_MILLISECOND;

const unsignedByte = (pascalName: string): GuestType => ({
  name: pascalName,
  size: 1,
  shape: { kind: 'builtin', c: 'unsigned char' },
});
const byte = alias('Byte', unsignedByte('char'));
const word = alias('Word', pinteger);
const ercType = alias('ErcType', pinteger, 'A status code; 0 is success.');
const pointer = alias('Pointer', univPointer);
const logText = arrayOf('LogTextType', byte, 1, LONGEST_TEXT);
const logRecord = record(
  'LogRecordType',
  [field('TextCode', word), field('cbText', word), field('rgbText', logText)],
  'A text for WriteLog. TextCode is LogTextCode, and the length of the record is cbText + 4.',
);
const erc = byValue('erc', ercType);

const exits = [
  defineCall({
    name: 'Exit',
    pascalName: 'ExitProgram',
    summary: 'Ends a program that has succeeded.',
    description: 'Pascal keeps the word exit for itself, so there the name is ExitProgram.',
    options: ['noreturn'],
    parameters: [],
    run: (_, call) => errorExit(call, Erc.ok),
  }),
  defineCall({
    name: 'ErrorExit',
    summary: 'Ends the program with an erc, which the exit run file gets.',
    options: ['noreturn'],
    parameters: [erc],
    run: ({ erc }, call) => errorExit(call, erc),
  }),
  defineCall({
    name: 'ErrorExitString',
    summary: 'Ends the program with an erc and a text, which the exit run file gets.',
    options: ['noreturn'],
    parameters: [erc, byValue('pbString', pointer), byValue('cbString', word)],
    run: ({ erc, pbString, cbString }, call) => errorExit(call, erc, call.memory.readText(pbString, cbString)),
  }),
  defineCall({
    name: 'SetExitRunFile',
    summary: 'Names the program or script to run when this program has ended.',
    description:
      'Its arguments are the erc and the text, and its severity stands for that of this program. A length of 0 ' +
      'goes back to the shell, which shows both. The result is 203 if there is no such file.',
    parameters: [byValue('pbFileSpec', pointer), byValue('cbFileSpec', word)],
    result: ercType,
    run({ pbFileSpec, cbFileSpec }, { files, memory, program }) {
      const pathname = memory.readText(pbFileSpec, cbFileSpec).trimEnd();
      const found = attempt(() => (pathname ? files.locate(pathname) : undefined));
      if (found.failure || found.value?.info.kind === 'directory') return Erc.noSuchFile;
      termination.of(program).exitRunFile = found.value?.path;
      return Erc.ok;
    },
  }),
  defineCall({
    name: 'Crash',
    summary: 'Halts the whole node, for when going on would be worse.',
    description:
      'The node can be inspected and saved as it stands. The reboot command restarts it, and keeps the files.',
    options: ['noreturn'],
    parameters: [erc],
    run: ({ erc }, call) => crash(call, erc),
  }),
];

const errors = [
  defineCall({
    name: 'FatalError',
    summary: 'Calls ErrorExit; but first, if fDevelopement is not 0, stops in the debugger.',
    description: "A program's own FatalError takes its place, also for CheckErc and for the libraries that it calls.",
    parameters: [erc],
    memo: memoOf<FatalErrorMemo>(),
    run: ({ erc }, call) => fatalError(call, erc),
  }),
  defineCall({
    name: 'CheckErc',
    summary: 'Calls FatalError unless the erc is 0.',
    parameters: [erc],
    memo: memoOf<FatalErrorMemo>(),
    run: ({ erc }, call) => (erc === Erc.ok ? undefined : fatalError(call, erc)),
  }),
  defineCall({
    name: 'SetTrapHandler',
    summary: 'Sets the procedure to call at a trap; 13 is the protection fault.',
    description:
      'The others are 0, division by zero; 4, overflow; 5, a value out of range; and 6, an illegal instruction. Any ' +
      'other gives 7. The handler takes no arguments and must end the program, which also ends if it returns. ' +
      'A nil handler removes it.',
    parameters: [byValue('iTrap', word), byValue('pHandler', pointer)],
    result: ercType,
    run: ({ iTrap, pHandler }, call) => setTrapHandler(call, iTrap, pHandler),
  }),
  defineCall({
    name: 'WriteLog',
    summary: 'Adds a record to the system error log, or gives 290 if its buffer is full.',
    description: 'After 290, call Delay and try again. The record is not checked; plog can read only a LogRecordType.',
    parameters: [byValue('pbRecord', pointer), byValue('cbRecord', word)],
    result: ercType,
    run({ pbRecord, cbRecord }, call) {
      const bytes = call.memory.readBytes(pbRecord, Math.min(cbRecord, LONGEST_RECORD));
      return writeLogRecord(call.kernel, programName(call), bytes) ? Erc.ok : Erc.logBufferFull;
    },
  }),
  defineCall({
    name: 'Delay',
    summary: 'Waits for so many tenths of a second.',
    parameters: [byValue('n', word)],
    result: ercType,
    memo: memoOf<{ until: number }>(),
    run({ n }, { kernel, memo }) {
      memo.until ??= kernel.now + n * DELAY_TICKS;
      return kernel.now < memo.until ? waitFor({ channels: [], until: memo.until }) : Erc.ok;
    },
  }),
];

const ctosFamily: Family = {
  name: 'ctos',
  summary: 'How a program fails, after CTOS: exits, traps and the system error log.',
  constants: [
    ...ercConstants(),
    { name: 'ProtectionTrap', value: PROTECTION_TRAP },
    { name: 'LogTextCode', value: TEXT_RECORD, hex: true },
  ],
  types: [byte, word, ercType, pointer, logText, logRecord],
  variables: [{ name: DEVELOPMENT_FLAG, size: 1, type: unsignedByte('boolean') }],
  calls: [...exits, ...errors],
};

const HEADER = `/* ctos.h: ${ctosFamily.summary} */

#include <apollo/ctos.h>

#ifndef TRUE
#define TRUE 1
#define FALSE 0
#endif
`;

export const ctosSubsystem: Subsystem = {
  families: [ctosFamily],
  tasks: [ownFatalErrorTask, trapTask],
  files: () => [{ path: '/usr/include/ctos.h', make: () => HEADER }],
  attach: logGpioFaults,
  startProgram: renewDevelopmentFlag,
  handleFault: enterTrapHandler,
  programEnding(context, fault) {
    restoreDevelopmentFlag(context);
    passOnTermination(context, fault);
  },
};
