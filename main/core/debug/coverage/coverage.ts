// Which lines of drivers and other libraries have run. Each line waits behind breakpoints that go at its first visit,
// so code that has run once runs at full speed.
import { gpioEvents } from '../../os/gpio/gpio-events.ts';
import type { LoadedImage } from '../../os/loader/image.ts';
import type { Process } from '../../os/process/process.ts';
import { Events } from '../../support/events.ts';
import { BreakpointList } from '../breakpoint-list.ts';
import { sourceOf, startOf } from '../source/images.ts';
import { checksumOf, findSourceFile } from '../source-paths.ts';
import type { Workbench } from '../workbench.ts';

/** Line numbers, in order. */
export interface FileCoverage {
  path: string;
  ran: number[];
  missed: number[];
}

interface Line {
  path: string;
  number: number;
  ran: boolean;
}

/** One build of a library. Its lines outlast its loading, and go when it is rebuilt. */
interface Library {
  build: number;
  lines: Map<string, Line>;
}

export class Coverage {
  readonly events = new Events<{ changed: undefined }>();
  private readonly libraries = new Map<string, Library>();
  /** By process and address: the lines that start there and have not run. */
  private readonly waiting = new Map<number, Map<number, Line[]>>();
  /** Breakpoints know no address spaces. While another process runs into them, only its own are set. */
  private isNarrowed = false;

  constructor(private readonly bench: Workbench) {
    const { events } = bench.kernel;
    events.on('imageLoaded', ({ process, image }) => startOf(image) === undefined && this.survey(process));
    events.on('imageUnloaded', ({ process, image }) => startOf(image) === undefined && this.survey(process, image));
    events.on('processEnded', ({ process }) => this.waiting.delete(process.id) && this.arm());
    events.on('breakpoint', ({ process, address }) => this.arrive(process, address));
    const widen = () => this.isNarrowed && this.arm();
    events.on('dispatched', widen);
    gpioEvents(bench.kernel).on('interruptStarted', widen);
    gpioEvents(bench.kernel).on('interruptEnded', widen);
    this.restore();
  }

  get files(): FileCoverage[] {
    const byPath = new Map<string, Map<number, boolean>>();
    for (const { lines } of this.libraries.values()) {
      for (const { path, number, ran } of lines.values()) {
        const file = byPath.get(path) ?? new Map<number, boolean>();
        byPath.set(path, file.set(number, ran || (file.get(number) ?? false)));
      }
    }
    return [...byPath.keys()].sort().map((path) => {
      const lines = [...(byPath.get(path) ?? [])].sort(([left], [right]) => left - right);
      const numbers = (wanted: boolean) => lines.filter(([, ran]) => ran === wanted).map(([number]) => number);
      return { path, ran: numbers(true), missed: numbers(false) };
    });
  }

  /** What has run stays run when the node goes back; only what is loaded changes. */
  restore(): void {
    this.waiting.clear();
    for (const process of this.bench.kernel.state.processes) this.survey(process);
    this.arm();
  }

  clear(): void {
    this.libraries.clear();
    this.restore();
    this.events.emit('changed', undefined);
  }

  private survey(process: Process, leaving?: LoadedImage): void {
    const starts = new Map<number, Line[]>();
    for (const image of process.images) {
      if (image === leaving || startOf(image) !== undefined) continue;
      for (const [address, line] of this.linesOf(image)) {
        if (!line.ran) starts.set(address, [...(starts.get(address) ?? []), line]);
      }
    }
    this.waiting.set(process.id, starts);
    this.arm();
  }

  private linesOf(image: LoadedImage): [address: number, Line][] {
    const build = checksumOf(image.file);
    const known = this.libraries.get(image.path);
    const library = known?.build === build ? known : { build, lines: new Map<string, Line>() };
    const paths = new Map<string, string>();
    const starts = sourceOf(image).statements.map(({ address, file, line: number, module }): [number, Line] => {
      const { directory } = module;
      const name = `${directory} ${file}`;
      const path = paths.get(name) ?? findSourceFile(this.bench.kernel, { file, directory, object: image.path });
      const line = library.lines.get(`${number} ${name}`) ?? { path, number, ran: false };
      paths.set(name, path);
      library.lines.set(`${number} ${name}`, line);
      return [address, line];
    });
    this.libraries.set(image.path, library);
    if (library !== known) this.events.emit('changed', undefined);
    return starts;
  }

  private arrive({ id }: Process, address: number): void {
    const lines = this.waiting.get(id)?.get(address);
    if (!lines) {
      if ([...this.waiting.values()].some((starts) => starts.has(address))) this.arm(id);
      return;
    }
    for (const line of lines) line.ran = true;
    for (const starts of this.waiting.values()) {
      for (const [start, there] of starts) if (there.every(({ ran }) => ran)) starts.delete(start);
    }
    this.arm(id);
    this.events.emit('changed', undefined);
  }

  private arm(only?: number): void {
    const wanted = [...this.waiting].filter(([process]) => only === undefined || process === only);
    this.isNarrowed = wanted.length < this.waiting.size;
    const addresses = wanted.flatMap(([, starts]) => [...starts.keys()]);
    this.bench.use(BreakpointList).set(this, addresses);
  }
}
