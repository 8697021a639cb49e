// A processor on a small MMU of its own: scattered frames, pages that can be absent or uncached, and a log.
import { createProcessor } from '../../../../main/core/cpu/create-processor.ts';
import { BUS_TIMEOUT, PAGE_FAULT, PAGE_SIZE, UNCACHED, WATCHED } from '../../../../main/core/cpu/processor.ts';

export const pageOf = (address) => (address & -PAGE_SIZE) >>> 0;

export class Rig {
  /** Frame offsets by page. */
  frames = new Map();
  /** Pages that fault although they have a frame. */
  absent = new Set();
  /** Pages reached by bus cycles, and those among them where nothing answers. */
  uncached = new Set();
  dead = new Set();
  /** Pages whose loads and stores are logged like bus cycles. */
  watchedPages = new Set();
  /** The pages that the processor has asked about since they were flushed, as `access page`. */
  touched = new Set();
  cycles = [];
  onCycle = () => undefined;
  framesGiven = 0;

  constructor(options = {}, ramBytes = 256 * PAGE_SIZE) {
    this.processor = createProcessor(ramBytes, this, options);
  }

  newFrame() {
    const count = this.processor.ram.length / PAGE_SIZE;
    return ((this.framesGiven++ * 37) % count) * PAGE_SIZE;
  }

  map(address, length) {
    for (let page = pageOf(address); page < address + length; page += PAGE_SIZE) {
      if (this.frameOf(page) === undefined) this.frames.set(page, this.newFrame());
    }
  }

  frameOf(page) {
    return this.frames.get(page);
  }

  physical(address) {
    return this.frameOf(pageOf(address)) + (address & (PAGE_SIZE - 1));
  }

  /** Maps the range if need be, and writes to it as the kernel would. */
  poke(address, bytes) {
    this.map(address, bytes.length);
    for (let done = 0; done < bytes.length; ) {
      const piece = bytes.slice(done, done + PAGE_SIZE - ((address + done) % PAGE_SIZE));
      this.processor.ram.set(piece, this.physical(address + done));
      this.processor.noteWrite(this.physical(address + done), piece.length);
      done += piece.length;
    }
  }

  peek(address, length) {
    return Buffer.from(Array.from({ length }, (_, index) => this.processor.ram[this.physical(address + index)]));
  }

  /** Pages it out and in again somewhere else. */
  moveToNewFrame(page) {
    const bytes = this.peek(page, PAGE_SIZE);
    this.poke(page, new Uint8Array(PAGE_SIZE));
    this.frames.delete(page);
    this.flushPage(page);
    this.poke(page, bytes);
  }

  flushPage(page) {
    this.processor.flushPage(page);
    for (const access of ['fetch', 'read', 'write']) this.touched.delete(`${access} ${page.toString(16)}`);
  }

  flushAllPages() {
    this.processor.flushAllPages();
    this.touched.clear();
  }

  translate(address, access) {
    const page = pageOf(address);
    if (this.frameOf(page) === undefined || this.absent.has(page)) return PAGE_FAULT;
    this.touched.add(`${access} ${page.toString(16)}`);
    if (access === 'fetch') return this.frameOf(page);
    if (this.uncached.has(page)) return UNCACHED;
    return this.frameOf(page) + (this.watchedPages.has(page) ? WATCHED : 0);
  }

  watched(address, size, access, value) {
    this.noteCycle(access, address, size, value);
  }

  read(address, size) {
    if (this.dead.has(pageOf(address))) return BUS_TIMEOUT;
    const value = this.peek(address, size).readUIntBE(0, size);
    this.noteCycle('read', address, size, value);
    return value;
  }

  write(address, size, value) {
    if (this.dead.has(pageOf(address))) return false;
    const bytes = Buffer.alloc(size);
    bytes.writeUIntBE(value, 0, size);
    this.poke(address, bytes);
    this.noteCycle('write', address, size, value);
    return true;
  }

  noteCycle(kind, address, size, value) {
    const { pc, instructionCount } = this.processor;
    this.cycles.push({ kind, address, size, value, pc, instructionCount });
    this.onCycle();
  }
}

export const wordBytes = (words) => Uint8Array.from(words.flatMap((word) => [word >> 8, word]));
