// The 68881's general instructions: one operation word, and a command word that says what to do.
import {
  bitRange,
  type Definition,
  define,
  demand,
  type Fields,
  type Form,
  form,
  Modes,
  type Shown,
} from '../instructions/encoding.ts';
import type { Machine } from '../instructions/machine.ts';
import { immediate, read, register } from '../instructions/operands.ts';
import type { Value } from '../instructions/values.ts';
import { compareFloats, testFloat } from './conditions.ts';
import { FORMATS, PACKED } from './formats.ts';
import { moveControlRegisters, moveDataRegisters } from './multiple.ts';
import { decodeSource, floatRegisterName, modesForLength, writeParts } from './operands.ts';
import { OPERATIONS, romConstant } from './operations.ts';
import { roundToPrecision } from './rounding.ts';

const Code = { sineAndCosine: 0x30, compare: 0x38, test: 0x3a } as const;
/** As a source this format code means the constant ROM; as a destination, a k-factor in a register. */
const SPECIAL_FORMAT = 7;

function setResult(machine: Machine, target: number, value: Value): void {
  const rounded = roundToPrecision(machine, value);
  machine.setFloat(target, rounded);
  testFloat(machine, rounded);
}

function operate(command: number, suffix: string, shown: Shown, source: (machine: Machine) => Value): Form {
  const code = command & 0x7f;
  const target = bitRange(command, 9, 7);
  const operands = [shown, floatRegisterName(target)];
  if (code === Code.test) return form(`ftst.${suffix}`, [shown], (machine) => testFloat(machine, source(machine)));
  if (code === Code.compare) {
    return form(`fcmp.${suffix}`, operands, (machine) => {
      compareFloats(machine, machine.getFloat(target), source(machine));
    });
  }
  if ((code & ~7) === Code.sineAndCosine) {
    const pair = `${floatRegisterName(code & 7)}:${floatRegisterName(target)}`;
    return form(`fsincos.${suffix}`, [shown, pair], (machine) => {
      const angle = machine.known(source(machine));
      setResult(machine, code & 7, Math.cos(angle));
      setResult(machine, target, Math.sin(angle));
    });
  }
  const operation = OPERATIONS.get(code);
  demand(operation);
  return form(`${operation.name}.${suffix}`, operands, (machine) => {
    setResult(machine, target, operation.compute(machine, source(machine), machine.getFloat(target)));
  });
}

function fromRegister(fields: Fields, command: number): Form {
  demand(fields.field('e') === 0);
  const source = bitRange(command, 12, 10);
  return operate(command, 'x', floatRegisterName(source), (machine) => machine.getFloat(source));
}

function fromOutside(fields: Fields, command: number): Form {
  const formatCode = bitRange(command, 12, 10);
  if (formatCode === SPECIAL_FORMAT) {
    demand(fields.field('e') === 0);
    const offset = command & 0x7f;
    const target = bitRange(command, 9, 7);
    return form('fmovecr.x', [immediate(offset), floatRegisterName(target)], (machine) => {
      setResult(machine, target, romConstant(offset));
    });
  }
  const format = FORMATS[formatCode];
  const source = decodeSource(fields, Modes.data, format.length);
  return operate(command, format.suffix, source.shown, (machine) => format.toDouble(machine, source.read(machine)));
}

function moveOut(fields: Fields, command: number): Form {
  const formatCode = bitRange(command, 12, 10);
  const format = FORMATS[formatCode];
  const source = bitRange(command, 9, 7);
  const digits = formatCode === SPECIAL_FORMAT ? register(bitRange(command, 6, 4)) : immediate((command << 25) >> 25);
  const destination = fields.operand(modesForLength(Modes.dataAlterable, format.length));
  const shown = format === PACKED ? [destination, '{', digits, '}'] : destination;
  return form(`fmove.${format.suffix}`, [floatRegisterName(source), shown], (machine) => {
    const parts = format.fromDouble(machine, machine.getFloat(source), read(machine, digits, 4));
    writeParts(machine, destination, format.length, parts);
  });
}

/** By the top three bits of the command word. */
const COMMAND_CLASSES = [
  fromRegister,
  undefined,
  fromOutside,
  moveOut,
  moveControlRegisters,
  moveControlRegisters,
  moveDataRegisters,
  moveDataRegisters,
];

export const floatArithmetic = (): Definition[] => [
  define('1111 0010 00ee eeee', (fields) => {
    const command = fields.word();
    const decodeCommand = COMMAND_CLASSES[command >> 13];
    demand(decodeCommand);
    return decodeCommand(fields, command);
  }),
];
