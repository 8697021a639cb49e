// Writes a region as one WebAssembly function, `(label, budget) => budget`: its loops, jumps and ways out.
import { add, equal, less, rotateLeft, select, type Value } from '../instructions/values.ts';
import { Layout } from '../state.ts';
import { AccessWriter } from './access-writer.ts';
import { type Block, blocksOf, type Item, type Loop } from './loops.ts';
import { type BlockPlan, departuresOf, isNode, type Plan, planOf } from './plan.ts';
import { type Action, ALL_SLOTS, type Departure, type Progress, type WayOut } from './recorder.ts';
import type { Node } from './region.ts';
import { Exit, NOWHERE } from './runtime.ts';
import { SlotWriter, typeOfSlot } from './slot-writer.ts';
import { local, ValueWriter } from './value-writer.ts';
import { FunctionWriter, I32, Op } from './wasm.ts';

/** The parameters. The label is zero except on the way to a block inside a loop, other than its head. */
const LABEL = 0;
const BUDGET = 1;

/** In instructions. A larger loop uses more slots than the host has registers; the loops inside it hold their own. */
const LARGEST_HOLDER = 100;

/** The block, then each loop around it, outwards. */
function enclosing(block: Block): Item[] {
  const items: Item[] = [block];
  for (let loop: Loop | undefined = block.parent; loop; loop = loop.parent) items.push(loop);
  return items;
}

class RegionWriter {
  readonly code = new FunctionWriter(2);
  private readonly values = new ValueWriter(this.code);
  private readonly accesses = new AccessWriter(this.values);
  private readonly slots = new SlotWriter(this.values);
  /** Locals for the words that every way out leaves behind. This is also the label of the code that stores them. */
  private readonly exit = {
    pc: this.code.newLocal(I32),
    reason: this.code.newLocal(I32),
    from: this.code.newLocal(I32),
  };
  /** Loops that something enters in the middle. */
  private readonly dispatching = new Set<Item>();
  /** Items that can be reached with the label set. */
  private readonly labelled = new Set<Item>();
  /** The loop whose registers are in locals. Its items are the label of the code that stores those and exits. */
  private holder: Loop | undefined;

  constructor(
    region: Loop,
    private readonly plan: Plan,
  ) {
    for (const [node, { block, departures }] of plan) {
      if (node.isEntry) this.noteLabelledRoute(enclosing(block));
      for (const { to } of departures) {
        const route = isNode(to) ? this.route(block, to) : [];
        if (this.needsLabel(route)) this.noteLabelledRoute(route);
      }
    }
    const { code, values, exit } = this;
    code.open(Op.block, exit);
    this.writeItems(region);
    code.close();
    values.store(Op.store, 0, Layout.exitPc, local(exit.pc));
    values.store(Op.store, 0, Layout.exitReason, local(exit.reason));
    values.store(Op.store, 0, Layout.exitFrom, local(exit.from));
    values.return(local(BUDGET));
  }

  /** The target's block, and the loops around it that a jump from `from` has to enter. */
  private route(from: Block, to: Node): Item[] {
    const around = enclosing(from).slice(1);
    return enclosing(planOf(this.plan, to).block).filter((item) => !around.includes(item));
  }

  private needsLabel(route: Item[]): boolean {
    return route.length > (route[0]?.parent?.items[0] === route[0] ? 2 : 1);
  }

  private noteLabelledRoute(route: Item[]): void {
    const loop = route[0].parent;
    const isHead = loop?.head !== undefined && loop.items[0] === route[0];
    this.labelled.add(isHead ? loop : route[0]);
    for (const outer of route.slice(isHead ? 2 : 1)) this.dispatching.add(outer);
  }

  private labelOf(block: Block): number {
    return planOf(this.plan, block.nodes[0]).label;
  }

  /** Each item follows the end of a WebAssembly block that has the item as its label. */
  private writeItems(loop: Loop): void {
    const { code, values } = this;
    for (const item of [...loop.items].reverse()) code.open(Op.block, item);
    if (this.dispatching.has(loop)) {
      const owners = loop.items.flatMap((item) => blocksOf(item).map(() => item));
      values.when(local(LABEL), () => {
        values.push(add(local(LABEL), -this.labelOf(blocksOf(loop)[0])));
        code.branchTable(owners, owners[0]);
      });
    }
    for (const item of loop.items) {
      code.close();
      if (item.kind === 'loop') this.writeLoop(item);
      else values.apart(() => this.writeBlock(planOf(this.plan, item.nodes[0])));
    }
  }

