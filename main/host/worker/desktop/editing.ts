// The editing area.

import type { editingArea } from '../../../../preload/contract/areas/editing.ts';
import type { Emit, Handlers } from '../../../../preload/contract/define.ts';
import { completeWord } from '../../../core/shell/completion.ts';
import { Pattern, substitute } from '../../../core/shell/patterns.ts';
import type { Session } from '../session.ts';
import { ownerOf } from '../waiting.ts';
import { Problems } from './problems.ts';

export function editingHandlers(session: Session, emit: Emit<typeof editingArea>): Handlers<typeof editingArea> {
  const { kernel } = session.node;
  // A run with no window spends nothing on this.
  let problems: Problems | undefined;
  session.events.on('windowAttached', () => {
    problems ??= new Problems(session, emit);
  });
  kernel.events.on('dmCommand', ({ reply, ...command }) => {
    reply.taken = problems !== undefined;
    if (reply.taken) emit('dmCommand', command);
  });

  return {
    completeWord({ terminal, line, cursor }) {
      // The innermost shell has the working directory that counts.
      const process = kernel.state.processes.findLast((each) => each.terminal === terminal && each.foreground);
      return process ? completeWord(kernel, process, line, cursor) : { start: cursor, replacement: '', candidates: [] };
    },

    findPattern({ pattern: source, text, ignoreCase, replacement = '' }) {
      const pattern = new Pattern(source, { ignoreCase });
      let nextStart = 0;
      return text.split('\n').flatMap((line) => {
        const lineStart = nextStart;
        nextStart += line.length + 1;
        return Array.from(pattern.matches(line), ({ start, end, tags }) => ({
          from: lineStart + start,
          to: lineStart + end,
          insert: substitute(replacement, tags, '&', line.slice(start, end)),
        }));
      });
    },

    findMentionedFile: ({ terminal, name }) => problems?.findFile(name, ownerOf(kernel, terminal)?.workingDirectory),
    listProblems: () => problems?.all ?? [],
  };
}
