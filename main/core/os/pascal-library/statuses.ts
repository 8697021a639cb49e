// The statuses of the Pascal run-time library.
import { statusModule } from '../status/status.ts';

export const PascalStatus = statusModule(0x050d, 'library', 'Pascal', {
  tooManyFiles: [0x01, 'too many open files'],
  notOpen: [0x02, 'use of unopened file'],
  rewriteRequired: [0x03, 'REWRITE required before writing to file'],
  resetRequired: [0x04, 'RESET required before reading from file'],
  pastEnd: [0x05, 'read past end of file'],
  exponentTooLarge: [0x06, 'real exponent too large'],
  invalidOperation: [0x07, 'invalid operation on file'],
  invalidOpenParameter: [0x08, 'invalid OPEN parameter'],
  inconsistentUsage: [0x09, 'inconsistent file usage'],
  invalidReadData: [0x0a, 'invalid read data'],
  disposeNil: [0x0c, 'attempt to DISPOSE a NIL pointer'],
  invalidWriteData: [0x11, 'invalid write data'],
  disposeUnallocated: [0x12, 'unable to DISPOSE pointer; pointer may be previously DISPOSEd or not allocated'],
});
