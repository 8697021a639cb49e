import { expect, it } from 'vitest';
import { add, integer, real, symbol } from '../../../../main/core/toolchain/ir/build.ts';
import { checkModule, IrError } from '../../../../main/core/toolchain/ir/check.ts';
import { get, give, jump, label, line, moduleOf, routine, scalar, set } from '../m68k/support/modules.ts';

const withBody = (...body) => moduleOf([routine('f', { locals: [scalar()], body: [line(7), ...body] })]);
const field = { offset: integer(12), width: 8, signed: false, container: 2 };

it.each([
  ['In f, at line 7: label 4 is never placed.', withBody(jump(4))],
  ['label 1 is placed twice', withBody(label(1), label(1))],
  ['there is no local 3', withBody(set(0, get(3)))],
  ["'real' stands where a value of integer kind must", withBody(set(0, add(get(0), real(1))))],
  ['4294967295 is no signed 32-bit number', withBody(set(0, { op: 'integer', value: 0xffffffff }))],
  ['without a result returns a value', withBody(give(integer(1)))],
  ['local 0 of f is not captured', withBody(set(0, { op: 'outerLocal', routine: 'f', id: 0, frame: integer(0) }))],
  ['is not an outer target', withBody(label(1), { op: 'jumpOut', routine: 'f', frame: integer(0), label: 1 })],
  ['within its container', withBody(set(0, { op: 'loadBits', address: symbol('csr'), field, volatile: true }))],
  [
    'take more than 1073741824 bytes',
    moduleOf([routine('f', { locals: [{ size: 2 ** 31, alignment: 2 }], body: [] })]),
  ],
  ['f is defined twice', moduleOf([routine('f', { body: [] }), routine('f', { body: [] })])],
  ['undeclared section odd', moduleOf([routine('f', { section: 'odd', body: [] })])],
])('says: %s', (message, module) => {
  expect(() => checkModule(module)).toThrow(IrError);
  expect(() => checkModule(module)).toThrow(message);
});
