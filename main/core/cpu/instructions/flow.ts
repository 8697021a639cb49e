// Branches, calls, returns and traps. The 68881 has the same four conditional instructions, and shares their forms.
import { A7, Vector } from '../processor.ts';
import { type Definition, define, type Fields, type Form, form, Modes, type Shown, sized } from './encoding.ts';
import { CONDITION_NAMES, setCcr, testCondition } from './flags.ts';
import type { Machine } from './machine.ts';
import { displaced, immediate, locate, type Operand, pop, push, register, setLowPart, write } from './operands.ts';
import { addressText } from './syntax.ts';
import { add, and, isZero, notEqual, subtract, type Value, zeroExtend } from './values.ts';

export type Condition = (machine: Machine) => Value;

export const conditionalBranch = (name: string, condition: Condition, target: number): Form =>
  form(name, [addressText(target)], (machine) => machine.branchIf(condition(machine), target));

export function decrementAndBranch(name: string, condition: Condition, fields: Fields): Form {
  const counter = fields.field('r');
  const target = fields.target(2);
  return form(name, [register(counter), addressText(target)], (machine) => {
    const unmet = isZero(condition(machine));
    const count = machine.get(counter);
    setLowPart(machine, counter, 2, subtract(count, unmet));
    machine.branchIf(and(unmet, notEqual(zeroExtend(count, 2), 0)), target);
  });
}

export function setOnCondition(name: string, condition: Condition, fields: Fields): Form {
  const destination = fields.operand(Modes.dataAlterable);
  return form(name, [destination], (machine) => write(machine, destination, 1, subtract(0, condition(machine))));
}

/** The optional operand is there for the handler to read. */
export function trapOnCondition(name: string, condition: Condition, fields: Fields, size?: 2 | 4): Form {
  return form(size ? sized(name, size) : name, size ? [immediate(fields.constant(size))] : [], (machine) => {
    if (machine.rarely(condition(machine))) machine.raise(Vector.trapV);
  });
}

function conditionOf(prefix: string, code: number): [name: string, condition: Condition] {
  return [prefix + CONDITION_NAMES[code], (machine) => testCondition(machine, code)];
}

function call(name: string, shown: Shown, destination: Operand, returnAddress: number): Form {
  const execute = (machine: Machine) => {
    const target = locate(machine, destination, 4);
    push(machine, returnAddress);
    machine.jump(target);
  };
  return form(name, [shown], execute, 'call');
}

function branch(fields: Fields): Form {
  const short = (fields.field('d') << 24) >> 24;
  const size = short === 0 ? 2 : 4;
  const isShort = short !== 0 && short !== -1;
  const target = isShort ? (fields.next + short) | 0 : fields.target(size);
  const withSize = (name: string) => (isShort ? `${name}.s` : sized(name, size));
  const code = fields.field('c');
  if (code === 1) return call(withSize('bsr'), addressText(target), displaced('none', target), fields.next);
  const [name, condition] = conditionOf('b', code);
  return conditionalBranch(withSize(code === 0 ? 'bra' : name), condition, target);
}

function returnFrom(name: string, operands: Operand[], argumentBytes: number, restoresFlags = false): Form {
  const execute = (machine: Machine) => {
    if (restoresFlags) setCcr(machine, pop(machine, 2));
    machine.jump(pop(machine));
    machine.set(A7, add(machine.get(A7), argumentBytes));
  };
  return form(name, operands, execute, 'return');
}

export const raising = (name: string, operands: Shown[], vector: number): Form =>
  form(name, operands, (machine) => machine.raise(vector));

export const flow = (): Definition[] => [
  define('0110 cccc dddd dddd', branch),
  define('0101 cccc 1100 1rrr', (fields) => decrementAndBranch(...conditionOf('db', fields.field('c')), fields)),
  define('0101 cccc 11ee eeee', (fields) => setOnCondition(...conditionOf('s', fields.field('c')), fields)),
  define('0101 cccc 1111 101z', (fields) =>
    trapOnCondition(...conditionOf('trap', fields.field('c')), fields, fields.field('z') ? 4 : 2),
  ),
  define('0101 cccc 1111 1100', (fields) => trapOnCondition(...conditionOf('trap', fields.field('c')), fields)),
  define('0100 1110 0111 0110', (fields) =>
    trapOnCondition('trapv', (machine) => testCondition(machine, CONDITION_NAMES.indexOf('vs')), fields),
  ),
  define('0100 1110 11ee eeee', (fields) => {
    const destination = fields.operand(Modes.control);
    return form('jmp', [destination], (machine) => machine.jump(locate(machine, destination, 4)));
  }),
  define('0100 1110 10ee eeee', (fields) => {
    const destination = fields.operand(Modes.control);
    return call('jsr', destination, destination, fields.next);
  }),
  define('0100 1110 0111 0101', () => returnFrom('rts', [], 0)),
  define('0100 1110 0111 0111', () => returnFrom('rtr', [], 0, true)),
  define('0100 1110 0111 0100', (fields) => {
    const argumentBytes = fields.constant(2);
    return returnFrom('rtd', [immediate(argumentBytes)], argumentBytes);
  }),
  define('0100 1110 0111 0001', () => form('nop', [], () => undefined)),
  define('0100 1110 0100 vvvv', (fields) =>
    raising('trap', [immediate(fields.field('v'))], Vector.trap + fields.field('v')),
  ),
  define('0100 1010 1111 1100', () => raising('illegal', [], Vector.illegalInstruction)),
  // No hardware answers the breakpoint acknowledge cycle.
  define('0100 1000 0100 1vvv', (fields) => raising('bkpt', [immediate(fields.field('v'))], Vector.illegalInstruction)),
];
