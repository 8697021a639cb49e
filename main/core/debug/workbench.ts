// The instruments attached to a node: its history, timeline, verifier and debugger. They listen to its events and are
// no part of its state, so a node runs the same with or without them. Whoever takes the node back to a checkpoint
// takes the instruments back with it.
import type { NodeOptions } from '../machine/configuration.ts';
import type { Kernel, RunResult } from '../os/kernel.ts';
import { Events } from '../support/events.ts';

/** A node, as this layer sees it. */
export interface WatchedNode<State = unknown, Input = unknown> {
  readonly kernel: Kernel;
  snapshot(): State;
  restore(snapshot: State): void;
  input(input: Input): void;
  another(options: NodeOptions): WatchedNode;
}

/** An instrument whose knowledge depends on what has happened so far has both methods. */
export interface Instrument<Saved = unknown> {
  /** Called at every checkpoint, so it must be cheap. Nothing may change the result afterwards. */
  save?(): Saved;
  /** The node has just been restored. `saved` is absent if the checkpoint is older than the instrument. */
  restore?(saved: Saved | undefined): void;
  /** An input has come in the past: whatever the instrument still knows of later moments will never happen. */
  forgetFuture?(): void;
}

type InstrumentClass<Kind extends object> = new (bench: Workbench) => Kind;

export type SavedInstruments = ReadonlyMap<object, unknown>;

/** How the `debug` command hands over to a console, which a host drives. */
export interface ConsoleRequest {
  process: number;
  terminal: number;
  /** Commands come from the terminal, after what has been typed ahead; or else this is all of them. */
  readsTerminal: boolean;
  text: string;
  /** Standard output is not the terminal, so the command itself prints what the console has said. */
  collectsOutput: boolean;
}

/** A listener answers in `reply`. */
interface WorkbenchEvents {
  consoleWanted: { request: ConsoleRequest; reply: { accepted?: boolean } };
  debuggedProgramEnded: { process: number; severity: number };
  consoleDismissed: { process: number; reply: { output?: string } };
}

const benches = new WeakMap<Kernel, Workbench>();

export class Workbench<State = unknown, Input = unknown> {
  /**
   * The node is passing again through moments that it has been through before. What it prints and what instruments
   * find there has been shown already.
   */
  replaying = false;
  readonly events = new Events<WorkbenchEvents>();
  /** How the node runs. The history and then the debugger put themselves in between. */
  run = (until: number): RunResult => this.kernel.run(until);
  private readonly instruments = new Map<object, Instrument>();

  constructor(readonly node: WatchedNode<State, Input>) {
    benches.set(node.kernel, this);
  }

  get kernel(): Kernel {
    return this.node.kernel;
  }

  /** Attaches the instrument at the first request. */
  use<Kind extends object>(kind: InstrumentClass<Kind>): Kind {
    const instrument = this.find(kind) ?? new kind(this);
    this.instruments.set(kind, instrument);
    return instrument;
  }

  find<Kind extends object>(kind: InstrumentClass<Kind>): Kind | undefined {
    return this.instruments.get(kind) as Kind | undefined;
  }

  saveInstruments(): SavedInstruments {
    return new Map([...this.instruments].map(([kind, instrument]) => [kind, instrument.save?.()]));
  }

  forgetFuture(): void {
    for (const instrument of this.instruments.values()) instrument.forgetFuture?.();
  }

  restoreInstruments(saved: SavedInstruments): void {
    for (const [kind, instrument] of this.instruments) instrument.restore?.(saved.get(kind));
  }
}

/** For shell commands. What they learn from an instrument comes from outside the node, so they ask through the door. */
export function workbenchOf(kernel: Kernel): Workbench {
  const bench = benches.get(kernel);
  if (!bench) throw new Error('A kernel is running outside a node.');
  return bench;
}
