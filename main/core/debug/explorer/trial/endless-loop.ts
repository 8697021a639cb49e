// Proves that a run will never end: nothing else can happen, and its one process comes round to the same registers
// and the same memory. It spares the long wait that a run which is merely slow must be given.
import { innermostRegisters } from '../../../os/pokes.ts';
import type { Rig } from './rig.ts';

const LONGEST_LOOP_STEPS = 2000;
/** Calls whose results depend on nothing that the comparison leaves out. */
const HARMLESS_CALL = /^(pbu|ec2_\$read|time_\$wait)/;

export function isInEndlessLoop(rig: Rig): boolean {
  const { kernel } = rig;
  const { machine } = kernel;
  const awake = () => kernel.state.processes.filter(({ wait }) => !wait || wait.until !== undefined);
  const isAlone = () => awake().length === 1 && machine.nextEventTime === Infinity;
  if (!isAlone()) return false;
  const [process] = awake();
  const describe = () => {
    const { pc, sr, general, float } = innermostRegisters(kernel, process) ?? {};
    return `${pc} ${sr} ${general} ${float} ${process.frames.length}`;
  };
  const describeCards = () => JSON.stringify(machine.state.cards.map(({ registers, own }) => [registers, own]));
  const first = { registers: describe(), cards: describeCards(), memory: rig.pages.capture() };
  const instructionsBefore = kernel.instructionCount;
  let isHarmless = true;
  const stop = kernel.events.on('callStarted', ({ routine }) => {
    isHarmless &&= HARMLESS_CALL.test(routine.name);
  });
  try {
    for (let step = 0; step < LONGEST_LOOP_STEPS && isHarmless; step++) {
      const until = Math.max(kernel.now + 1, kernel.state.interrupt ? 0 : (process.wait?.until ?? 0));
      if (rig.run(Infinity, until) !== 'reached' || !isAlone()) return false;
      if (kernel.instructionCount === instructionsBefore || describe() !== first.registers) continue;
      if (isHarmless && describeCards() === first.cards && rig.pages.capture() === first.memory) return true;
    }
    return false;
  } finally {
    stop();
  }
}
