// GPIO as a part of the operating system.
import { CONTROLLERS } from '../../machine/cards/all-cards.ts';
import { dataSheet } from '../../machine/controller/data-sheet.ts';
import type { Subsystem } from '../subsystem.ts';
import { pbuFamily } from './calls/pbu-family.ts';
import { acquireTask } from './devices/acquire.ts';
import { dropDevices, releaseTask } from './devices/release.ts';
import { interruptFaulted, serviceInterrupts } from './interrupts.ts';
import { deviceStream } from './managers/device-stream.ts';
import { managerTasks } from './managers/manager-tasks.ts';
import { ioTraitsFamily, traitFamily } from './managers/trait-family.ts';
import { dataSheetPath, logWhatCardsSay } from './plugging.ts';
import { GPIO_TRAP, handleTrap6, interruptLibrary } from './trap6.ts';

export const gpioSubsystem: Subsystem = {
  families: [pbuFamily, traitFamily, ioTraitsFamily],
  tasks: [acquireTask, releaseTask, ...managerTasks],
  streamKinds: [deviceStream],
  files: () => [
    { path: '/lib/pbu_int_lib', make: interruptLibrary },
    ...CONTROLLERS.map((controller) => ({
      path: dataSheetPath(controller.name),
      make: () => dataSheet(controller),
    })),
  ],
  attach: logWhatCardsSay,
  traps: { [GPIO_TRAP]: handleTrap6 },
  serviceInterrupts,
  interruptFaulted,
  programEnding: (context) => dropDevices(context, 'program-ended'),
  processEnding: (context) => dropDevices(context, 'process-ended'),
};
