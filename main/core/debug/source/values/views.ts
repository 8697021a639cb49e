// Values as rows for a window: a name, a text, and the expression by which to open or change it.
import { attempt, describeFailure } from '../../../os/status/status.ts';
import { isEditable } from './assign.ts';
import { evaluate } from './evaluate.ts';
import { formatValue } from './format.ts';
import type { NamedValue, Scope } from './scope.ts';
import { constant, readScalar, spanOf } from './storage.ts';
import { familyOf, fieldsOf, lengthOf, plain, typeName, type Value } from './value.ts';

export interface ValueView {
  name: string;
  expression: string;
  text: string;
  type: string;
  partCount: number;
  editable: boolean;
  failed: boolean;
  place?: { space: number; address: number; length: number };
}

const PARTS_AT_ONCE = 100;
const ITEMS_IN_A_ROW = 24;

const REGISTER_NAMES = [
  ...['d', 'a'].flatMap((bank) => Array.from({ length: 8 }, (_, number) => `${bank}${number}`)),
  ...Array.from({ length: 8 }, (_, number) => `fp${number}`),
  'pc',
  'sr',
];

function partCountOf(scope: Scope, value: Value): number {
  const type = plain(value.type);
  if (type.kind === 'array') return lengthOf(type);
  if (type.kind !== 'pointer') return fieldsOf(type).length;
  return ['void', 'routine'].includes(plain(type.target).kind) || !readScalar(scope, value) ? 0 : 1;
}

function describe(scope: Scope, name: string, expression: string, take: () => Value, hexadecimal = false): ValueView {
  const described = attempt(() => {
    const value = take();
    const { type, location } = value;
    return {
      text: formatValue(scope, value, { mostItems: ITEMS_IN_A_ROW, hexadecimal }),
      type: typeName(type, scope.language),
      partCount: partCountOf(scope, value),
      editable: isEditable(scope, expression, value),
      place:
        location.kind === 'memory'
          ? { space: scope.space, address: location.address, length: spanOf(value) }
          : undefined,
    };
  });
  if (!described.failure) return { name, expression, failed: false, ...described.value };
  return {
    name,
    expression,
    failed: true,
    text: describeFailure(described.failure),
    type: '',
    partCount: 0,
    editable: false,
  };
}

export const viewExpression = (scope: Scope, expression: string, name = expression): ValueView =>
  describe(scope, name, expression, () => evaluate(expression, scope));

export const viewVariables = (scope: Scope, variables: NamedValue[]): ValueView[] =>
  variables.map(({ name, value }) => describe(scope, name, name, () => value));

export function viewRegisters(scope: Scope): ValueView[] {
  const names = scope.frame ? REGISTER_NAMES : [];
  return names.map((name) => describe(scope, name, `$${name}`, () => scope.valueNamed(`$${name}`), true));
}

/** Fields, elements from the `first`, or what a pointer leads to. */
export function viewParts(scope: Scope, expression: string, first: number): ValueView[] {
  const type = plain(evaluate(expression, scope).type);
  const whole = /^[\w$.^[\]]+$/.test(expression) ? expression : `(${expression})`;
  if (type.kind === 'pointer') {
    const isC = scope.language === 'c';
    return [viewExpression(scope, isC ? `*${whole}` : `${whole}^`, isC ? '*' : '^')];
  }
  if (type.kind !== 'array') {
    const fields = fieldsOf(type).slice(first, first + PARTS_AT_ONCE);
    return fields.map(({ name }) => viewExpression(scope, `${whole}.${name}`, name));
  }
  return Array.from({ length: Math.max(0, Math.min(PARTS_AT_ONCE, lengthOf(type) - first)) }, (_, offset) => {
    const index = type.low + first + offset;
    const isNamed = type.index && familyOf(type.index).kind === 'enumeration';
    const label = type.index && isNamed ? formatValue(scope, constant(type.index, index)) : index;
    return viewExpression(scope, `${whole}[${index}]`, `[${label}]`);
  });
}
