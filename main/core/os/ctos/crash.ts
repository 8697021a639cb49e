// Crash and reboot. An S comment in a message file gives a crash its name.
import { formatErrorCode } from '../../toolchain/extract/error-codes.ts';
import { substitute } from '../../toolchain/extract/messages.ts';
import { traceProcess } from '../loader/traceback.ts';
import type { ProcessContext } from '../process/context.ts';
import { describeLocation } from '../process/fault.ts';
import { haltNode, restartNode } from '../process/halt.ts';
import { type Suspend, waitFor } from '../process/task.ts';
import { ercText } from './ercs.ts';
import { programName } from './exits.ts';
import { addLogEntry } from './system-log.ts';

/** The cause in one line, then any remarks. */
function describeCause({ kernel }: ProcessContext, erc: number): string[] {
  const screech = kernel.messages.find('screech', { number: erc });
  if (!screech) return [[`erc ${erc}`, kernel.messages.namesOf(erc)?.text ?? ercText(erc)].filter(Boolean).join(', ')];
  const { code, module, levels } = screech;
  const name = [code.prefix && formatErrorCode(code), code.symbol].filter(Boolean).join(' ');
  const [message, ...remarks] = levels.filter(Boolean).map((text) => substitute(text, {}));
  return [`erc ${erc}, screech${name && ` ${name}`}: ${message} (reported by ${module})`, ...remarks];
}

export function crash(context: ProcessContext, erc: number): Suspend {
  const { kernel, process } = context;
  const [cause, ...remarks] = describeCause(context, erc);
  const place = traceProcess(context).at(0);
  const where = place ? `, in routine ${describeLocation(place)}` : '';
  addLogEntry(kernel, 'crash', programName(context), `Crash: ${cause}${where}`);
  const lines = [
    `Crash: ${cause}`,
    ...remarks,
    `Called by "${programName(context)}" in process ${process.id}${where}.`,
  ];
  haltNode(kernel, `${lines.join('\n')}\n`);
  kernel.events.emit('debuggerWanted', { process, message: `Crash: ${cause}` });
  return waitFor({ channels: [] });
}

/** The process that asks goes on, in the restarted node. */
export function reboot({ kernel, process }: ProcessContext): void {
  const text = kernel.state.halt ? 'the node was restarted after a crash' : 'the node was restarted';
  restartNode(kernel, process);
  addLogEntry(kernel, 'reboot', 'system', text);
}
