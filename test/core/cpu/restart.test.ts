// Any instruction can fault at any of its accesses. It must then have changed nothing, and finish rightly afterwards.
import { expect, it } from 'vitest';
import { userRegisters } from '../../../main/core/cpu/create-processor.ts';
import { PAGE_FAULT, PAGE_SIZE, UNCACHED } from '../../../main/core/cpu/processor.ts';
import { seededRandom } from '../../support/random.ts';
import { CODE, OpenRig, randomContents, randomInstruction, randomiseRegisters } from './support/random-code.ts';
import { pageOf, wordBytes } from './support/rig.ts';

/** If `faults`, each page faults the first time that it is fetched from, read, and written. */
class FaultingRig extends OpenRig {
  faults = false;
  present = new Set();
  /** Which of the data pages are devices: none, all, or every other. */
  devices = () => false;

  translate(address, access) {
    const key = `${access} ${pageOf(address)}`;
    const isNew = !this.present.has(key);
    this.present.add(key);
    if (this.faults && isNew) return PAGE_FAULT;
    return access !== 'fetch' && this.devices(pageOf(address) / PAGE_SIZE)
      ? UNCACHED
      : super.translate(address, access);
  }
}

const visible = (processor) => {
  const { general, float, control, pc, sr } = processor.saveRegisters();
  return [...general, ...float, ...control.subarray(0, 12), pc, sr, processor.instructionCount].join();
};

function someOfEveryKind(random) {
  const counts = new Map();
  return Array.from({ length: 60_000 }, () => randomInstruction(random)).flatMap((instruction) => {
    const [name] = instruction.text.split(/[ .]/);
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return counts.get(name) <= (name.includes('move') ? 400 : 50) ? [{ name, ...instruction }] : [];
  });
}

it('restarts every kind of instruction after a page fault at each access, repeating no bus cycle', () => {
  const random = seededRandom(1);
  const contents = randomContents(random);
  const [steady, faulting] = [0, 1].map(() => new FaultingRig({}, contents));
  faulting.faults = true;
  const namesByAccess = { fetch: new Set(), read: new Set(), write: new Set() };
  let faultsAfterCycles = 0;

  for (const { name, text, words } of someOfEveryKind(random)) {
    const pc = CODE + PAGE_SIZE - 2 * random.between(0, words.length);
    const registers = { ...randomiseRegisters(random, userRegisters()), pc };
    registers.sr |= random.pick([0, 0x2000]);
    const devices = random.pick([() => false, () => true, (page) => page % 2 === 0]);
    for (const rig of [steady, faulting]) {
      Object.assign(rig, { devices, cycles: [], present: new Set() });
      rig.poke(pc, wordBytes(words));
      rig.processor.flushAllPages();
      rig.processor.loadRegisters(registers);
    }
    const { processor } = faulting;
    const limit = processor.instructionCount + 1;
    const before = visible(processor);
    let stop = processor.run(limit);
    for (; stop.kind === 'page-fault'; stop = processor.run(limit)) {
      expect(visible(processor), text).toBe(before);
      expect(Buffer.compare(processor.ram, steady.processor.ram), text).toBe(0);
      namesByAccess[stop.access].add(name);
      if (faulting.cycles.length > 0) faultsAfterCycles++;
      // Another process runs while the page comes in.
      const saved = processor.saveRegisters();
      processor.loadRegisters(userRegisters());
      processor.flushAllPages();
      processor.loadRegisters(saved);
    }
    const outcome = (rig, end) => JSON.stringify([end, visible(rig.processor), rig.cycles]);
    expect(outcome(faulting, stop), text).toBe(outcome(steady, steady.processor.run(limit)));
    expect(Buffer.compare(processor.ram, steady.processor.ram), text).toBe(0);
  }

  const writers = 'move movem movep moves addx abcd pack unpk bfins bset tas pea jsr link fmove fmovem fsave'.split(
    ' ',
  );
  const readers = 'cmpm cas cas2 chk2 divs rts rte rtr unlk callm rtm fadd fmovem frestore'.split(' ');
  expect([...namesByAccess.write]).toEqual(expect.arrayContaining(writers));
  expect([...namesByAccess.read]).toEqual(expect.arrayContaining(readers));
  expect(namesByAccess.fetch.size).toBeGreaterThan(200);
  expect(faultsAfterCycles).toBeGreaterThan(500);
});
