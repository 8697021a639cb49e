// Runs a declared command as a task.
import { defineTask } from '../../os/process/task.ts';
import { Severity } from '../../os/status/severity.ts';
import { attempt, complaint } from '../../os/status/status.ts';
import { describeLimit } from '../../support/limits.ts';
import { type Command, CommandContext, type CommandState } from '../command.ts';
import { allCommands } from '../commands/all-commands.ts';

let commandsByName: Map<string, Command> | undefined;

export function commandNamed(name: string): Command | undefined {
  commandsByName ??= new Map(allCommands().map((command) => [command.name, command]));
  return commandsByName.get(name);
}

/** A report can multiply its input, as a listing does. One that no string can hold would fit in no file either. */
function runCommand(command: Command, context: CommandContext): ReturnType<Command['run']> {
  try {
    return command.run(context);
  } catch (error) {
    if (!(error instanceof RangeError && error.message === 'Invalid string length')) throw error;
    throw complaint(`its output would be larger than a file, which holds at most ${describeLimit('file')}`);
  }
}

export const commandTask = defineTask<CommandState, number>({
  name: 'shell.command',

  step(state, processContext) {
    const command = commandNamed(state.name);
    if (!command) throw new Error(`There is no command "${state.name}".`);
    const context = new CommandContext(processContext, state);
    const ran = attempt(() => runCommand(command, context));
    if (!ran.failure) return ran.value;
    attempt(() => context.report(ran.failure));
    return Severity.error;
  },

  intercept: (state, ending, context) =>
    commandNamed(state.name)?.intercept?.(ending, new CommandContext(context, state)) ?? false,
});
