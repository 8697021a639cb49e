// Which instruction is acting now, noted cheaply, and the source line of such a note, found when it is wanted.
import { A7 } from '../../cpu/processor.ts';
import type { CallContext } from '../../os/calls/routine.ts';
import type { Kernel } from '../../os/kernel.ts';
import { imageAt } from '../../os/loader/image.ts';
import { isStub } from '../../os/loader/linkage.ts';
import { innermostRegisters } from '../../os/pokes.ts';
import { ProcessContext } from '../../os/process/context.ts';
import type { Process } from '../../os/process/process.ts';
import { Sites } from '../sites.ts';
import type { Workbench } from '../workbench.ts';
import type { Origin } from './event-log.ts';

export interface SourcePlace {
  /** The object file, for code that has no lines. */
  file: string;
  line?: number;
  routine?: string;
}

export class Origins {
  /** It is a card that acts, by its own timer, and no instruction is to blame. */
  isByCard = false;
  private readonly kernel: Kernel;
  private readonly sites: Sites;
  private stepStart = -1;
  private skippedAtStep = 0;
  private instructionsAtStep = 0;

  constructor({ kernel }: Workbench) {
    this.kernel = kernel;
    this.sites = new Sites(kernel);
    kernel.machine.events.on('timerFired', () => {
      this.isByCard = true;
    });
    kernel.events.on('stepping', () => {
      this.isByCard = false;
      this.stepStart = kernel.now;
      this.skippedAtStep = kernel.machine.state.clock.skipped;
      this.instructionsAtStep = kernel.instructionCount;
    });
  }

  /** Nothing runs: it is an input, such as a poke, that acts. */
  get isByHand(): boolean {
    return this.sites.isInput;
  }

  /** The first moment at which what is happening has happened: never the very start of the step that does it. */
  get time(): number {
    const { now } = this.kernel;
    return now === this.stepStart && !this.isByHand ? now + 1 : now;
  }

  /** The instruction that is being executed, or the call that the system is serving. */
  current(): Origin | undefined {
    const { process, instruction } = this.sites;
    if (!process || this.isByCard) return undefined;
    if (instruction !== undefined) return this.stoppedAt(process, instruction);
    const registers = innermostRegisters(this.kernel, process);
    if (!registers) return undefined;
    if (imageAt(process, registers.pc)) return this.stoppedAt(process, registers.pc);
    return this.caller({ registers, process, memory: new ProcessContext(this.kernel, process).memory });
  }

  /** A system stub has no frame, so the return address is on top of the stack. */
  caller({ registers, process, memory }: Pick<CallContext, 'registers' | 'process' | 'memory'>): Origin | undefined {
    const returnAddress = memory.peekLong(registers.general[A7] >>> 0);
    // The call and the trap have been executed, and in a stub of pbu_int_lib one instruction between them.
    const since = isStub(this.kernel.machine.processor.pc) ? 2 : 3;
    const atCall = Math.max(this.kernel.instructionCount - since, this.instructionsAtStep) + this.skippedAtStep;
    return returnAddress === undefined ? undefined : this.at(process, returnAddress - 2, atCall);
  }

  /** An instruction that the processor has begun in this step, and not completed. */
  stoppedAt(process: Process, address: number): Origin | undefined {
    return this.at(process, address, this.kernel.instructionCount + this.skippedAtStep);
  }

  at(process: Process, address: number, moment = this.kernel.now): Origin | undefined {
    const image = imageAt(process, address);
    return image && { image, address, moment };
  }

  /** It works after the code has been unloaded, or its file rebuilt. */
  placeOf({ image, address }: Origin): SourcePlace {
    const { file, line, routine } = this.sites.inImage(image, address);
    return { file: file ?? image.path, line, routine };
  }
}
