// Lowering's entry: a checked program in, an IR module out.
import { load, local, store } from '../../ir/build.ts';
import type { Expression, Module, VariableInfo } from '../../ir/ir.ts';
import type { DeclaredType } from '../../symbol-map.ts';
import { passesByValue, passesCapacity } from '../model/convention.ts';
import { variableAlignment } from '../model/layout.ts';
import type { Program, Routine, Variable } from '../model/program.ts';
import { holdsFile, INTEGER32 } from '../model/types.ts';
import type { PascalOptions } from '../options.ts';
import { positionOf } from '../reporter.ts';
import { copyPlace } from './assignment.ts';
import { registerResult } from './calls.ts';
import { variablePlace } from './places.ts';
import { RETURN_LABEL, RoutineBuilder } from './routine-builder.ts';
import { callRunTime } from './run-time.ts';
import { clear, lowerStatements } from './statements.ts';
import { lowerVariable } from './static-data.ts';
import { loadBits, loadScalar, placeAt, scalarTypeOf } from './storage.ts';
import { UnitBuilder } from './unit-builder.ts';

export function lowerProgram(
  program: Program,
  sourceFile: string,
  options: PascalOptions,
): { module: Module; types: DeclaredType[] } {
  const { name, sections, main } = program;
  const module: Module = { name, language: 'pascal', sourceFile, sections, routines: [], data: [], externals: [] };
  const unit = new UnitBuilder(program, module, options);
  for (const variable of program.variables) lowerVariable(unit, variable);
  const mainBuilder = main.body && new RoutineBuilder(unit, main);
  for (const routine of program.routines) if (routine.body) lowerRoutine(new RoutineBuilder(unit, routine));
  if (mainBuilder) {
    lowerRoutine(mainBuilder);
    if (!program.unit) module.entry = mainBuilder.ir.name;
  }
  for (const adapter of unit.pending) lowerRoutine(new RoutineBuilder(unit, adapter));
  const types = program.types.map(({ name, at, type }) => ({
    name,
    type: unit.debugTypes.of(type),
    position: positionOf(at),
  }));
  return { module, types };
}

function lowerRoutine(builder: RoutineBuilder): void {
  const { routine, ir, unit } = builder;
  const { signature, body, result } = routine;
  if (!body) return;
  ir.result = registerResult(signature);
  ir.resultType = result && unit.debugTypes.of(result.type);
  const resultAddress = result && !ir.result ? takeAddressSlot(builder) : undefined;
  for (const parameter of routine.parameters) takeParameter(builder, parameter, routine);
  for (const parameter of routine.parameters) takeCapacity(builder, parameter);
  for (const variable of result ? [result, ...routine.locals] : routine.locals) {
    const address = local(addVariable(builder, variable));
    if (holdsFile(variable.type)) clear(builder, address, variable.type.size);
  }
  if (routine === unit.program.main && unit.mainFrame) builder.emit(store('pointer', unit.mainFrame, { op: 'frame' }));

  // Its starter stands still until the process has copied its arguments.
  if (routine.isProcess) callRunTime(builder, 'begin_process');
  lowerStatements(builder, body.statements);
  builder.emit({ op: 'label', label: RETURN_LABEL, outerTarget: routine.isExitedFromInside });
  builder.line(body.end);
  const place = result && variablePlace(builder, result);
  if (place && resultAddress) copyPlace(builder, placeAt(resultAddress, place.type), place);
  const value = place && ir.result && (place.type.kind === 'real' ? loadScalar : loadBits)(builder, place);
  builder.emit({ op: 'return', value });
  unit.module.routines.push(ir);
}

function infoOf({ unit }: RoutineBuilder, variable: Variable): VariableInfo {
  const info = unit.debugTypes.infoOf(variable);
  if (variable.type.kind === 'routine') info.type = { kind: 'pointer', target: info.type };
  return { ...info, parameter: variable.storage.kind === 'parameter' };
}

function addVariable(builder: RoutineBuilder, variable: Variable): number {
  const { type } = variable;
  const id = builder.addLocal({
    size: type.size,
    alignment: variableAlignment(type),
    type: scalarTypeOf(type),
    info: infoOf(builder, variable),
  });
  builder.variables.set(variable, { id, indirect: false });
  return id;
}

/** Adds an argument slot that holds an address, and gives that address. */
function takeAddressSlot(builder: RoutineBuilder, variable?: Variable): Expression {
  const id = builder.addScalar('pointer');
  builder.ir.parameters.push(id);
  if (variable) {
    builder.ir.locals[id].info = { ...infoOf(builder, variable), indirect: true };
    builder.variables.set(variable, { id, indirect: true });
  }
  return load('pointer', local(id));
}

function takeCapacity(builder: RoutineBuilder, variable: Variable): void {
  if (variable.storage.kind !== 'parameter' || !passesCapacity(variable.storage.parameter)) return;
  const capacity = { ...variable, type: INTEGER32 };
  const id = builder.addScalar('i32');
  builder.ir.parameters.push(id);
  builder.variables.set(capacity, { id, indirect: false });
  builder.unit.capacities.set(variable, capacity);
}

function takeParameter(builder: RoutineBuilder, variable: Variable, { signature }: Routine): void {
  if (variable.storage.kind !== 'parameter') return;
  const { parameter } = variable.storage;
  if (passesByValue(parameter, signature)) {
    builder.ir.parameters.push(addVariable(builder, variable));
  } else if (parameter.mode === 'value') {
    const original = placeAt(takeAddressSlot(builder), variable.type);
    copyPlace(builder, placeAt(local(addVariable(builder, variable)), variable.type), original);
  } else {
    takeAddressSlot(builder, variable);
  }
}
