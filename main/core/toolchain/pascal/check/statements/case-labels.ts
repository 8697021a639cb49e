// The labels of a `case` statement or of a record's variants.
import { sameFamily } from '../../model/compatibility.ts';
import { describeType, type Interval, type Type } from '../../model/types.ts';
import { Code, type Location } from '../../reporter.ts';
import type { Expression, Range } from '../../syntax/tree.ts';
import type { Checker } from '../context.ts';
import { checkOrdinalConstant } from '../values/expressions.ts';

/** The values of each arm. */
export function checkCaseLabels(checker: Checker, type: Type, arms: readonly { labels: Range[] }[]): Interval[][] {
  const labelValue = (written: Expression) => {
    const label = checkOrdinalConstant(checker, written);
    if (!label || type.kind === 'error' || sameFamily(label.type, type)) return label?.value;
    checker.refuse(written.at, `This label is ${describeType(label.type)}, and the CASE is on ${describeType(type)}.`);
    return undefined;
  };
  const intervals = arms.map(({ labels }) =>
    labels.flatMap((range): (Interval & { at: Location })[] => {
      const low = labelValue(range.low);
      const high = range.high ? labelValue(range.high) : low;
      if (range.high) checker.reporter.extension(range.low.at, 'A range of labels');
      return low === undefined || high === undefined || low > high ? [] : [{ low, high, at: range.low.at }];
    }),
  );
  let highest = Number.NEGATIVE_INFINITY;
  for (const { low, high, at } of intervals.flat().sort((a, b) => a.low - b.low)) {
    if (low <= highest) checker.refuse(at, 'This CASE already has a label of this value.', Code.repeatedCaseLabel);
    highest = Math.max(highest, high);
  }
  return intervals;
}
