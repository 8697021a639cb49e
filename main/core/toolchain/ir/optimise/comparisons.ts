// Puts comparisons and branches in their most direct form, and decides those whose outcome is known.
import { foldRelation, OPPOSITE_RELATION, SWAPPED_RELATION } from '../fold.ts';
import type { Value } from '../ssa/graph.ts';
import { isConstant, isInteger } from '../ssa/properties.ts';
import { constantOf, isNegatedTruth, type Rewriter } from './algebra.ts';

/** The outcome, if the operands' bounds settle it. */
function decide({ relation, as, operands: [left, right] }: Value): boolean | undefined {
  if (as === 'real') return undefined;
  if (left === right) return foldRelation(relation, 0, 0);
  if (relation === '==' || relation === '!=') {
    return left.high < right.low || left.low > right.high ? relation === '!=' : undefined;
  }
  const boundsOf = ({ low, high }: Value) => {
    if (as === 'signed') return [low, high];
    return low < 0 && high >= 0 ? [0, 2 ** 32 - 1] : [low >>> 0, high >>> 0];
  };
  const [leftLow, leftHigh] = boundsOf(left);
  const [rightLow, rightHigh] = boundsOf(right);
  const outcome = foldRelation(relation, leftLow, rightHigh);
  return outcome === foldRelation(relation, leftHigh, rightLow) ? outcome : undefined;
}

/** For a bit field that has been shifted into place: the word it came from, and the bits that decide if it is zero. */
function unshifted(tested: Value): { word: Value; mask: number } | undefined {
  const mask = constantOf(tested, 'and');
  const shifted = mask === undefined ? tested : tested.operands[0];
  const word = shifted.operands[0];
  const up = constantOf(shifted, 'shiftLeft');
  if (up !== undefined) return mask === undefined ? undefined : { word, mask: mask >>> up };
  if (mask === undefined) {
    const down = constantOf(shifted, 'shiftRight');
    return down !== undefined && word.op === 'shiftLeft' ? { word, mask: -1 << down } : undefined;
  }
  const down = constantOf(shifted, 'shiftRightUnsigned');
  return down === undefined ? undefined : { word, mask: mask << down };
}

/** One step towards testing what `tested == 0` or `tested != 0` is really about. Says whether it took one. */
function lookThrough(rewriter: Rewriter, test: Value): boolean {
  const tested = test.operands[0];
  const inner = tested.operands[0];
  if (tested.op === 'compare' && (test.relation === '!=' || tested.as !== 'real')) {
    test.relation = test.relation === '!=' ? tested.relation : OPPOSITE_RELATION[tested.relation];
    test.as = tested.as;
    test.operands = [...tested.operands];
    return true;
  }
  if (tested.op === 'negate') {
    test.operands[0] = inner;
    return true;
  }
  const isInverted =
    (tested.op === 'not' && isNegatedTruth(inner)) ||
    (constantOf(tested, 'xor') === 1 && inner.low >= 0 && inner.high <= 1);
  if (isInverted) {
    test.operands[0] = inner;
    test.relation = OPPOSITE_RELATION[test.relation];
    return true;
  }
  const field = unshifted(tested);
  if (field) test.operands[0] = rewriter.make('and', field.word, rewriter.graph.integer(field.mask));
  return field !== undefined;
}

/** Rewrites a `compare` or `branch` in place. Returns its outcome if that is known. */
export function simplifyComparison(rewriter: Rewriter, test: Value): boolean | undefined {
  while (test.as !== 'real') {
    if (isConstant(test.operands[0]) && test.operands[1].op !== 'integer') {
      test.operands.reverse();
      test.relation = SWAPPED_RELATION[test.relation];
    }
    const [left, right] = test.operands;
    if (!isInteger(right, 0)) break;
    if (test.as === 'signed' && left.high <= 0 && (test.relation === '<' || test.relation === '>=')) {
      test.relation = test.relation === '<' ? '!=' : '==';
    }
    if ((test.relation !== '==' && test.relation !== '!=') || !lookThrough(rewriter, test)) break;
  }
  return decide(test);
}
