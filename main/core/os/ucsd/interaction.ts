// The debugger's I command, which runs the program's interaction procedure and then stops again.
import { callGuest } from '../process/guest-call.ts';
import { currentProgram, type Process } from '../process/process.ts';
import { defineTask } from '../process/task.ts';
import { complaint } from '../status/status.ts';
import { runOptions } from './state.ts';

export const interactionTask = defineTask<{ routine: number }, undefined>({
  name: 'ucsd-interaction',
  step({ routine }, context) {
    if (!context.outcome) return callGuest(context, routine, []);
    context.kernel.events.emit('debuggerWanted', { process: context.process, message: '' });
    return undefined;
  },
});

/** As for any poke: checks it, and gives the action that carries it out. */
export function prepareInteraction(process: Process): () => void {
  const { monitored, interaction } = runOptions.peek(currentProgram(process)) ?? {};
  if (!monitored) throw complaint('the Performance Monitor is not active; bind a UCSD program with -monitor');
  if (interaction === undefined) throw complaint('the program has not called set_pm_interaction');
  return () => {
    process.frames.push({ ...interactionTask.frame({ routine: interaction }), chore: true });
    process.wait = undefined;
  };
}
