// From a moment of the run to the source line that is acting: in the processor, or through a system call.

import type { Registers } from '../cpu/processor.ts';
import type { Kernel } from '../os/kernel.ts';
import { debugInfoOf, imageAt, type LoadedImage, objectIn } from '../os/loader/image.ts';
import { walkStack } from '../os/loader/traceback.ts';
import { innermostRegisters } from '../os/pokes.ts';
import { ProcessContext } from '../os/process/context.ts';
import type { Ending } from '../os/process/fault.ts';
import { guestStateOf } from '../os/process/guest-call.ts';
import type { Process } from '../os/process/process.ts';
import { seal } from '../support/plain-data.ts';
import { RecentCache } from '../support/recent-cache.ts';
import { unlessDamaged } from '../toolchain/dwarf/cursor.ts';
import { debugSectionsOf } from '../toolchain/dwarf/debug-sections.ts';
import { readCompilationUnits } from '../toolchain/dwarf/entries.ts';
import { covers, rangesOf } from '../toolchain/dwarf/ranges.ts';
import { DataAttribute } from '../toolchain/dwarf/source/attributes.ts';
import { checksumOf, findSourceFile } from './source-paths.ts';
import type { Place } from './verifier/finding.ts';

/** A place in loaded code. It outlasts the code, and is sealed. */
export interface Site extends Place {
  /** The same for all the instructions of one line in one build of an object file. */
  identity: string;
}

/** What is known of one object file at one address in a process. */
class ImageSites {
  private readonly sites = new Map<number, Site>();
  private readonly paths = new Map<string, string>();
  private readonly build: number;
  private readonly directoryAt: (address: number) => string | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly image: LoadedImage,
  ) {
    this.build = checksumOf(image.file);
    const sections = debugSectionsOf(objectIn(image.file), image.sectionAddresses);
    const units = readCompilationUnits(sections).map((unit) => ({
      ranges: unlessDamaged(() => rangesOf(sections, unit, unit.root)) ?? [],
      directory: unit.root.attributes.get(DataAttribute.directory),
    }));
    this.directoryAt = (address) =>
      units.find(({ ranges }) => ranges.some((range) => covers(range, address)))?.directory?.toString();
  }

  at(address: number): Site {
    const site = this.sites.get(address) ?? seal(this.locate(address));
    this.sites.set(address, site);
    return site;
  }

  private locate(address: number): Site {
    const { image, build } = this;
    const { file, line, routine } = debugInfoOf(image).locate(address);
    const named = routine === undefined ? {} : { routine };
    if (file === undefined || line === undefined) {
      return { file: image.path, ...named, identity: `${build}+${address - image.code.start}` };
    }
    const directory = this.directoryAt(address);
    const key = `${directory} ${file}`;
    const path = this.paths.get(key) ?? findSourceFile(this.kernel, { file, directory, object: image.path });
    this.paths.set(key, path);
    return { file: path, line, ...named, identity: `${build} ${path}:${line}` };
  }
}

export class Sites {
  private readonly images = new RecentCache<readonly number[], ImageSites>();
  private inputsAtStep = -1;
  private guestHasRun = false;

  constructor(private readonly kernel: Kernel) {
    kernel.events.on('stepping', () => {
      this.inputsAtStep = kernel.state.door.inputsTaken;
      this.guestHasRun = false;
    });
    kernel.events.on('guestRan', () => {
      this.guestHasRun = true;
    });
  }

  /** No step is acting, but an input that came after the last one. */
  get isInput(): boolean {
    return this.kernel.state.door.inputsTaken !== this.inputsAtStep;
  }

  /** The process whose code or system call is acting. There is none while a person pokes the stopped node. */
  get process(): Process | undefined {
    const { state } = this.kernel;
    if (this.isInput) return undefined;
    return this.kernel.findProcess(state.interrupt?.process ?? state.scheduler.running);
  }

  /** The address of the instruction that is being executed, unless it is the system that acts. */
  get instruction(): number | undefined {
    const frame = this.process?.frames.at(-1);
    const isGuest = frame && !this.guestHasRun && (this.kernel.state.interrupt || guestStateOf(frame));
    return isGuest ? this.kernel.machine.processor.pc : undefined;
  }

  /** The instruction that is being executed, or the call that the system is serving. */
  current(): Site | undefined {
    const { process, instruction } = this;
    if (!process) return undefined;
    if (instruction !== undefined) return this.at(process, instruction);
    const registers = innermostRegisters(this.kernel, process);
    return registers && this.innermost(process, registers);
  }

  ofFault(process: Process, { traceback = [] }: Ending): Site | undefined {
    const place = traceback.find(({ address }) => imageAt(process, address));
    return place && this.at(process, place.address);
  }

  at(process: Process, address: number): Site | undefined {
    const image = imageAt(process, address);
    return image && this.inImage(image, address);
  }

  /** The image need not be loaded any more. */
  inImage(image: LoadedImage, address: number): Site {
    return this.images.obtain(image.sectionAddresses, () => new ImageSites(this.kernel, image)).at(address);
  }

  private innermost(process: Process, registers: Registers): Site | undefined {
    for (const { address } of walkStack(new ProcessContext(this.kernel, process), registers)) {
      if (imageAt(process, address)) return this.at(process, address);
    }
    return undefined;
  }
}
