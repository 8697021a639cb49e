// Writing to a FILE or a string: characters, lines, blocks and the `printf` family.
import { encodeLatin1 } from '../../../support/text.ts';
import type { SystemRoutine } from '../../calls/routine.ts';
import { STDERR, STDOUT } from '../../streams/streams.ts';
import { EOF, type LibraryPart, readString, takeSize, takeString, writeString } from '../calling.ts';
import { describeErrno, readErrno } from '../errors.ts';
import { printFormat } from '../formats/print-format.ts';
import { type CFile, defineTransfer, standardFile, takeFile, writeFile } from './file.ts';
import type { IoCall } from './io-routine.ts';

const writeText = (call: IoCall, file: CFile, text: string) => writeFile(call, file, encodeLatin1(text));

function writeCharacter(call: IoCall, character: number, file: CFile): number {
  writeFile(call, file, Uint8Array.of(character));
  return character & 0xff;
}

/** A routine and its `v` form. `takeDestination` takes the arguments that come before the format. */
function definePrint(name: string, takeDestination: (call: IoCall) => (text: string) => unknown): SystemRoutine[] {
  const print = (takeList: (call: IoCall) => number) => (call: IoCall) => {
    const deliver = takeDestination(call);
    const text = printFormat(call, takeString(call), takeList(call));
    deliver(text);
    return text.length;
  };
  const inPlace = print((call) => call.takeSlot(0));
  const throughList = print((call) => call.takeAddress());
  return [...defineTransfer(name, EOF, inPlace), ...defineTransfer(`v${name}`, EOF, throughList)];
}

const intoFile = (call: IoCall, file: CFile) => (text: string) => writeText(call, file, text);

const intoBuffer = (call: IoCall, buffer: number, size: number) => (text: string) =>
  size > 0 && writeString(call, buffer, text.slice(0, size - 1));

export const output: LibraryPart = {
  routines: [
    definePrint('printf', (call) => intoFile(call, standardFile(call, STDOUT))),
    definePrint('fprintf', (call) => intoFile(call, takeFile(call))),
    definePrint('sprintf', (call) => intoBuffer(call, call.takeAddress(), Infinity)),
    definePrint('snprintf', (call) => intoBuffer(call, call.takeAddress(), takeSize(call))),
    defineTransfer('fputc putc _IO_putc', EOF, (call) => writeCharacter(call, call.takeLong(), takeFile(call))),
    defineTransfer('putchar', EOF, (call) => writeCharacter(call, call.takeLong(), standardFile(call, STDOUT))),
    defineTransfer('puts', EOF, (call) => writeText(call, standardFile(call, STDOUT), `${takeString(call)}\n`)),
    defineTransfer('fputs', EOF, (call) => {
      const text = takeString(call);
      writeText(call, takeFile(call), text);
      return 1;
    }),
    defineTransfer('putw', EOF, (call) => {
      const bytes = call.memory.readBytes(call.takeSlot(4), 4);
      writeFile(call, takeFile(call), bytes);
      return 0;
    }),
    defineTransfer('fwrite', 0, (call) => {
      const [buffer, size, count, file] = [call.takeAddress(), takeSize(call), takeSize(call), takeFile(call)];
      return writeFile(call, file, call.memory.readBytes(buffer, size * count)) > 0 ? count : 0;
    }),
    defineTransfer('perror', 0, (call) => {
      const address = call.takeAddress();
      const subject = address ? readString(call, address) : '';
      const line = `${subject && `${subject}: `}${describeErrno(readErrno(call))}\n`;
      return writeText(call, standardFile(call, STDERR), line);
    }),
  ],
};
