// All that the window shows. The host's events write it (connection/listen.ts), and components read it.

import { create } from 'zustand';
import type { TerminalUpdate } from '../preload/contract/areas/terminals.ts';
import type { Notice, PathRequest, Question, WorkstationStatus } from '../preload/contract/areas/workstation.ts';
import { messageOf } from '../preload/contract/rpc.ts';
import type { TextFeed } from './connection/text-feed.ts';
import { inDirectory } from './files/pathnames.ts';

export interface Shell extends Omit<TerminalUpdate, 'text'> {
  feed: TextFeed;
}

export interface HostShell {
  id: number;
  feed: TextFeed;
}

export interface TextRequest {
  kind: 'text';
  title: string;
  suggestion: string;
}

export interface Choice {
  label: string;
  detail?: string;
}

/** The answer is the index of a choice. */
interface ListRequest {
  kind: 'list';
  title: string;
  /** The dialog opens before they come, so that it misses no key. */
  choices: Promise<Choice[]>;
}

export interface OpenDialog {
  request: Question | PathRequest | TextRequest | ListRequest;
  /** No answer cancels. */
  settle(answer: string | undefined): void;
}

export interface Desk {
  status?: WorkstationStatus;
  model?: string;
  /** Rises with each node that is shown, so that no pane outlives its node. */
  nodeNumber: number;
  /** As the image had it; see `keepWindowState` in the contract. */
  windowState: Record<string, string>;
  /** By terminal number. */
  shells: Record<number, Shell>;
  /** The shell that was last typed in. */
  currentTerminal?: number;
  hostShells: HostShell[];
  dialog?: OpenDialog;
  notice?: Notice;
  /** Why the host is gone. */
  lost?: string;
}

export const useDesk = create<Desk>(() => ({ nodeNumber: 0, windowState: {}, shells: {}, hostShells: [] }));

/** Shows the user why a call failed. */
export const report = (error: unknown): void => useDesk.setState({ notice: { kind: 'error', text: messageOf(error) } });

export const inform = (text: string): void => useDesk.setState({ notice: { kind: 'information', text } });

/** The shell that was last typed in, or else any that still runs. */
export function currentShell(): Shell | undefined {
  const { shells, currentTerminal = 0 } = useDesk.getState();
  return [shells[currentTerminal], ...Object.values(shells)].find((shell) => shell && !shell.ended);
}

export const workingDirectory = (): string => currentShell()?.workingDirectory ?? '/user';

export const inWorkingDirectory = (name: string): string => inDirectory(workingDirectory(), name);

/** Lets the user choose from a list that narrows as they type. */
export async function pick<Item>(title: string, items: Item[] | Promise<Item[]>, describe: (item: Item) => Choice) {
  const choices = Promise.resolve(items).then((all) => all.map(describe));
  const answer = await ask({ kind: 'list', title, choices });
  return answer === undefined ? undefined : (await items)[Number(answer)];
}

export function ask(request: OpenDialog['request']): Promise<string | undefined> {
  useDesk.getState().dialog?.settle(undefined);
  return new Promise((resolve) => {
    const settle = (answer: string | undefined) => {
      useDesk.setState({ dialog: undefined });
      resolve(answer);
    };
    useDesk.setState({ dialog: { request, settle } });
  });
}
