// The faults that only the C library raises.
import { statusModule } from '../status/status.ts';

export const HeapStatus = statusModule(0x0308, 'process manager', 'basic heap storage manager', {
  alreadyReleased: [0x01, 'attempt to release already released heap storage'],
  badBlock: [0x03, 'heap corruption detected; block header incorrect'],
});

/** The code is the signal's number. */
export const SignalStatus = statusModule(0x0901, 'UNIX', 'signal', {
  hangUp: [0x01, 'hangup fault'],
  interrupt: [0x02, 'interrupt fault'],
  quit: [0x03, 'quit fault'],
  illegalInstruction: [0x04, 'illegal instruction fault'],
  trace: [0x05, 'trace trap fault'],
  abort: [0x06, 'IOT instruction fault'],
  emulator: [0x07, 'EMT instruction fault'],
  arithmetic: [0x08, 'floating point exception fault'],
  kill: [0x09, 'process kill fault'],
  bus: [0x0a, 'bus error fault'],
  segmentation: [0x0b, 'segmentation violation fault'],
  badArgument: [0x0c, 'bad argument to system call fault'],
  brokenPipe: [0x0d, 'broken pipe fault'],
  alarm: [0x0e, 'alarm clock fault'],
  terminate: [0x0f, 'software termination fault'],
  user1: [0x10, 'user-defined fault (1)'],
  user2: [0x11, 'user-defined fault (2)'],
});
