// The 68881's conditional instructions, and the saving of its internal state.
import {
  type Definition,
  define,
  demand,
  type Fields,
  type Form,
  form,
  Modes,
  sized,
} from '../instructions/encoding.ts';
import { conditionalBranch, decrementAndBranch, setOnCondition, trapOnCondition } from '../instructions/flow.ts';
import { locate, read } from '../instructions/operands.ts';
import { privileged } from '../instructions/system.ts';
import { Vector } from '../processor.ts';
import { floatCondition } from './conditions.ts';
import { CONTROL_REGISTERS } from './multiple.ts';
import { storeLongs } from './operands.ts';

/** Every instruction is complete before the next begins, so the state is always idle: a format word and six longs. */
const IDLE_FRAME = [0x1f18_0000, 0, 0, 0, 0, 0, 0];

function predicateWord(prefix: string, fields: Fields) {
  const predicate = fields.word();
  demand(predicate < 32);
  return floatCondition(prefix, predicate);
}

function branch(fields: Fields): Form {
  const size = fields.field('z') ? 4 : 2;
  const [name, condition] = floatCondition('fb', fields.field('c'));
  const target = fields.target(size);
  const isNoOperation = name === 'fbf' && size === 2 && fields.words[1] === 0;
  return isNoOperation ? form('fnop', [], () => undefined) : conditionalBranch(sized(name, size), condition, target);
}

function restoreState(fields: Fields): Form {
  const source = fields.operand(Modes.control | Modes.postincrement);
  return privileged('frestore', [source], (machine) => {
    const formatWord = machine.known(read(machine, source, 4)) >>> 16;
    const isNullFrame = formatWord >> 8 === 0;
    if (isNullFrame) {
      for (const control of CONTROL_REGISTERS) control.set(machine, 0);
      for (let number = 0; number < 8; number++) machine.setFloat(number, Number.NaN);
    } else if (formatWord !== IDLE_FRAME[0] >> 16) machine.raise(Vector.formatError);
    else if (source.mode === 'postincrement') locate(machine, source, 4 * (IDLE_FRAME.length - 1));
  });
}

export const floatControl = (): Definition[] => [
  define('1111 0010 1z0c cccc', branch),
  define('1111 0010 0100 1rrr', (fields) => decrementAndBranch(...predicateWord('fdb', fields), fields)),
  define('1111 0010 01ee eeee', (fields) => setOnCondition(...predicateWord('fs', fields), fields)),
  define('1111 0010 0111 101z', (fields) =>
    trapOnCondition(...predicateWord('ftrap', fields), fields, fields.field('z') ? 4 : 2),
  ),
  define('1111 0010 0111 1100', (fields) => trapOnCondition(...predicateWord('ftrap', fields), fields)),
  define('1111 0011 00ee eeee', (fields) => {
    const destination = fields.operand(Modes.controlAlterable | Modes.predecrement);
    return privileged('fsave', [destination], (machine) => {
      storeLongs(machine, locate(machine, destination, 4 * IDLE_FRAME.length), IDLE_FRAME);
    });
  }),
  define('1111 0011 01ee eeee', restoreState),
];
