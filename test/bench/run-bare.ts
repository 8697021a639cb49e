// Runs one static m68k program on the processor alone, with no node around it. processor.js times this process.
import { loadProgram, runToExit } from '../core/cpu/support/linux-program.ts';

const rig = loadProgram(process.argv[2]);
process.stdout.write(runToExit(rig));
const { instructionCount, translated } = rig.processor;
process.stderr.write(JSON.stringify({ instructionCount, translated }));
