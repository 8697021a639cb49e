// Whatever shows a status to the user words it here, so that `?` can go on with the next level of its message.
import { type Message, type Substitutions, substitute } from '../../toolchain/extract/messages.ts';
import type { ProcessContext } from '../process/context.ts';
import { defineData } from '../process/process.ts';
import { levelFor } from './message-files.ts';
import { describeFailure, FAIL_BIT, type Failure, isSystemStatus, STATUS_OK } from './status.ts';

/** Of a process: the levels of its last message that have not been shown, briefest first. */
export const lastMessage = defineData<{ unshown: string[] }>('last-message', () => ({ unshown: [] }));

/** Gives the text of one level, and keeps those after it. No message leaves nothing more to say. */
export function showMessage(
  { process }: ProcessContext,
  message: Message | undefined,
  fields: Substitutions,
  wantedLevel = 0,
): string | undefined {
  const levels = message?.levels.slice(levelFor(message, wantedLevel)).filter(Boolean) ?? [];
  const [shown, ...unshown] = levels.map((text) => substitute(text, fields));
  lastMessage.of(process).unshown = unshown;
  return shown;
}

/** As `describeFailure` words it, with the node's message files. */
export function showFailure(context: ProcessContext, failure: Failure): string {
  const { messages } = context.kernel;
  const { status, subject } = failure;
  const isOwn = status !== STATUS_OK && !isSystemStatus(status);
  showMessage(context, isOwn ? messages.find('error', { number: status & ~FAIL_BIT }) : undefined, { FN: subject });
  return describeFailure(failure, messages);
}