  private writeLoop(loop: Loop): void {
    const { code, values } = this;
    const blocks = blocksOf(loop);
    const holds = !this.holder && blocks.reduce((total, block) => total + block.nodes.length, 0) <= LARGEST_HOLDER;
    values.apart(() => {
      const isForHead = this.dispatching.has(loop) ? equal(local(LABEL), this.labelOf(blocks[0])) : 1;
      if (this.labelled.has(loop)) values.setLocal(LABEL, select(isForHead, 0, local(LABEL)));
      if (holds) this.slots.hold(blocks.map((block) => planOf(this.plan, block.nodes[0]).recorder));
    });
    if (holds) {
      this.holder = loop;
      code.open(Op.block, loop.items);
    }
    code.open(Op.loop, loop.head);
    this.writeItems(loop);
    code.close();
    if (!holds) return;
    code.close();
    this.holder = undefined;
    this.slots.release();
    code.branch(this.exit);
  }

  private writeBlock({ block, recorder, departures }: BlockPlan): void {
    const { values } = this;
    if (this.labelled.has(block)) values.setLocal(LABEL, 0);
    this.slots.startBlock(recorder);
    for (const action of recorder.actions) this.announce(action);
    for (const { progress, to } of departures) {
      for (const value of progress.values) values.expect(value ?? 0);
      if (!isNode(to)) values.expect(to.pc);
    }
    for (const action of recorder.actions) {
      const sideExit = action === recorder.actions.at(-1) ? undefined : departuresOf(action)[0];
      if (sideExit) this.slots.storeEarly(recorder, sideExit.progress);
      this.writeAction(block, action);
    }
  }

  private announce(action: Action): void {
    const { values } = this;
    if (action.kind === 'store' || action.kind === 'keep') values.expect(action.value);
    else if (action.kind === 'leave') values.expect(action.condition);
    else if (action.kind === 'switch') values.expect(action.target);
    else values.expect(action.span.base);
  }

  private writeAction(block: Block, action: Action): void {
    const { values, accesses } = this;
    switch (action.kind) {
      case 'look-up':
        accesses.lookUp(action.span, () => this.depart(block, action.otherwise));
        break;
      case 'load':
        accesses.load(action);
        break;
      case 'store':
        accesses.store(action);
        break;
      case 'write-back':
        accesses.writeBack(action.span);
        break;
      case 'keep':
        values.keep(action.value, typeOfSlot(action.slot));
        break;
      case 'leave':
        if (action.condition === 1) values.apart(() => this.depart(block, action.departure));
        else values.when(action.condition, () => this.depart(block, action.departure));
        break;
      default:
        this.writeSwitch(block, action.target, action.cases, action.progress);
    }
  }

  private writeSwitch(block: Block, target: Value, cases: Node[], progress: Progress): void {
    const { code, values } = this;
    const arms = cases.map((to) => ({ progress, to }));
    const lowest = Math.min(...cases.map(({ step }) => step.address));
    const table: unknown[] = [];
    for (const arm of arms) table[(arm.to.step.address - lowest) / 2] = arm;
    for (const label of [arms, ...arms]) code.open(Op.block, label);
    // Rotating rather than shifting sends an odd target beyond the table.
    values.push(rotateLeft(add(target, -lowest | 0), 31));
    code.branchTable(
      Array.from(table, (arm) => arm ?? arms),
      arms,
    );
    for (const arm of [...arms].reverse()) {
      code.close();
      values.apart(() => this.depart(block, arm));
    }
    code.close();
  }

  private depart(block: Block, { progress, to }: Departure): void {
    if (progress.instructions > 0) this.values.setLocal(BUDGET, add(local(BUDGET), -progress.instructions));
    if (isNode(to)) this.goToBlock(block, progress, to);
    else this.leaveRegion(progress, to);
  }

  private leaveRegion(progress: Progress, to: WayOut): void {
    const { code, values, holder } = this;
    values.setLocal(this.exit.pc, to.pc);
    // Locals start as zero, which is Exit.jump.
    if (to.reason === Exit.jump) values.setLocal(this.exit.from, to.from ?? NOWHERE);
    else values.setLocal(this.exit.reason, to.reason);
    this.slots.update(progress, ALL_SLOTS, false);
    code.branch(holder?.items ?? this.exit);
  }

  private goToBlock(block: Block, progress: Progress, to: Node): void {
    const { code, values, holder } = this;
    const target = planOf(this.plan, to);
    if (target.isLoopHead) {
      const wayOut = { pc: to.step.address, reason: Exit.budget };
      values.when(less(local(BUDGET), target.need), () => this.leaveRegion(progress, wayOut));
    }
    this.slots.update(progress, target.live, holder !== undefined && !enclosing(target.block).includes(holder));
    const route = this.route(block, to);
    if (this.needsLabel(route)) values.setLocal(LABEL, target.label);
    const isNextTurn = target.isLoopHead && route.length === 1;
    code.branch(isNextTurn ? to : route.at(-1));
  }
}

export const writeRegion = (region: Loop, plan: Plan): FunctionWriter => new RegionWriter(region, plan).code;
