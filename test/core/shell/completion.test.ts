import { expect, it } from 'vitest';
import { completeWord } from '../../../main/core/shell/completion.ts';
import { TestNode } from '../../support/node.ts';

const node = new TestNode({ files: { 'bm_lib.pas': '', 'bm_lib.bin': '', 'my notes': '', 'drivers/one.c': '' } });
node.open().run();
const complete = (line, cursor = line.length) =>
  completeWord(node.kernel, node.kernel.state.processes[0], line, cursor);

it.each([
  ['lvol', 'lvolfs '],
  ['args a; if exist', 'args a; if exist'],
  ['ld | abt', 'ld | abtsev '],
  ['catf bm', 'catf bm_lib.'],
  ['catf BM_LIB.P', 'catf bm_lib.pas '],
  ['catf <dr', 'catf <drivers/'],
  ['catf ~/drivers/', 'catf ~/drivers/one.c '],
  ['catf my', 'catf my@ notes '],
  ['catf my@ n', 'catf my@ notes '],
  ['/com/lvo', '/com/lvolfs '],
  ['help wildc', 'help wildcards '],
  ['catf nosuch/x', 'catf nosuch/x'],
])('completes %j', (line, completed) => {
  const { start, replacement } = complete(line);
  expect(line.slice(0, start) + replacement).toBe(completed);
});

it('offers the candidates at the cursor, and leaves the node as it was', () => {
  const before = structuredClone(node.kernel.state.door);
  expect(complete('cpf bm x', 6)).toEqual({
    start: 4,
    replacement: 'bm_lib.',
    candidates: ['bm_lib.bin', 'bm_lib.pas'],
  });
  expect(complete('ld /').candidates).toContain('/com/');
  expect(node.kernel.state.door).toEqual(before);
});
