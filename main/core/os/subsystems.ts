// The parts of the operating system above the kernel.
import { cLibrary } from './c-library/c-library.ts';
import { generalCalls } from './calls/general-calls.ts';
import { ctosSubsystem } from './ctos/ctos.ts';
import { gpioSubsystem } from './gpio/subsystem.ts';
import { pascalLibrary } from './pascal-library/pascal-library.ts';
import type { Subsystem } from './subsystem.ts';
import { ucsdSubsystem } from './ucsd/ucsd.ts';

export const SYSTEM_SUBSYSTEMS: Subsystem[] = [
  generalCalls,
  ctosSubsystem,
  gpioSubsystem,
  cLibrary,
  pascalLibrary,
  ucsdSubsystem,
];
