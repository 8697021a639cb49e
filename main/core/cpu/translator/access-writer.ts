// The WebAssembly for guest loads and stores: one inline look-up in the page cache for each span, then plain accesses.
import { add, below, type Expression, equal, isZero, notEqual, or, subtract } from '../instructions/values.ts';
import { PageEntry } from '../page-cache.ts';
import { PAGE_SIZE } from '../processor.ts';
import { Layout } from '../state.ts';
import { type Action, LONGEST_SPAN, type Span } from './recorder.ts';
import { Helper, pageOffset, pageWord, Use } from './runtime.ts';
import { call, hostLoad, local, type ValueWriter } from './value-writer.ts';
import { Op } from './wasm.ts';

const LOADS = { 1: 'load8', 2: 'load16', 4: 'load' } as const;
const STORES = { 1: Op.store8, 2: Op.store16, 4: Op.store };

const bufferOf = (index: number): number => Layout.bounceBuffers + index * LONGEST_SPAN;

export class AccessWriter {
  /** The local that tells where each span's first byte is in the shared buffer. */
  private readonly places = new Map<Span, Expression>();

  constructor(private readonly values: ValueWriter) {}

  /** `leave` writes the side exit. */
  lookUp(span: Span, leave: () => void): void {
    const { values } = this;
    const length = span.end - span.start;
    const address = add(span.base, span.start);
    const entry = pageOffset(address);
    const start = pageWord(entry, span.uses & Use.read ? PageEntry.read : PageEntry.write);
    const offset = subtract(address, start);
    const misses = [below(PAGE_SIZE - length, offset)];
    if (span.uses === (Use.read | Use.write)) misses.push(notEqual(pageWord(entry, PageEntry.write), start));
    const place = add(offset, pageWord(entry, PageEntry.frame)) as Expression;

    if (span.buffer === undefined) {
      values.when(misses.reduce(or), leave);
      this.places.set(span, local(values.keep(place)));
      return;
    }
    const index = values.keep(place);
    this.places.set(span, local(index));
    const buffer = bufferOf(span.buffer);
    values.when(misses.reduce(or), () => {
      values.setLocal(index, call(Helper.gather, [address, length, span.uses, buffer]));
      values.when(isZero(local(index)), leave);
    });
  }

  load({ span, offset, size, value }: Action & { kind: 'load' }): void {
    this.values.bind(value, hostLoad(LOADS[size], this.placeOf(span), offset - span.start));
    this.values.keep(value);
  }

  store({ span, offset, size, value }: Action & { kind: 'store' }): void {
    this.values.store(STORES[size], this.placeOf(span), offset - span.start, value);
  }

  writeBack(span: Span): void {
    const buffer = bufferOf(span.buffer ?? 0);
    this.values.when(equal(this.placeOf(span), buffer), () => {
      this.values.keep(call(Helper.scatter, [add(span.base, span.start), span.end - span.start, buffer]));
    });
  }

  private placeOf(span: Span): Expression {
    const place = this.places.get(span);
    if (!place) throw new Error('The translator reached memory before looking it up.');
    return place;
  }
}
