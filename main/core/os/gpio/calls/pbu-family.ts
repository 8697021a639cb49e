// /sys/ins/pbu: every GPIO call. Those about a device as a whole are here too.
import { pinteger } from '../../calls/base.ts';
import { defineCall, input, memoOf, output, reference, statusOutput } from '../../calls/define-call.ts';
import { type Family, statusConstants } from '../../calls/family.ts';
import { boolean } from '../../calls/types.ts';
import { FileServerStatus, LoaderStatus, NamingStatus } from '../../status/codes.ts';
import { StatusError } from '../../status/status.ts';
import { acquireTask } from '../devices/acquire.ts';
import { releasableDevice, releaseTask } from '../devices/release.ts';
import { FULL_CHECK } from '../state.ts';
import { PbuStatus } from '../statuses.ts';
import { dmaCalls } from './at-dma.ts';
import { controllerMemoryCalls, memoryPointer, registerCalls } from './controller-access.ts';
import { control, mappingCalls } from './mapping.ts';
import {
  infoType,
  LONG_FORM,
  PBU_CONSTANTS,
  PBU_TYPES,
  pathnameParameters,
  SHORT_FORM,
  unitParameter,
  unitType,
} from './types.ts';
import { eventcountCalls, interruptCalls } from './waiting.ts';
import { wireSpecial, wiringCalls } from './wiring.ts';

const INFO_VERSION = 1;
const BusKind = { 16: 1, 20: 2, at: 8 };

const ACQUIRE_CHECKS = [
  ...[NamingStatus.notFound, PbuStatus.badDdfType, PbuStatus.ddfTooLarge, PbuStatus.badDdfVersion],
  ...[FileServerStatus.remote, PbuStatus.badUnitInDdf, PbuStatus.notPresent, PbuStatus.intLibNotFound],
  ...[LoaderStatus.unresolvedInLibrary, PbuStatus.intLibTooLarge, PbuStatus.intRoutineMissing, PbuStatus.libNotFound],
  ...[PbuStatus.initRoutineMissing, PbuStatus.cleanupRoutineMissing, PbuStatus.unitInUse, PbuStatus.unitIsGlobal],
  ...[
    PbuStatus.alreadyAcquired,
    PbuStatus.badCsrAddrInDdf,
    PbuStatus.allInUse,
    PbuStatus.levelInUse,
    PbuStatus.csrPageInUse,
  ],
];

const acquireCall = (name: string, summary: string) =>
  defineCall({
    name,
    summary,
    description:
      'It maps the DDF and the CSR page, installs both libraries, claims the interrupt levels and calls the ' +
      "initialization routine, whose own status comes back with the fail bit. The caller's references to the driver " +
      'are resolved when they are called. With debug it prints where everything lies. A device that is still held ' +
      'when the program ends is released with force.',
    statuses: ACQUIRE_CHECKS,
    parameters: [...pathnameParameters, input('debug', boolean), output('unit', unitType), statusOutput],
    memo: memoOf<{ started: boolean }>(),
    run({ pathname, namelen, debug, unit }, call) {
      if (call.memo.started) return unit.set(acquireTask.resultIn(call).unit);
      call.memo.started = true;
      return acquireTask.call({
        pathname: call.memory.readText(pathname, namelen).trimEnd(),
        debug,
        holder: 'program',
      });
    },
  });

const release = defineCall({
  name: 'pbu_$release',
  summary: "Calls the driver's cleanup routine, takes back all that the device holds, and unloads the driver.",
  description: 'If the cleanup routine fails and force is false, its status is returned and the device stays acquired.',
  statuses: [...FULL_CHECK, PbuStatus.unitIsGlobal],
  parameters: [unitParameter, input('force', boolean), statusOutput],
  memo: memoOf<{ started: boolean }>(),
  run({ unit: number, force }, call) {
    if (call.memo.started) return releaseTask.resultIn(call);
    const { unit, serial } = releasableDevice(call, number);
    call.memo.started = true;
    return releaseTask.call({ unit, serial, force });
  },
});

const getInfo = defineCall({
  name: 'pbu_$get_info',
  summary: 'Tells which kinds of bus and I/O map the node has. length is the size of info.',
  statuses: [PbuStatus.badParm],
  parameters: [input('length', pinteger), reference('info', infoType, 'out'), statusOutput],
  run({ length, info }, { kernel, memory }) {
    if (length < infoType.size) throw new StatusError(PbuStatus.badParm);
    const { multibusBits } = kernel.machine.model;
    const words = [INFO_VERSION, BusKind[multibusBits ?? 'at'], multibusBits ? 1 : 0];
    for (const [index, word] of words.entries()) memory.write(info + 2 * index, 2, word);
  },
});

const inBothForms = [wiringCalls, mappingCalls, controllerMemoryCalls];

export const pbuFamily: Family = {
  name: 'pbu',
  summary: 'GPIO: what a device driver calls.',
  get constants() {
    return [...PBU_CONSTANTS, ...statusConstants(PbuStatus)];
  },
  types: PBU_TYPES,
  calls: [
    acquireCall('pbu_$acquire', 'Acquires the device that a DDF describes, and gives its unit.'),
    acquireCall('pbu_$acquire_stream', "The same as pbu_$acquire, for a type manager's open routine."),
    release,
    getInfo,
    ...inBothForms.flatMap((calls) => [...calls(SHORT_FORM), ...calls(LONG_FORM)]),
    ...[wireSpecial, control, memoryPointer],
    ...[...registerCalls, ...interruptCalls, ...eventcountCalls, ...dmaCalls],
  ],
};
