// Decides when to translate and when to run what has been translated. The run loop consults it around every
// instruction that it interprets.
import type { CodeCache, Step } from '../code-cache.ts';
import type { DataPath } from '../data-path.ts';
import type { PageCache } from '../page-cache.ts';
import { Layout } from '../state.ts';
import { CodeVersions, type Version } from './code-versions.ts';
import { arrange } from './loops.ts';
import { pagesOf, planRegion } from './plan.ts';
import { shapeOf } from './recorder.ts';
import { buildRegion, type CodeSource } from './region.ts';
import { type Entry, type Region, RegionTable } from './region-table.ts';
import { writeRegion } from './region-writer.ts';
import { Exit, NOWHERE } from './runtime.ts';
import type { WasmMemory } from './wasm.ts';

/** How many arrivals make an instruction hot, and how many needless exits call for code that crosses pages. */
const THRESHOLD = 100;
const EAGER_THRESHOLD = 2;
/** How many instructions a region runs before it is worth making in full. */
const BUSY_REGION = 4_000_000;
const EAGER_BUSY_REGION = 200;
/** Code that is translated already is done again only for trouble that recurs within this many instructions. */
const TROUBLE_SPACING = 10_000;
/** So near the limit the interpreter runs because the budget is short, which says nothing about the code. */
const NEAR_LIMIT = 200;

// Translating is paid for with interpreted instructions, so that it never takes much longer than interpreting has.
const COST_OF_FIRST_REGION = 20_000;
const COST_OF_REGION = 1500;
const COST_OF_INSTRUCTION = 100;
const MOST_CREDIT = 1_000_000;

/** The host switches to its optimised code only at a call, so a long loop has to come back now and then. */
const LONGEST_RUN = 200_000;

export interface TranslatorParts {
  memory: WasmMemory;
  pages: PageCache;
  code: CodeCache;
  data: DataPath;
  eager: boolean;
}

export class Translator implements CodeSource {
  readonly statistics = { regions: 0, instructions: 0 };
  /** Where translated code stopped. */
  pc = 0;

  private readonly code: CodeCache;
  private readonly versions: CodeVersions;
  private readonly words: Int32Array;
  private readonly threshold: number;
  private table: RegionTable | undefined;
  private breakpoints: ReadonlySet<number> = new Set();
  private credit = -COST_OF_FIRST_REGION;
  /** Why translated code stopped, until the interpreter has run the next instruction. */
  private exit: number = Exit.jump;
  private lookUpsAtExit = 0;
  /** Whether the next instruction is somewhere that a region could usefully start. */
  private isArrival = true;

  constructor(private readonly parts: TranslatorParts) {
    const { memory, pages, code, data, eager } = parts;
    this.code = code;
    this.words = new Int32Array(memory.buffer, 0, Layout.bounceBuffers / 4);
    this.threshold = eager ? EAGER_THRESHOLD : THRESHOLD;
    this.versions = new CodeVersions(memory.buffer, pages, code, (version) => this.table?.removeAllUsing(version));
    data.guard = this.versions;
    code.onMapped = (page) => this.versions.identify(page);
  }

  startRun(): void {
    this.exit = Exit.jump;
  }

  /** Runs translated code from `step` if there is any. Returns how many instructions that was, at most `budget`. */
  run(step: Step, budget: number, now: number): number {
    if (this.exit !== Exit.jump) return 0;
    const { page } = step;
    if (!page.isIdentified) this.versions.identify(page);
    let entry = page.version?.entryAt(step.address);
    if (!entry && this.isArrival && this.isHot(step, budget, now)) entry = this.translate(step, false);
    return entry && this.table && entry.need <= budget ? this.enter(this.table, entry, budget) : 0;
  }

  /** The interpreter has run `step`, and perhaps jumped. */
  observe(step: Step, target: number | undefined, now: number): void {
    const { profile } = step;
    profile.runs++;
    this.credit++;
    if (target !== undefined) profile.noteTarget(target);
    if (this.exit === Exit.memory && this.parts.data.lookUps === this.lookUpsAtExit) this.noteNeedlessExit(step, now);
    this.isArrival = target !== undefined || this.exit > Exit.budget || profile.shape?.translatable === false;
    this.exit = Exit.jump;
  }

  noteWrite(physicalAddress: number, length: number): void {
    this.versions.changed(Layout.ram + physicalAddress, Layout.ram + physicalAddress + length);
  }

