// A whole node: the machine, the operating system and the shell. It is deterministic: its state and the inputs that
// came through `input` decide everything, however the host divides its time among calls of `run`.
import { applyInjection, type InjectInput } from './debug/faults/inject.ts';
import { carryOutPlans, faultSubsystem } from './debug/faults/saboteur.ts';
import { changeSettings, type VerifierInput } from './debug/verifier/settings.ts';
import { Workbench } from './debug/workbench.ts';
import { configure, type NodeOptions } from './machine/configuration.ts';
import { createMachineState, Machine, type MachineState } from './machine/machine.ts';
import { interfaceFiles } from './os/calls/inserts/interface-files.ts';
import { Catalogue } from './os/catalogue.ts';
import type { HostFolder } from './os/files/host-volume.ts';
import { directoryOf } from './os/files/volume.ts';
import { type CardInput, cardNamed, changeCard } from './os/gpio/card-inputs.ts';
import { installFirstScripts, type PlugInput, plugCard } from './os/gpio/plugging.ts';
import { applyKernelInput, hostFiles, type KernelInput, openTerminal, type TerminalOptions } from './os/inputs.ts';
import { createKernelState, Kernel, type KernelState, type RunResult } from './os/kernel.ts';
import { installStubs } from './os/loader/linkage.ts';
import { type PokeInput, preparePoke } from './os/pokes.ts';
import { HOME_DIRECTORY } from './os/process/processes.ts';
import { SYSTEM_SUBSYSTEMS } from './os/subsystems.ts';
import { shellFrame, shellSubsystem } from './shell/shell.ts';
import { copyData } from './support/plain-data.ts';

const STANDARD_DIRECTORIES = [HOME_DIRECTORY, '/dev', '/lib', '/tmp', '/sys/mgrs', '/sys/node_data'];

/** The texts under assets/, by their pathname on the node. The core reads no file itself. */
export interface Assets {
  /** What a new node's disk holds. */
  disk: Record<string, string>;
  /** Files that every node takes from the running release. */
  system: Record<string, string>;
}

export interface NodeState {
  machine: MachineState;
  kernel: KernelState;
  ram: Uint8Array;
  instructionCount: number;
}

export type NodeInput =
  | KernelInput
  | CardInput
  | PlugInput
  | VerifierInput
  | InjectInput
  | PokeInput
  /** A shell on a new terminal. It runs `commands` as a script and ends, or else reads the terminal. */
  | ({ kind: 'open-shell'; commands?: string } & TerminalOptions);

const catalogues = new WeakMap<Assets, Catalogue>();

function catalogueFor(assets: Assets): Catalogue {
  const texts = Object.entries(assets.system).map(([path, text]) => ({ path, make: () => text }));
  const catalogue =
    catalogues.get(assets) ??
    new Catalogue([faultSubsystem, ...SYSTEM_SUBSYSTEMS, shellSubsystem], (families) => [
      ...texts,
      ...interfaceFiles(families),
    ]);
  catalogues.set(assets, catalogue);
  return catalogue;
}

export class DomainNode {
  readonly machine: Machine;
  readonly kernel: Kernel;
  readonly workbench: Workbench<NodeState, NodeInput>;

  private constructor(
    private readonly assets: Assets,
    machine: MachineState,
    kernel: KernelState,
  ) {
    this.machine = new Machine(machine);
    this.kernel = new Kernel(this.machine, catalogueFor(assets), kernel);
    carryOutPlans(this.kernel);
    this.workbench = new Workbench(this);
  }

  /** A fresh node. Throws a ConfigurationError for options that describe none. */
  static create(assets: Assets, options: NodeOptions = {}): DomainNode {
    const configuration = configure({ ...options, cardFiles: { ...assets.disk, ...options.cardFiles } });
    const node = new DomainNode(
      assets,
      createMachineState(configuration),
      createKernelState(configuration.memoryBytes),
    );
    const { kernel } = node;
    node.machine.powerOn();
    installStubs(kernel);
    for (const path of [...STANDARD_DIRECTORIES, ...Object.keys(assets.disk).map(directoryOf)]) {
      kernel.disk.ensureDirectory(path);
    }
    node.addSystemDirectories();
    for (const [path, text] of Object.entries(assets.disk)) hostFiles(kernel).write(path, text);
    installFirstScripts(kernel);
    return node;
  }

  /** A node that goes on from a snapshot, which stays as it is. */
  static fromSnapshot(assets: Assets, snapshot: NodeState): DomainNode {
    return DomainNode.adopt(assets, {
      ...snapshot,
      machine: copyData(snapshot.machine),
      kernel: copyData(snapshot.kernel),
    });
  }

  /** A node that goes on from a state, whose records become its own. */
  static adopt(assets: Assets, state: NodeState): DomainNode {
    const node = new DomainNode(assets, state.machine, state.kernel);
    node.loadProcessor(state);
    node.addSystemDirectories();
    return node;
  }

  /** A fresh node of the same release. */
  another(options: NodeOptions): DomainNode {
    return DomainNode.create(this.assets, options);
  }

  /** No copy: it changes as the node runs. */
  get state(): NodeState {
    const { ram, instructionCount } = this.machine.processor;
    return { machine: this.machine.state, kernel: this.kernel.state, ram, instructionCount };
  }

  snapshot(): NodeState {
    return copyData(this.state);
  }

  /** Goes back, or forward, to a snapshot of this node. Listeners and the mounted folder stay. */
  restore(snapshot: NodeState): void {
    this.machine.state = copyData(snapshot.machine);
    this.kernel.state = copyData(snapshot.kernel);
    this.loadProcessor(snapshot);
  }

  /** Shows a host folder at /host, or takes it away. */
  mount(folder: HostFolder | undefined): void {
    this.kernel.host.folder = folder;
  }

  /** The door. Throws a StatusError if the node refuses the input. */
  input(input: NodeInput): void {
    this.kernel.door.admit(input);
    if (input.kind === 'open-shell') openTerminal(this.kernel, input, shellFrame({ commands: input.commands }));
    else if (input.kind === 'card') changeCard(this.kernel, cardNamed(this.kernel, input.card), input);
    else if (input.kind === 'plug-card') plugCard(this.kernel, hostFiles(this.kernel), input.card, input.settings);
    else if (input.kind === 'poke') preparePoke(this.kernel, input)();
    else if (input.kind === 'verifier') changeSettings(this.kernel, input);
    else if (input.kind === 'inject') applyInjection(this.kernel, input);
    else applyKernelInput(this.kernel, input);
  }

  /** `until` is in ticks. */
  run(until: number): RunResult {
    return this.workbench.run(until);
  }

  private loadProcessor({ ram, instructionCount }: NodeState): void {
    const { processor } = this.machine;
    processor.ram.set(ram);
    processor.instructionCount = instructionCount;
    processor.noteWrite(0, processor.ram.length);
    processor.flushAllPages();
  }

  /** A newer release may keep system files in directories that an older node does not have. */
  private addSystemDirectories(): void {
    for (const path of this.kernel.catalogue.systemFiles.directories) this.kernel.disk.ensureDirectory(path);
  }
}
