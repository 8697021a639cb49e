// The system calls that every program may use.
import type { Subsystem } from '../subsystem.ts';
import { baseFamily } from './base.ts';
import { calFamily } from './families/cal.ts';
import { ec2Family } from './families/ec2.ts';
import { errorFamily } from './families/error.ts';
import { invokeTask, recordChildResult } from './families/invoke.ts';
import { iosFamily, nameFamily, typeUidsFamily } from './families/ios.ts';
import { faultFamily, pfmFamily } from './families/pfm.ts';
import { enterCleanupHandler, faultHandlersTask, startFaultHandlers } from './families/pfm-handlers.ts';
import { pgmFamily } from './families/pgm.ts';
import { rwsFamily } from './families/rws.ts';
import { streamFamily, streamsFamily } from './families/stream.ts';
import { timeFamily } from './families/time.ts';
import { vfmtFamily } from './families/vfmt.ts';

export const generalCalls: Subsystem = {
  families: [
    baseFamily,
    calFamily,
    ec2Family,
    errorFamily,
    faultFamily,
    iosFamily,
    nameFamily,
    pfmFamily,
    pgmFamily,
    rwsFamily,
    streamFamily,
    streamsFamily,
    timeFamily,
    typeUidsFamily,
    vfmtFamily,
  ],
  tasks: [faultHandlersTask, invokeTask],
  handleFault: startFaultHandlers,
  interceptInGuest: enterCleanupHandler,
  processEnding: recordChildResult,
};
