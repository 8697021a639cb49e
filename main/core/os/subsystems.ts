// The parts of the operating system above the kernel.
import { generalCalls } from './calls/general-calls.ts';
import type { Subsystem } from './subsystem.ts';

export const SYSTEM_SUBSYSTEMS: Subsystem[] = [generalCalls];
