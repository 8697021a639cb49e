// Acquiring a device: read its DDF, install its driver, claim its units and call its initialization routine.
import { BUSES, holds } from '../../../machine/bus/buses.ts';
import { hex } from '../../../support/text.ts';
import { about, type Files } from '../../files/files.ts';
import type { Kernel } from '../../kernel.ts';
import type { ProcessContext } from '../../process/context.ts';
import { callGuest, guestResultIn } from '../../process/guest-call.ts';
import { defineTask, type Suspend } from '../../process/task.ts';
import { FileServerStatus } from '../../status/codes.ts';
import { FAIL_BIT, StatusError } from '../../status/status.ts';
import { STDOUT } from '../../streams/streams.ts';
import { busOf, type Ddf } from '../ddf/ddf.ts';
import { readDdf } from '../ddf/ddf-file.ts';
import { isOpeningStream } from '../managers/connections.ts';
import { loadConfiguredMedia } from '../media.ts';
import { type Device, gpioState, isMultibusOff } from '../state.ts';
import { PbuStatus } from '../statuses.ts';
import { claimUnits, dismantle, giveBackAddresses, setAsideAddresses } from './claim.ts';
import { describeLayout } from './describe-layout.ts';
import { findDevice, longArgument, longResult, statusArgument, type Ticket, wordArgument } from './driver-calls.ts';
import { installCallSide, installInterruptSide } from './libraries.ts';
import { releaseTask } from './release.ts';

/** Frames that must remain once the interrupt side is wired. */
const LEAST_PAGEABLE = 32;

export interface AcquireRequest {
  pathname: string;
  debug: boolean;
  holder: Device['holder'];
}

/** A DDF that is sound, and is for this node. */
export function readLocalDdf(
  kernel: Kernel,
  files: Files,
  pathname: string,
): ReturnType<typeof readDdf> & { unit: number } {
  const file = readDdf(files, pathname);
  const { node = 0, unit = -1, levels } = file.ddf;
  const { nodeId } = kernel.state;
  if (node !== nodeId) {
    const detail = `object is not local; the device is on node ${hex(node)}, and this is node ${hex(nodeId)}`;
    throw new StatusError(FileServerStatus.remote, { subject: pathname, detail });
  }
  const { units, title } = BUSES[busOf(file.ddf)];
  const stray = [unit, ...levels.flatMap((routine, level) => (routine === null ? [] : level))].find(
    (each) => !holds(units, each),
  );
  if (stray === undefined) return { ...file, unit };
  const detail = `the ${title} has levels ${units[0]} to ${units[1]}, not ${stray}`;
  throw new StatusError(PbuStatus.badUnitInDdf, { subject: pathname, detail });
}

function checkBus(kernel: Kernel, ddf: Ddf): void {
  const { model, state } = kernel.machine;
  const bus = busOf(ddf);
  const refuse = (detail: string) => new StatusError(PbuStatus.notPresent, { detail });
  if (!model.buses.includes(bus)) throw refuse(`the ${state.configuration.model} has no ${BUSES[bus].title}`);
  if (bus !== 'multibus') return;
  if (ddf.large && model.multibusBits !== 20) throw refuse(`the ${state.configuration.model} has no 20-bit MULTIBUS`);
  if (isMultibusOff(kernel)) throw refuse('the MULTIBUS is off while VME memory below 100000 is mapped');
}

/** Everything up to the call of the initialization routine. If it fails, nothing is left behind. */
function setUp(
  context: ProcessContext,
  { pathname, debug, holder }: AcquireRequest,
): { device: Device; init: number; routine: string } {
  const { kernel, process } = context;
  const { path, bytes, ddf, unit } = readLocalDdf(kernel, context.files, pathname);
  checkBus(kernel, ddf);
  const device: Device = {
    serial: gpioState(kernel).nextSerial++,
    unit,
    bus: busOf(ddf),
    path,
    wide: ddf.large,
    global: ddf.share,
    process: process.id,
    // A stream may outlive the program that opens it.
    programLevel: isOpeningStream(process) ? 0 : process.programs.length - 1,
    holder,
    ddfAddress: 0,
    csr: { iova: ddf.csrPage, address: 0, pages: 0 },
    stack: { start: 0, length: 0 },
    diagnostics: 0,
  };
  try {
    setAsideAddresses(context, device, ddf, bytes);
    const routines = installInterruptSide(context, device, ddf);
    if (kernel.pager.pageableFrames < LEAST_PAGEABLE) {
      throw new StatusError(PbuStatus.tooManyPbuPages, { detail: 'too little memory would be left for paging' });
    }
    const init = installCallSide(context, device, ddf);
    if (debug) context.streams.write(STDOUT, describeLayout(context, device, ddf));
    loadConfiguredMedia(kernel, unit);
    claimUnits(kernel, device, ddf, routines);
    return { device, init, routine: ddf.initRoutine };
  } catch (error) {
    giveBackAddresses(context, device);
    throw error;
  }
}

interface AcquireState extends AcquireRequest {
  /** While the initialization routine runs. */
  started?: Ticket & { routine: string };
}

function start(state: AcquireState, context: ProcessContext): Suspend {
  const { device, init, routine } = about(state.pathname, () => setUp(context, state));
  const { unit, serial, ddfAddress, csr } = device;
  state.started = { unit, serial, routine };
  const csrPointer = longArgument(csr.pages > 0 ? csr.address : 0);
  return callGuest(context, init, [wordArgument(unit), longArgument(ddfAddress), csrPointer, statusArgument()]);
}

/** The system has no words for a driver's own status, but it can see the commonest cause of one. */
function describeEmptyCsrPage({ machine }: Kernel, { bus, csr: { iova } }: Device): string {
  if (iova === undefined) return '';
  const inPage = (address?: number) =>
    address !== undefined && address >= iova && address < iova + BUSES[bus].csrPageSize;
  if (machine.cards.some(({ controller, setup }) => controller.bus === bus && inPage(setup.csr))) return '';
  return `; there is no controller at CSR page ${hex(iova)} (lcard lists the cards)`;
}

export const acquireTask = defineTask<AcquireState, Ticket>({
  name: 'pbu-acquire',

  step(state, context) {
    if (!state.started) return start(state, context);
    const { routine, ...ticket } = state.started;
    const device = findDevice(context.kernel, ticket);
    const status = longResult(guestResultIn(context));
    if (status !== 0) {
      if (device) dismantle(context, device, 'failed-to-start');
      const detail = `returned by ${routine}${device ? describeEmptyCsrPage(context.kernel, device) : ''}`;
      throw new StatusError((status | FAIL_BIT) >>> 0, { subject: state.pathname, detail });
    }
    if (device?.programLevel) context.program.finalisers.push(releaseTask.frame({ ...ticket, force: true }));
    return ticket;
  },

  intercept({ started }, _ending, context) {
    const device = started && findDevice(context.kernel, started);
    if (device) dismantle(context, device, 'failed-to-start');
    return false;
  },
});
