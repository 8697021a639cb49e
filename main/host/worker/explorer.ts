// The explorer area. The search itself is loaded when a window first asks for one.

import type { explorerArea } from '../../../preload/contract/areas/explorer.ts';
import type { Emit, Handlers } from '../../../preload/contract/define.ts';
import { possibleFaults, waitingFaults } from '../../core/debug/faults/inject.ts';
import { FAULT_KINDS, type FaultName, faultWords } from '../../core/debug/faults/plan.ts';
import type { WindowSearch } from '../explorer/window-search.ts';
import { Refusal } from '../refusal.ts';
import type { DebuggerLink } from './debugger/link.ts';
import type { Session } from './session.ts';

type Area = typeof explorerArea;

export function explorerHandlers(session: Session, debuggerLink: DebuggerLink, emit: Emit<Area>): Handlers<Area> {
  const { kernel } = session.node;
  let search: WindowSearch | undefined;
  const summaryOf = ({ kind, card = '', name = '' }: FaultName) =>
    kernel.machine.findCard(card)?.controller.failures[name] ?? FAULT_KINDS[kind];
  return {
    explorerState: () => search?.view ?? { stage: 'idle', output: '', findings: [], summary: [] },
    async explore(request) {
      const { WindowSearch } = await import('../explorer/window-search.ts');
      if (search && search.view.stage !== 'done') throw new Refusal('A search is under way.');
      search = new WindowSearch(session, request, (view) => emit('explorerChanged', view));
    },
    cancelExploring: () => search?.cancel(),
    replayFailure: ({ index }) => search?.replay(index, debuggerLink),

    listFaults: () => ({
      possible: possibleFaults(kernel).map((fault) => ({ words: faultWords(fault), summary: summaryOf(fault) })),
      waiting: waitingFaults(kernel),
    }),
    injectFault: ({ words, after }) => session.edit({ kind: 'inject', action: 'add', words: words.split(' '), after }),
    cancelFaults: () => session.edit({ kind: 'inject', action: 'cancel' }),
  };
}
