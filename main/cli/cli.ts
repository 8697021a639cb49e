// The `backplane` command: runs what the arguments ask for, and turns a failure into an exit status.
import { CommanderError } from 'commander';
import { forTerminal } from '../core/support/terminal-text.ts';
import { WorkerDeath } from '../host/node-worker.ts';
import { isRefusal, Refusal } from '../host/refusal.ts';
import { ExitStatus } from './exit-status.ts';
import { findPastedWord } from './pasted-words.ts';
import { program } from './program.ts';

const complain = (text: string) => console.error(`backplane: ${forTerminal(text)}`);

async function main(): Promise<void> {
  const pasted = findPastedWord(process.argv.slice(2));
  if (pasted) throw new Refusal(pasted);
  await program.parseAsync(process.argv, { from: 'node' });
}

main().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? ExitStatus.finished : ExitStatus.usage);
  if (isRefusal(error)) complain(error.message);
  else if (process.env.BACKPLANE_DEBUG) console.error('backplane: internal error:', error);
  else if (error instanceof WorkerDeath) complain(`the node has died (${error.message}); no image has been changed`);
  else complain(`internal error: ${error}`);
  process.exit(isRefusal(error) ? ExitStatus.usage : ExitStatus.failed);
});
