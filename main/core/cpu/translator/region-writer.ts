// Writes a region as one WebAssembly function, `(label, budget) => budget`. Inside a loop that "holds" them, slots
// live in locals; elsewhere each block reads them from memory and writes back what it changed.
import { add, equal, less, rotateLeft, select, type Value } from '../instructions/values.ts';
import { isFloatSlot, Layout, Slot } from '../state.ts';
import { AccessWriter } from './access-writer.ts';
import { type Block, blocksOf, type Item, type Loop } from './loops.ts';
import { type BlockPlan, isNode, type Plan, planOf } from './plan.ts';
import { type Action, ALL_SLOTS, type Departure, type Progress, TRANSLATED_SLOTS } from './recorder.ts';
import type { Node } from './region.ts';
import { Exit, NOWHERE } from './runtime.ts';
import { hostLoad, local, ValueWriter } from './value-writer.ts';
import { F64, FunctionWriter, I32, Op } from './wasm.ts';

/** The parameters. The label is zero except on the way to a block inside a loop, other than its head. */
const LABEL = 0;
const BUDGET = 1;

/** In instructions. A larger loop uses more slots than the host has registers; the loops inside it hold their own. */
const LARGEST_HOLDER = 100;
/** These are set far more often than they are read, so a host register would be wasted on them. */
const FLAG_SLOTS = 0b1111 << Slot.flagKind;

/** A loop whose slots are in locals. It is also the label of its way out of the region. */
interface Holder {
  loop: Loop;
  held: number;
  changed: number;
}

const slotsIn = (set: number): number[] => {
  const slots: number[] = [];
  for (let slot = 0; slot < TRANSLATED_SLOTS; slot++) if (set & (1 << slot)) slots.push(slot);
  return slots;
};

const typeOf = (slot: number) => (isFloatSlot(slot) ? F64 : I32);
const offsetOf = (slot: number) =>
  isFloatSlot(slot) ? Layout.floats + 8 * (slot - Slot.fp0) : Layout.slots + 4 * slot;
const inMemory = (slot: number) => hostLoad(isFloatSlot(slot) ? 'loadF64' : 'load', 0, offsetOf(slot));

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
  private readonly slotLocals = new Map<number, number>();
  /** Loops that something enters in the middle. */
  private readonly dispatching = new Set<Item>();
  /** Items that can be reached with the label set. */
  private readonly labelled = new Set<Item>();
  private holder: Holder | undefined;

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
    this.writeItems(region);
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
    const holder = this.holder ? undefined : this.chooseHolder(loop);
    values.apart(() => {
      const isForHead = this.dispatching.has(loop) ? equal(local(LABEL), this.labelOf(blocksOf(loop)[0])) : 1;
      if (this.labelled.has(loop)) values.setLocal(LABEL, select(isForHead, 0, local(LABEL)));
      for (const slot of slotsIn(holder?.held ?? 0)) values.setLocal(this.localOf(slot), inMemory(slot), typeOf(slot));
    });
    if (holder) {
      this.holder = holder;
      code.open(Op.block, holder);
    }
    code.open(Op.loop, loop.head);
    this.writeItems(loop);
    code.close();
    if (!holder) return;
    code.close();
    this.holder = undefined;
    for (const slot of slotsIn(holder.changed)) this.storeSlot(slot, local(this.localOf(slot)));
    values.return(local(BUDGET));
  }

  private chooseHolder(loop: Loop): Holder | undefined {
    const blocks = blocksOf(loop);
    const size = blocks.reduce((total, block) => total + block.nodes.length, 0);
    if (size > LARGEST_HOLDER) return undefined;
    const holder = { loop, held: 0, changed: 0 };
    for (const block of blocks) {
      const { recorder } = planOf(this.plan, block.nodes[0]);
      holder.changed |= recorder.progress.replaced;
      for (const slot of recorder.inputs.keys()) holder.held |= 1 << slot;
    }
    holder.changed &= ~FLAG_SLOTS;
    holder.held = (holder.held | holder.changed) & ~FLAG_SLOTS;
    return holder;
  }

  private localOf(slot: number): number {
    const index = this.slotLocals.get(slot) ?? this.code.newLocal(typeOf(slot));
    this.slotLocals.set(slot, index);
    return index;
  }

  private isHeld(slot: number): boolean {
    return ((this.holder?.held ?? 0) & (1 << slot)) !== 0;
  }

  private storeSlot(slot: number, value: Value): void {
    this.values.store(isFloatSlot(slot) ? Op.storeF64 : Op.store, 0, offsetOf(slot), value);
  }

  private writeBlock({ block, recorder, departures, isLoopHead, need }: BlockPlan): void {
    const { values } = this;
    if (this.labelled.has(block)) values.setLocal(LABEL, 0);
    if (isLoopHead) {
      const progress = { values: [], replaced: 0, instructions: 0 };
      const to = { pc: block.nodes[0].step.address, reason: Exit.budget };
      // A need of zero would let a loop that runs no instruction spin.
      values.when(less(local(BUDGET), Math.max(need, 1)), () => this.depart(block, { progress, to }));
    }
    for (const [slot, input] of recorder.inputs) {
      values.bind(input, this.isHeld(slot) ? local(this.localOf(slot)) : inMemory(slot));
    }
    for (const action of recorder.actions) this.announce(action);
    for (const { progress, to } of departures) {
      for (const value of progress.values) values.expect(value ?? 0);
      if (!isNode(to)) values.expect(to.pc);
    }
    for (const action of recorder.actions) this.writeAction(block, action);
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
        values.keep(action.value, typeOf(action.slot));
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
    const { code, values, holder } = this;
    if (progress.instructions > 0) values.setLocal(BUDGET, add(local(BUDGET), -progress.instructions));
    if (!isNode(to)) {
      values.store(Op.store, 0, Layout.exitPc, to.pc);
      values.store(Op.store, 0, Layout.exitReason, to.reason);
      if (to.reason === Exit.jump) values.store(Op.store, 0, Layout.exitFrom, to.from ?? NOWHERE);
      this.updateSlots(progress, ALL_SLOTS, false);
      if (holder) code.branch(holder);
      else values.return(local(BUDGET));
      return;
    }
    const target = planOf(this.plan, to);
    this.updateSlots(progress, target.live, holder !== undefined && !enclosing(target.block).includes(holder.loop));
    const route = this.route(block, to);
    if (this.needsLabel(route)) values.setLocal(LABEL, target.label);
    const isNextTurn = target.isLoopHead && route.length === 1;
    code.branch(isNextTurn ? to : route.at(-1));
  }

  private updateSlots(progress: Progress, live: number, leavesHolder: boolean): void {
    const { values } = this;
    const changes: [slot: number, value: Value][] = [];
    for (const slot of slotsIn(live & (progress.replaced | (leavesHolder ? (this.holder?.changed ?? 0) : 0)))) {
      const value = progress.values[slot];
      // Every new value is worked out before any slot that it may depend on changes.
      if (typeof value === 'object') changes.push([slot, local(values.keep(value, typeOf(slot)))]);
      else if (value !== undefined) changes.push([slot, value]);
      else if (!(progress.replaced & (1 << slot))) changes.push([slot, local(this.localOf(slot))]);
      else if (this.isHeld(slot) && !leavesHolder) changes.push([slot, 0]);
    }
    for (const [slot, value] of changes) {
      if (this.isHeld(slot) && !leavesHolder) values.setLocal(this.localOf(slot), value, typeOf(slot));
      else this.storeSlot(slot, value);
    }
  }
}

export const writeRegion = (region: Loop, plan: Plan): FunctionWriter => new RegionWriter(region, plan).code;
