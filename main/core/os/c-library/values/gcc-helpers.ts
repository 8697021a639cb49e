// The routines of libgcc that GCC's code calls where the processor has no instruction: mostly 64-bit arithmetic.
import type { CallContext } from '../../calls/routine.ts';
import { FaultError, fault } from '../../process/fault.ts';
import { FaultStatus } from '../../status/codes.ts';
import {
  define,
  defineFloat,
  defineReal,
  defineWide,
  type LibraryPart,
  NULL,
  takeFloat,
  takeWide,
  writeLongs,
} from '../calling.ts';
import { decodeReal, valueOfReal } from '../formats/real-text.ts';

type Take = (call: CallContext) => bigint;

const takeUnsignedWide: Take = (call) => BigInt.asUintN(64, takeWide(call));
const takeNarrow: Take = (call) => BigInt(call.takeLong());
const takeUnsignedNarrow: Take = (call) => BigInt(call.takeAddress());

function takeDivision(call: CallContext, take: Take): { quotient: bigint; remainder: bigint } {
  const [dividend, divisor] = [take(call), take(call)];
  if (divisor === 0n) throw new FaultError(fault(FaultStatus.zeroDivide));
  return { quotient: dividend / divisor, remainder: dividend % divisor };
}

/** `prefix` is `u` for the unsigned forms. */
function defineIntegerHelpers(prefix: string, wide: Take, narrow: Take) {
  return [
    defineWide(`__${prefix}divdi3`, (call) => takeDivision(call, wide).quotient),
    defineWide(`__${prefix}moddi3`, (call) => takeDivision(call, wide).remainder),
    defineWide(`__${prefix}divmoddi4`, (call) => {
      const { quotient, remainder } = takeDivision(call, wide);
      const address = call.takeAddress();
      const halves = [remainder >> 32n, BigInt.asIntN(32, remainder)];
      if (address !== NULL) writeLongs(call, address, halves.map(Number));
      return quotient;
    }),
    define(`__${prefix}divsi3`, (call) => Number(takeDivision(call, narrow).quotient)),
    define(`__${prefix}modsi3`, (call) => Number(takeDivision(call, narrow).remainder)),
    define(`__${prefix}cmpdi2`, (call) => 1 + Math.sign(Number(wide(call) - wide(call)))),
  ];
}

/** By GCC's name for the machine mode. */
const TAKE_REAL: Record<string, (call: CallContext) => number> = {
  sf: takeFloat,
  df: (call) => call.takeDouble(),
  xf: (call) => valueOfReal(decodeReal(call.memory.readBytes(call.takeSlot(12), 12))),
};

function defineConversions([mode, takeReal]: [string, (call: CallContext) => number]) {
  const defineResult = mode === 'sf' ? defineFloat : defineReal;
  const truncate = (call: CallContext) => {
    const value = takeReal(call);
    return Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;
  };
  return [
    defineResult(`__floatdi${mode}`, (call) => Number(takeWide(call))),
    defineResult(`__floatundi${mode}`, (call) => Number(takeUnsignedWide(call))),
    defineWide(`__fix${mode}di __fixuns${mode}di`, truncate),
    defineResult(`__powi${mode}2`, (call) => takeReal(call) ** call.takeLong()),
  ];
}

/** `si` works on 32 bits and `di` on 64. */
function defineBitCounts(mode: 'si' | 'di', take: Take) {
  const takeBits = (call: CallContext) =>
    take(call)
      .toString(2)
      .padStart(mode === 'si' ? 32 : 64, '0');
  const ones = (call: CallContext) => takeBits(call).replaceAll('0', '').length;
  const lowestOne = (call: CallContext) => [...takeBits(call)].reverse().indexOf('1');
  return [
    define(`__popcount${mode}2`, ones),
    define(`__parity${mode}2`, (call) => ones(call) % 2),
    define(`__clz${mode}2`, (call) => takeBits(call).indexOf('1')),
    define(`__ctz${mode}2`, lowestOne),
    define(`__ffs${mode}2 ${mode === 'si' ? 'ffs' : 'ffsll'}`, (call) => lowestOne(call) + 1),
  ];
}

const takeShift = (call: CallContext) => BigInt(call.takeLong() & 63);

const takeReversed = (call: CallContext, size: number) =>
  call.memory.readBytes(call.takeSlot(size), size).reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);

export const gccHelpers: LibraryPart = {
  routines: [
    ...defineIntegerHelpers('', takeWide, takeNarrow),
    ...defineIntegerHelpers('u', takeUnsignedWide, takeUnsignedNarrow),
    ...Object.entries(TAKE_REAL).flatMap(defineConversions),
    ...defineBitCounts('si', takeUnsignedNarrow),
    ...defineBitCounts('di', takeUnsignedWide),
    define('__mulsi3', (call) => Math.imul(call.takeLong(), call.takeLong())),
    defineWide('__muldi3', (call) => takeWide(call) * takeWide(call)),
    defineWide('__negdi2', (call) => -takeWide(call)),
    defineWide('__ashldi3', (call) => takeWide(call) << takeShift(call)),
    defineWide('__ashrdi3', (call) => takeWide(call) >> takeShift(call)),
    defineWide('__lshrdi3', (call) => takeUnsignedWide(call) >> takeShift(call)),
    define('__bswapsi2', (call) => Number(takeReversed(call, 4))),
    defineWide('__bswapdi2', (call) => takeReversed(call, 8)),
  ],
};
