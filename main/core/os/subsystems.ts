// The parts of the operating system above the kernel.
import { baseFamily } from './calls/base.ts';
import type { Subsystem } from './subsystem.ts';

export const SYSTEM_SUBSYSTEMS: Subsystem[] = [{ families: [baseFamily] }];
