// xdmc: hands a command to the Display Manager, which lives in the host's window.
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { defineCommand } from '../../command.ts';

export const xdmc = defineCommand({
  name: 'xdmc',
  help: {
    longName: 'execute_dm_command',
    summary: 'Run Display Manager commands.',
    usage: 'command...',
    description:
      "The commands act on this shell's window, and relative pathnames start at its working directory. xdmc does not " +
      'wait for them, and their messages go to the output window. With no display it ends with a warning.',
    examples: ['xdmc ce bm_lib.pas', "xdmc 'cv bm_test.pas; /bm_$read/'"],
    seeAlso: ['dm'],
  },
  run(context) {
    const { kernel, process } = context;
    if (context.arguments.length === 0) throw complaint('give a command; "help dm" lists them');
    const taken = kernel.door.ask(() => {
      const reply = { taken: false };
      const { terminal = 0, workingDirectory: directory } = process;
      kernel.events.emit('dmCommand', { terminal, directory, text: context.arguments.join(' '), reply });
      return reply.taken;
    });
    if (taken) return Severity.ok;
    context.printError('?(xdmc) there is no display, so nothing was done\n');
    return Severity.warning;
  },
});
