// Collects the locals and statements of one routine.
import { load, local, store } from '../../ir/build.ts';
import { CodeBudget } from '../../ir/code-budget.ts';
import {
  type Expression,
  type Label,
  type Local,
  type LocalId,
  type ScalarType,
  type Statement,
  scalarLocal,
} from '../../ir/ir.ts';
import type { Entity } from '../tree.ts';
import { variableAlignment } from '../types/layout.ts';
import { isAggregate, isVolatile, sizeOf, storageOf, type Type } from '../types/types.ts';

/** A volatile variable is given no scalar type, which keeps it out of the registers. */
export function localFor(type: Type): Local {
  const inMemory = isAggregate(type) || isVolatile(type);
  return { size: sizeOf(type), alignment: variableAlignment(type), type: inMemory ? undefined : storageOf(type) };
}

export class RoutineBuilder {
  readonly locals: Local[] = [];
  readonly body: Statement[] = [];
  /** What a `previous` node reads: the old value of the target of the update being lowered. */
  previous: Expression | undefined;
  private readonly variables = new Map<Entity, LocalId>();
  /** Temporaries by shape. They last for one statement and are then used again, which keeps frames small. */
  private readonly pools = new Map<string, { ids: LocalId[]; inUse: number }>();
  private labels = 0;

  constructor(private readonly budget = new CodeBudget()) {}

  emit(statement: Statement): void {
    this.budget.charge(statement);
    this.body.push(statement);
  }

  newLabel(): Label {
    return this.labels++;
  }

  place(label: Label): void {
    this.emit({ op: 'label', label });
  }

  jump(label: Label): void {
    this.emit({ op: 'jump', label });
  }

  addLocal(description: Local): LocalId {
    return this.locals.push(description) - 1;
  }

  localOf(variable: Entity): LocalId {
    const id = this.variables.get(variable) ?? this.addLocal(localFor(variable.type));
    this.variables.set(variable, id);
    return id;
  }

  /** One that is only loaded and stored whole, and so may live in a register. */
  temporary(type: ScalarType): LocalId {
    return this.fromPool(type, () => scalarLocal(type));
  }

  /** One whose address is used. */
  scratch(size: number): LocalId {
    return this.fromPool(`${size} bytes`, () => ({ size, alignment: size < 4 ? 2 : 4 }));
  }

  releaseTemporaries(): void {
    for (const pool of this.pools.values()) pool.inUse = 0;
  }

  /** Computes a value now, so that later statements cannot change it. */
  save(value: Expression, storage: ScalarType): Expression {
    if (value.op === 'integer' || value.op === 'real' || value.op === 'symbol' || value.op === 'local') return value;
    const type = registerType(storage);
    const address = local(this.temporary(type));
    this.emit(store(type, address, value));
    return load(type, address);
  }

  private fromPool(shape: string, describe: () => Local): LocalId {
    const pool = this.pools.get(shape) ?? { ids: [], inUse: 0 };
    this.pools.set(shape, pool);
    if (pool.inUse === pool.ids.length) pool.ids.push(this.addLocal(describe()));
    return pool.ids[pool.inUse++];
  }
}

/** The type that holds a loaded value without narrowing it. */
export function registerType(storage: ScalarType): ScalarType {
  if (storage === 'f32' || storage === 'f64') return 'f64';
  return storage === 'pointer' ? 'pointer' : 'i32';
}
