// Releasing a device: by its driver's cleanup routine and then the kernel, or by the kernel alone when its holder dies.
import type { ProcessContext } from '../../process/context.ts';
import { callGuest, guestResultIn } from '../../process/guest-call.ts';
import { defineTask } from '../../process/task.ts';
import { attempt, StatusError } from '../../status/status.ts';
import type { ReleaseCause } from '../gpio-events.ts';
import { writeBackMedia } from '../media.ts';
import { type Device, ownedUnit, peekGpioState } from '../state.ts';
import { PbuStatus } from '../statuses.ts';
import { dismantle } from './claim.ts';
import { booleanArgument, findDevice, longResult, statusArgument, type Ticket, wordArgument } from './driver-calls.ts';

export function releasableDevice(context: ProcessContext, unit: number): Device {
  const { device } = ownedUnit(context, unit);
  if (device.process !== context.process.id) throw new StatusError(PbuStatus.unitIsGlobal);
  return device;
}

function finish(context: ProcessContext, device: Device, cause: ReleaseCause): void {
  dismantle(context, device, cause);
  writeBackMedia(context.kernel, device.unit);
}

interface ReleaseState extends Ticket {
  force: boolean;
  cleaning?: boolean;
}

/** Does nothing if the device has gone already. Without `force`, a cleanup routine that fails keeps the device. */
export const releaseTask = defineTask<ReleaseState, undefined>({
  name: 'pbu-release',

  step(state, context) {
    const device = findDevice(context.kernel, state);
    if (!device) return undefined;
    if (state.cleaning) {
      device.releasing = undefined;
      const status = longResult(guestResultIn(context));
      if (status !== 0 && !state.force) {
        throw new StatusError(status, { subject: device.path, detail: 'returned by the cleanup routine' });
      }
    } else if (device.cleanupRoutine !== undefined && !device.releasing) {
      state.cleaning = true;
      device.releasing = true;
      const routineArguments = [wordArgument(device.unit), booleanArgument(state.force), statusArgument()];
      return callGuest(context, device.cleanupRoutine, routineArguments);
    }
    finish(context, device, 'released');
    return undefined;
  },

  /** A cleanup routine that faults, or is quit, is not tried again. */
  intercept(state, _ending, context) {
    const device = state.cleaning && findDevice(context.kernel, state);
    if (device) attempt(() => finish(context, device, 'program-ended'));
    return false;
  },
});

export const devicesOf = ({ kernel, process }: ProcessContext): Device[] =>
  Object.values(peekGpioState(kernel).devices).filter((device) => device.process === process.id);

/** Takes back what the running program, or the whole process, still holds. */
export function dropDevices(context: ProcessContext, cause: 'program-ended' | 'process-ended'): void {
  const level = cause === 'process-ended' ? 0 : context.process.programs.length - 1;
  for (const device of devicesOf(context))
    if (device.programLevel >= level) attempt(() => finish(context, device, cause));
}
