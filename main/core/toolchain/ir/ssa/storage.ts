// Decides which locals become SSA values, and gives the rest their places in the frame.
import { roundUp } from '../../../support/bytes.ts';
import { type Expression, isRealType, type LocalId, type Routine, SCALAR_SIZE, type ScalarType } from '../ir.ts';
import { expressionsOf, forEachOperand } from '../walk.ts';

/** From A6: past the saved A6 and the return address. */
export const FIRST_ARGUMENT = 8;

export interface FrameLayout {
  /** From A6, by local. A promoted parameter has one too: it is where the value arrives. */
  offsets: (number | undefined)[];
  /** Bytes in use below A6. */
  size: number;
  argumentsEnd: number;
}

export interface Storage extends FrameLayout {
  /** By local, the type of each one that is kept out of memory. */
  promoted: (ScalarType | undefined)[];
}

/** Which locals may leave memory. */
export type Promotion = 'all' | 'temporaries' | 'none';

type Usage = 'unused' | 'whole' | 'addressed';

function place(layout: FrameLayout, routine: Routine, id: LocalId): void {
  const { size, alignment } = routine.locals[id];
  layout.size = roundUp(layout.size + size, size > 1 ? Math.min(4, Math.max(2, alignment)) : 1);
  layout.offsets[id] = -layout.size;
}

/** The part of a frame that nested routines can see. It does not depend on how the routine is optimised. */
export function layOutSharedFrame(routine: Routine): FrameLayout {
  const layout: FrameLayout = { offsets: routine.locals.map(() => undefined), size: 0, argumentsEnd: FIRST_ARGUMENT };
  for (const id of routine.parameters) {
    layout.offsets[id] = layout.argumentsEnd;
    layout.argumentsEnd += roundUp(routine.locals[id].size, 2);
  }
  routine.locals.forEach(({ captured }, id) => {
    if (captured && layout.offsets[id] === undefined) place(layout, routine, id);
  });
  return layout;
}

function surveyLocals({ locals, body, staticLink }: Routine): Usage[] {
  const usages = locals.map((): Usage => 'unused');
  const mention = (id: LocalId, as?: ScalarType) => {
    const { type } = locals[id];
    const isWhole =
      as === type || (as && type && !isRealType(as) && !isRealType(type) && SCALAR_SIZE[as] === SCALAR_SIZE[type]);
    if (usages[id] !== 'addressed') usages[id] = as && isWhole ? 'whole' : 'addressed';
  };
  const visitAccess = (access: { address: Expression; type: ScalarType; volatile?: boolean }) => {
    if (access.address.op === 'local' && !access.volatile) mention(access.address.id, access.type);
    else visit(access.address);
  };
  const visit = (expression: Expression) => {
    if (expression.op === 'local') mention(expression.id);
    else if (expression.op === 'load') visitAccess(expression);
    else forEachOperand(expression, visit);
  };
  if (staticLink !== undefined) mention(staticLink, 'pointer');
  for (const statement of body) {
    if (statement.op === 'store') {
      visitAccess(statement);
      visit(statement.value);
      continue;
    }
    expressionsOf(statement).forEach(visit);
    if (statement.op === 'call' && statement.result) mention(statement.result.local, statement.result.type);
    if (statement.op === 'changeStatusRegister' && statement.old !== undefined) {
      mention(statement.old, locals[statement.old].type ?? 'u16');
    }
  }
  return usages;
}

export function planStorage(routine: Routine, promotion: Promotion): Storage {
  const { locals } = routine;
  const usages = surveyLocals(routine);
  const promoted = locals.map(({ type, captured, info }, id) => {
    const isTemporary = !info && id !== routine.staticLink;
    const isAllowed = promotion === 'all' || (promotion === 'temporaries' && isTemporary);
    return isAllowed && !captured && usages[id] !== 'addressed' ? type : undefined;
  });
  const { offsets, size, argumentsEnd } = layOutSharedFrame(routine);
  const storage: Storage = { offsets, size, argumentsEnd, promoted };
  const ids = locals.map((_, id) => id);

  // Small ones first, so that they get short displacements.
  const needsPlace = (id: LocalId) =>
    !storage.promoted[id] && storage.offsets[id] === undefined && (usages[id] !== 'unused' || locals[id].info);
  for (const id of ids.filter(needsPlace).sort((left, right) => locals[left].size - locals[right].size)) {
    place(storage, routine, id);
  }
  storage.size = roundUp(storage.size, 4);
  return storage;
}
