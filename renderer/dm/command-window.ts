// The state of the Command window, which a key definition borrows to ask its questions.
import { create } from 'zustand';

interface CommandWindow {
  question?: { prompt: string; settle(answer: string | undefined): void };
  focusRequest?: object;
}

export const useCommandWindow = create<CommandWindow>(() => ({}));

export const focusCommandWindow = (): void => useCommandWindow.setState({ focusRequest: {} });

export function askInCommandWindow(prompt: string): Promise<string | undefined> {
  useCommandWindow.getState().question?.settle(undefined);
  return new Promise((resolve) => {
    const settle = (answer: string | undefined) => {
      useCommandWindow.setState({ question: undefined });
      resolve(answer);
    };
    useCommandWindow.setState({ question: { prompt, settle }, focusRequest: {} });
  });
}
