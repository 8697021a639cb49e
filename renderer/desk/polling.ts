// For a window that shows something of which the node gives no notice.
import { useCallback, useEffect, useState } from 'react';
import { messageOf } from '../../preload/contract/rpc.ts';

interface Polled<Answer> {
  /** The last one that came. */
  answer?: Answer;
  failure?: string;
}

const POLL_MILLISECONDS = 1000;

/** Asks whenever `question` is another function, at `refresh`, and now and then while the window is visible. */
export function usePolled<Answer>(question: () => Promise<Answer>, visible: boolean) {
  const [polled, setPolled] = useState<Polled<Answer>>({});
  const [round, setRound] = useState(0);
  const refresh = useCallback(() => setRound((count) => count + 1), []);
  useEffect(() => {
    if (!visible && round > 0) return undefined;
    let isWanted = true;
    let timer: number | undefined;
    const settle = (outcome: Polled<Answer>) => {
      if (!isWanted) return;
      setPolled(({ answer }) => ({ answer, ...outcome }));
      timer = window.setTimeout(refresh, POLL_MILLISECONDS);
    };
    question().then(
      (answer) => settle({ answer }),
      (error) => settle({ failure: messageOf(error) }),
    );
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [question, visible, round, refresh]);
  return { ...polled, refresh };
}
