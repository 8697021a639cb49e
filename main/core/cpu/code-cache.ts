// Instruction fetch. Decoded instructions are kept by virtual address and compared with memory each time they are
// used, so nothing has to tell this cache that code has changed or moved.
import { BusFault } from './data-path.ts';
import { decode, type Instruction } from './decode.ts';
import type { Form } from './instructions/encoding.ts';
import { pageStart } from './page-cache.ts';
import { type MemorySystem, PAGE_SIZE } from './processor.ts';
import { Layout } from './state.ts';
import type { Version } from './translator/code-versions.ts';
import { Profile } from './translator/profile.ts';

/** Processes load different programs at the same addresses. */
const MOST_ALTERNATIVES = 4;
/** Bounds the memory that a program can take by running through all of its address space. */
const MOST_STEPS = 1 << 18;

/** A decoded instruction at one address. Addresses here are signed, like every other value. */
export class Step {
  readonly form: Form;
  readonly words: readonly number[];
  readonly next: number;
  readonly profile = new Profile();

  constructor(
    readonly address: number,
    readonly page: CodePage,
    { form, words }: Instruction,
    /** What was decoded at this address before. */
    public alternative: Step | undefined,
  ) {
    this.form = form;
    this.words = words;
    this.next = (address + 2 * words.length) | 0;
  }
}

export class CodePage {
  readonly steps = new Array<Step | undefined>(PAGE_SIZE / 2).fill(undefined);
  /** Where it was last found in the shared buffer. That still holds if `flushCount` is the cache's. */
  frame = 0;
  flushCount = -1;
  /** The translated code that the frame holds, once the translator has looked. */
  version: Version | undefined = undefined;
  isIdentified = false;

  constructor(readonly start: number) {}
}

const stepIndex = (address: number): number => (address & (PAGE_SIZE - 1)) >> 1;

export class CodeCache {
  /** Called when the MMU has been asked about a page. */
  onMapped: ((page: CodePage) => void) | undefined;
  private readonly view: DataView;
  private readonly pages = new Map<number, CodePage>();
  private current = new CodePage(0);
  private flushCount = 0;
  private stepCount = 0;

  constructor(
    buffer: ArrayBuffer,
    private readonly memory: MemorySystem,
  ) {
    this.view = new DataView(buffer);
  }

  /** The instruction at an even address. Throws a BusFault if it is not all there. */
  fetch(address: number): Step {
    const page = this.mappedPage(address);
    for (let step = page.steps[stepIndex(address)]; step; step = step.alternative) {
      if (this.isInMemory(step, page)) return step;
    }
    return this.decodeAt(address, page);
  }

  /** The instruction that has run at an address, if its frame still holds it. The MMU is not asked. */
  peek(address: number): Step | undefined {
    const isUnchanged = (step: Step) =>
      step.words.every((word, index) => {
        const at = address + 2 * index;
        const page = this.pageAt(at);
        return page !== undefined && this.wordIn(page, at) === word;
      });
    let step = address & 1 ? undefined : this.pageAt(address)?.steps[stepIndex(address)];
    while (step && !isUnchanged(step)) step = step.alternative;
    return step;
  }

  pageAt(address: number): CodePage | undefined {
    return this.pages.get(pageStart(address));
  }

  isMapped(page: CodePage): boolean {
    return page.flushCount === this.flushCount;
  }

  flush(address: number): void {
    const page = this.pageAt(address);
    if (page) page.flushCount = -1;
  }

  flushAll(): void {
    this.flushCount++;
  }

  private wordIn(page: CodePage, address: number): number {
    return this.view.getUint16(page.frame + (address & (PAGE_SIZE - 1)));
  }

  private readonly fetchWord = (address: number): number => this.wordIn(this.mappedPage(address), address);

  /** Reaches into the next page only if the words before it are the same, so exactly when decoding would. */
  private isInMemory({ address, words }: Step, page: CodePage): boolean {
    const offset = address & (PAGE_SIZE - 1);
    for (let index = 0; index < words.length; index++) {
      const at = offset + 2 * index;
      const word = at < PAGE_SIZE ? this.view.getUint16(page.frame + at) : this.fetchWord((page.start + at) | 0);
      if (word !== words[index]) return false;
    }
    return true;
  }

  private decodeAt(address: number, page: CodePage): Step {
    const instruction = decode(this.fetchWord, address >>> 0);
    if (++this.stepCount > MOST_STEPS) {
      for (const other of this.pages.values()) other.steps.fill(undefined);
      this.stepCount = 0;
    }
    const step = new Step(address, page, instruction, page.steps[stepIndex(address)]);
    page.steps[stepIndex(address)] = step;
    let last: Step | undefined = step;
    for (let count = 1; last && count < MOST_ALTERNATIVES; count++) last = last.alternative;
    if (last?.alternative) {
      last.alternative = undefined;
      this.stepCount--;
    }
    return step;
  }

  private mappedPage(address: number): CodePage {
    const { current } = this;
    return current.start === pageStart(address) && this.isMapped(current) ? current : this.changePage(address);
  }

  private changePage(address: number): CodePage {
    const page = this.pageAt(address) ?? new CodePage(pageStart(address));
    if (!this.isMapped(page)) {
      const offset = this.memory.translate(address >>> 0, 'fetch');
      if (offset < 0) throw new BusFault('page-fault', address >>> 0, 'fetch');
      page.frame = Layout.ram + offset;
      page.flushCount = this.flushCount;
      this.pages.set(page.start, page);
      this.onMapped?.(page);
    }
    this.current = page;
    return page;
  }
}
