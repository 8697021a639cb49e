import { describe, expect, it } from 'vitest';
import { compiled } from '../os/guest.ts';

const SOURCE = `volatile short counter; char big[600000];
  main() { long i; for (i = 0; i < 3000; i++) { counter += 3; big[i * 199] = i; } }`;

function run(watch) {
  const node = compiled({ 'p.c': SOURCE }, { memoryMegabytes: 1 });
  const { machine, events } = node.kernel;
  const accesses = [];
  events.on('imageLoaded', ({ process, image }) => {
    const { counter } = image.globals;
    watch?.(machine.mmu, process.id, counter);
    machine.events.on('memoryAccess', ({ address, size, access, value }) => {
      if (address === counter) accesses.push(`${access} ${size} ${value}`);
    });
  });
  node.run('p.bin');
  return {
    accesses,
    state: JSON.stringify({ ...node.node.snapshot(), ram: undefined }),
    ram: Buffer.from(machine.processor.ram),
  };
}

describe('a watch on memory', () => {
  it.each([
    ['one page', (mmu, space, address) => mmu.watch(space, address, 2)],
    ['everything', (mmu) => mmu.watchEverything()],
  ])('over %s sees every load and store, and changes nothing', (_, watch) => {
    const [plain, watched] = [run(), run(watch)];
    const expected = Array.from({ length: 3000 }, (_, turn) => [`read 2 ${3 * turn}`, `write 2 ${3 * turn + 3}`]);
    expect(plain.accesses).toEqual([]);
    expect(watched.accesses).toEqual(expected.flat());
    expect([watched.state === plain.state, watched.ram.equals(plain.ram)]).toEqual([true, true]);
  });

  it('for stores alone sees each of them, and no load', () => {
    const { accesses } = run((mmu, space, address) => mmu.watch(space, address, 2, true));
    expect(accesses).toEqual(Array.from({ length: 3000 }, (_, turn) => `write 2 ${3 * turn + 3}`));
  });

  it('ends when it is released', () => {
    expect(run((mmu, space, address) => mmu.watch(space, address, 2)()).accesses).toEqual([]);
  });
});
