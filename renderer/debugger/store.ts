// What the node has said of its debugger. Any window may read it, and ask the node again when `revision` rises.
import { useEffect, useState } from 'react';
import { create } from 'zustand';
import type { DebuggerState, FrameView } from '../../preload/contract/areas/debugger.ts';
import { host } from '../connection/host.ts';
import { onNodeShown } from '../desk/keeping.ts';
import { report } from '../store.ts';

/** A step is over sooner than this, so the window does not go blank between two. */
const LINGER_MILLISECONDS = 400;

interface DebuggerStore {
  state?: DebuggerState;
  /** The stop to show: the present one, or for a moment the last. */
  stop?: DebuggerState;
  revision: number;
}

export const useDebugger = create<DebuggerStore>(() => ({ revision: 0 }));

export const isStopped = (): boolean => useDebugger.getState().state?.activity === 'stopped';

export const selectedFrameOf = (state: DebuggerState | undefined): FrameView | undefined =>
  state?.frames.at(state.selectedFrame);

let lingering: ReturnType<typeof setTimeout> | undefined;

function take(state: DebuggerState): void {
  clearTimeout(lingering);
  const { stop, revision } = useDebugger.getState();
  const stands = state.activity === 'stopped';
  useDebugger.setState({ state, stop: stands ? state : stop, revision: revision + Number(stands) });
  if (state.activity === 'running')
    lingering = setTimeout(() => useDebugger.setState({ stop: undefined }), LINGER_MILLISECONDS);
}

host.on('stopped', take);
host.on('debuggerChanged', take);

onNodeShown(() => {
  useDebugger.setState({ state: undefined, stop: undefined });
  host.call.debuggerState().then(take, report);
});

/** The answer to a question about the stopped node, asked again at every stop or change. `ask` must be memoised. */
export function useAnswer<Answer>(ask: () => Promise<Answer>): Answer | undefined {
  const revision = useDebugger((store) => store.revision);
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    let isWanted = revision > 0 && isStopped();
    // A row may outlast its variable by a moment, and then its question fails.
    if (isWanted)
      ask().then(
        (fresh) => isWanted && setAnswer(fresh),
        () => isWanted && setAnswer(undefined),
      );
    return () => {
      isWanted = false;
    };
  }, [ask, revision]);
  return answer;
}
