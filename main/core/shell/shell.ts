// The Aegis shell as a subsystem: its tasks and streams, and the files in /com and /sys/help that stand for commands.
import type { SystemFile } from '../os/files/system-files.ts';
import type { Subsystem } from '../os/subsystem.ts';
import { allCommands } from './commands/all-commands.ts';
import { rulePages } from './commands/gpio/verifier.ts';
import { commandIndex, commandPage, HELP_DIRECTORY } from './help-pages.ts';
import { commandTask } from './interpreter/command-task.ts';
import { controlTasks } from './interpreter/control.ts';
import { errorPairStream, pipeStream } from './interpreter/diversion.ts';
import { invocationTask, noteQuit } from './interpreter/invocation.ts';
import { captureTask, pipelineTask } from './interpreter/pipes.ts';
import { readerTask } from './interpreter/reader.ts';
import { redirectionTasks } from './interpreter/redirection.ts';
import { COMMAND_FILE } from './interpreter/search.ts';
import { shellFrame, shellTask } from './interpreter/shell-task.ts';

export { shellFrame };

function commandFiles(): SystemFile[] {
  const commands = allCommands();
  const external = commands.filter(({ internal }) => !internal);
  return [
    ...external.map(({ name }) => ({ path: `/com/${name}`, type: COMMAND_FILE, make: () => `${name}\0` })),
    ...commands.map((command) => ({ path: `${HELP_DIRECTORY}/${command.name}.hlp`, make: () => commandPage(command) })),
    { path: `${HELP_DIRECTORY}/commands.hlp`, make: () => commandIndex(commands) },
    ...rulePages(),
  ];
}

export const shellSubsystem: Subsystem = {
  // A getter, because commands that start a shell import this module while it is importing them.
  get tasks() {
    const interpreter = [shellTask, readerTask, invocationTask, commandTask, pipelineTask, captureTask];
    return [...interpreter, ...controlTasks, ...redirectionTasks];
  },
  streamKinds: [pipeStream, errorPairStream],
  files: commandFiles,
  handleFault: noteQuit,
  commandFrame: (words) => shellFrame({ words }),
};
