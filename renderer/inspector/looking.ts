// How views keep up with the node. While any is on show, one cheap call asks whether the node has changed; a view asks
// its own question again only if it has, and never has more than one question on its way.
import { createContext, useContext, useEffect, useRef, useState } from 'react';
import { create } from 'zustand';
import type { Pulse } from '../../preload/contract/areas/inspector.ts';
import { host } from '../connection/host.ts';
import { onNodeShown } from '../desk/keeping.ts';

const PULSE_MILLISECONDS = 200;

export const usePulse = create<{ pulse?: Pulse }>(() => ({}));

/** False inside a window that is an icon or invisible. */
export const OnShow = createContext(true);

let lookers = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

export async function takePulse(): Promise<void> {
  if (lookers === 0) return;
  // It fails while one node gives way to another, and the next attempt finds the new one.
  const pulse = await host.call.nodePulse().catch(() => undefined);
  if (pulse && pulse.stamp !== usePulse.getState().pulse?.stamp) usePulse.setState({ pulse });
  clearTimeout(timer);
  timer = setTimeout(takePulse, PULSE_MILLISECONDS);
}

host.on('stopped', takePulse);
host.on('debuggerChanged', takePulse);
onNodeShown(() => usePulse.setState({ pulse: undefined }));

export interface Sighting<Question, Answer> {
  question: Question;
  answer: Answer;
}

/** The latest answer, with the question that it is to: for a moment, an earlier one. The question must be JSON. */
export function useLook<Question, Answer>(
  ask: (question: Question) => Promise<Answer>,
  question: Question | undefined,
): Sighting<Question, Answer> | undefined {
  const onShow = useContext(OnShow);
  const stamp = usePulse(({ pulse }) => pulse?.stamp);
  const [sighting, setSighting] = useState<Sighting<Question, Answer>>();
  const [settled, setSettled] = useState<string>();
  const isAsking = useRef(false);
  const wanted = onShow && stamp && question !== undefined ? `${stamp} ${JSON.stringify(question)}` : undefined;

  useEffect(() => {
    if (!onShow) return;
    if (lookers++ === 0) takePulse();
    return () => void lookers--;
  }, [onShow]);

  useEffect(() => {
    if (wanted === undefined || question === undefined || wanted === settled || isAsking.current) return;
    isAsking.current = true;
    ask(question)
      .then(
        (answer) => setSighting({ question, answer }),
        // What it asks about, such as a card that an image's window names, may not exist.
        () => setSighting(undefined),
      )
      .finally(() => {
        isAsking.current = false;
        setSettled(wanted);
      });
  });

  return sighting;
}
