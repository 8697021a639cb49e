// The commands and options of `backplane`. Whatever a window needs is loaded only by the command that opens one.
import { Command } from 'commander';
import { description, version } from '../../package.json';
import { withSearchOptions } from './explore-options.ts';
import { portNumber, positiveNumber, repeated, withNodeOptions } from './node-options.ts';
import { withReportOptions } from './reports.ts';
import { newCommand, runCommand } from './run.ts';

const MOUNT_HELP = 'show this folder at /host, and start there';

const exitWith = async (status: Promise<number>) => process.exit(await status);

export const program = new Command('backplane')
  .description(description)
  .version(version)
  .enablePositionalOptions()
  .exitOverride()
  .showHelpAfterError('(backplane --help lists the commands and options)')
  .helpCommand(true)
  .argument('[image]', 'open the workstation on this node image, or else on a fresh node')
  .option('--mount <folder>', MOUNT_HELP)
  .option('--browser', 'serve the workstation to a web browser on this computer')
  .action(async (image, flags) => exitWith((await import('./open.ts')).openCommand(image, flags)));

withNodeOptions(program.command('new'))
  .description('write a fresh node image')
  .argument('<image>')
  .action((image, flags) => exitWith(newCommand(image, flags)));

withReportOptions(withNodeOptions(program.command('run')))
  .description('a shell on standard input and output, with no window')
  .argument('[image]', 'go on from this node image, which is left as it is')
  .option('-c <commands>', 'run these shell commands, then exit')
  .option('--mount <folder>', MOUNT_HELP)
  .option('--save <image>', 'write the node afterwards')
  .option('--limit <seconds>', 'stop after this much emulated time', positiveNumber)
  .option('--gdb <port>', 'wait for gdb on this loopback port before the first program runs', portNumber)
  .option('--coverage <file>', 'write which lines of the drivers ran, in lcov format')
  .option('--line <card=command>', "run a host command on a uart's line; may be repeated", repeated)
  .action((image, flags) => exitWith(runCommand(image, flags)));

withSearchOptions(withReportOptions(withNodeOptions(program.command('explore'))))
  .description('run commands again under other timings of the devices, to find races')
  .argument('[image]', 'start from this node image, which is left as it is')
  .requiredOption('-c <commands>', 'the shell commands that acquire and test a driver')
  .option('--mount <folder>', MOUNT_HELP)
  .option('--save <image>', 'write the node just before the first failure, or else after the normal run')
  .option('--limit <seconds>', 'stop the normal run after this much emulated time', positiveNumber)
  .action(async (image, flags) => exitWith((await import('./explore.ts')).exploreCommand(image, flags)));

program
  .command('install-desktop')
  .description('register the launcher and the .dnode file type for this user (Linux)')
  .action(async () => exitWith((await import('./install-desktop.ts')).installDesktop()));