  setBreakpoints(breakpoints: ReadonlySet<number>): void {
    for (const address of breakpoints) if (!this.breakpoints.has(address)) this.versions.retireCovering(address);
    this.breakpoints = breakpoints;
  }

  stepAt(address: number): Step | undefined {
    const step = this.breakpoints.has(address) ? undefined : this.code.peek(address);
    return step?.profile.amongData ? undefined : step;
  }

  hasEntry(address: number): boolean {
    return this.code.pageAt(address)?.version?.entryAt(address) !== undefined;
  }

  private enter(table: RegionTable, entry: Entry, limit: number): number {
    const { words } = this;
    const budget = Math.min(limit, LONGEST_RUN);
    // Another page may have taken the page cache's entry.
    if (this.parts.pages.codeVersion(entry.address) !== entry.version.id) this.versions.identify(entry.version.page);
    table.publish(entry);
    words[Layout.exitPc / 4] = entry.address;
    const executed = budget - table.dispatch(budget);
    this.pc = words[Layout.exitPc / 4];
    this.exit = words[Layout.exitReason / 4];
    this.lookUpsAtExit = this.parts.data.lookUps;
    this.isArrival = true;
    this.statistics.instructions += executed;
    if (this.exit === Exit.jump && words[Layout.exitFrom / 4] !== NOWHERE) this.noteComputedJump();
    this.noteWork(table.at(words[Layout.exitRegion / 4]), executed);
    return executed;
  }

  /** Where a run ends is a sample of where the time goes, so the region that was running is credited with all of it. */
  private noteWork(region: Region | undefined, instructions: number): void {
    const seed = region?.partialSeed;
    if (!seed) return;
    region.work += instructions;
    if (region.work < (this.parts.eager ? EAGER_BUSY_REGION : BUSY_REGION)) return;
    region.partialSeed = undefined;
    this.translate(seed, true);
  }

  /** Translated code went somewhere new; the next translation of that jump should know. */
  private noteComputedJump(): void {
    const from = this.words[Layout.exitFrom / 4];
    this.code.peek(from)?.profile.noteTarget(this.pc);
  }

  private noteNeedlessExit({ profile }: Step, now: number): void {
    if (!profile.needlessExits.reaches(this.threshold, now, TROUBLE_SPACING)) return;
    profile.crossesPagesSince ??= this.statistics.regions;
    const region = this.table?.at(this.words[Layout.exitRegion / 4]);
    if (region && region.serial < profile.crossesPagesSince) this.table?.remove(region.index);
  }

  private isHot({ address, page, profile }: Step, budget: number, now: number): boolean {
    const { eager } = this.parts;
    const isTranslated = page.version?.covers(address) ?? false;
    if (isTranslated && budget < NEAR_LIMIT && !eager) return false;
    const spacing = isTranslated ? TROUBLE_SPACING : Number.POSITIVE_INFINITY;
    return (eager || this.credit >= 0) && profile.arrivals.reaches(this.threshold, now, spacing);
  }

  private translate(seed: Step, inFull: boolean): Entry | undefined {
    if (!shapeOf(seed).translatable || this.stepAt(seed.address) !== seed) return undefined;
    const { nodes, isPartial } = buildRegion(this, seed.address, inFull);
    const versions = new Map<number, Version>();
    const versionOf = (start: number): Version => {
      const page = this.code.pageAt(start);
      if (!page) throw new Error('The translator chose code from a page that has never run.');
      const version = versions.get(start) ?? this.versions.versionFor(page);
      versions.set(start, version);
      return version;
    };
    for (const node of nodes) for (const start of pagesOf(node)) this.versions.cover(versionOf(start), node.step);

    const region = arrange(nodes);
    const plan = planRegion(region, (start) => versionOf(start).id);
    const entries = [...plan]
      .filter(([node]) => node.isEntry)
      .map(([node, { label, need }]) => ({
        address: node.step.address,
        version: versionOf(pagesOf(node)[0]),
        label,
        need,
      }));
    this.table ??= new RegionTable(this.parts.memory);
    this.table.add(writeRegion(region, plan), new Set(versions.values()), entries, isPartial ? seed : undefined);

    this.credit = Math.min(this.credit, MOST_CREDIT) - COST_OF_REGION - COST_OF_INSTRUCTION * nodes.length;
    this.statistics.regions++;
    return seed.page.version?.entryAt(seed.address);
  }
}
