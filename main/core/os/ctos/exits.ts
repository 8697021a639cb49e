// How a program ends, and what is then done with its erc: the exit run file gets it, or else the shell shows it.
import type { ProcessContext } from '../process/context.ts';
import { type Ending, FaultError } from '../process/fault.ts';
import { defineData } from '../process/process.ts';
import { showMessage } from '../status/last-message.ts';
import { Severity } from '../status/severity.ts';
import { describeFailure } from '../status/status.ts';
import { STDERR } from '../streams/streams.ts';
import { Erc, ercText } from './ercs.ts';

interface Termination {
  erc?: number;
  text?: string;
  /** An exact path. */
  exitRunFile?: string;
}

export const termination = defineData<Termination>('ctos-termination', () => ({}));

export const programName = ({ program, process }: ProcessContext): string => program.arguments[0] ?? process.name;

/** Clean-up handlers run, as for any exit. */
export function errorExit({ program }: ProcessContext, erc: number, text = ''): never {
  Object.assign(termination.of(program), { erc, text });
  throw new FaultError({ kind: 'exit', status: erc === Erc.ok ? Severity.ok : Severity.error });
}

/** The erc and the text of a program that is ending, whether or not it went through `errorExit`. */
function outcomeOf({ program, kernel }: ProcessContext, fault: Ending | undefined): { erc: number; text: string } {
  if (fault) return { erc: Erc.protectionFault, text: describeFailure(fault, kernel.messages) };
  const { erc = Erc.ok, text = '' } = termination.peek(program) ?? {};
  const failed = program.severity >= Severity.error;
  // A clean-up handler may have stopped the exit, and the program have ended in another way.
  if (erc === Erc.ok) return { erc: failed ? program.severity : erc, text };
  return failed ? { erc, text } : { erc: Erc.ok, text: '' };
}

function describeExit(context: ProcessContext, erc: number, text: string): string {
  if (erc === Erc.ok) return `${text}\n`;
  const message = context.kernel.messages.find('error', { number: erc });
  const meaning = showMessage(context, message, { U1: text }) ?? ercText(erc);
  const words = [meaning?.includes(text) ? '' : text, meaning].filter(Boolean).join(' - ');
  return `?(${programName(context)}) ${words ? `${words} (erc ${erc})` : `erc ${erc}`}\n`;
}

/** A quit is meant to stop everything, so no exit run file follows one. */
export function passOnTermination(context: ProcessContext, fault: Ending | undefined): void {
  const { kernel, program, streams } = context;
  const recorded = termination.peek(program);
  if (!recorded || fault?.asynchronous) return;
  const { erc, text } = outcomeOf(context, fault);
  if (recorded.exitRunFile) {
    const words = [recorded.exitRunFile, String(erc), text];
    program.successor = kernel.subsystems.find(({ commandFrame }) => commandFrame)?.commandFrame?.(words);
  } else if (!fault && erc === recorded.erc && (erc !== Erc.ok || text)) {
    streams.write(STDERR, describeExit(context, erc, text));
  }
}
