// Labels, and the statements that a `goto` may not enter.
import type { Label } from '../../model/program.ts';
import { Code } from '../../reporter.ts';
import type { Name } from '../../syntax/tree.ts';
import { type Checker, type Region, shown } from '../context.ts';

/** 010 and 10 are one label. */
export const labelKey = (name: Name): string => (name.kind === 'integer' ? String(name.value) : name.text);

export function within<Result>(checker: Checker, description: string, isLoop: boolean, check: () => Result): Result {
  const outer = checker.region;
  checker.region = { outer, description, isLoop };
  const result = check();
  checker.region = outer;
  return result;
}

export const isInLoop = (region?: Region): boolean => region !== undefined && (region.isLoop || isInLoop(region.outer));

function undeclared(checker: Checker, name: Name): Label {
  const label = { name: labelKey(name), owner: checker.block.routine };
  checker.refuse(name, `The label ${shown(label.name)} has not been declared in this block.`, Code.undeclared);
  checker.block.scope.labels.set(label.name, label);
  return label;
}

export function placeLabel(checker: Checker, name: Name): Label {
  const label = checker.block.scope.labels.get(labelKey(name)) ?? undeclared(checker, name);
  if (checker.labelRegions.has(label)) checker.refuse(name, `The label ${shown(label.name)} is placed twice.`);
  checker.labelRegions.set(label, checker.region);
  return label;
}

export function referToLabel(checker: Checker, name: Name): Label {
  const label = checker.scope.findLabel(labelKey(name)) ?? undeclared(checker, name);
  const isLocal = label.owner === checker.block.routine;
  if (!isLocal) label.reachedFromInside = true;
  const gotos = checker.gotos.get(label) ?? [];
  gotos.push({ at: name, region: isLocal ? checker.region : undefined });
  checker.gotos.set(label, gotos);
  return label;
}

const encloses = (outer: Region, inner?: Region): boolean =>
  inner !== undefined && (inner === outer || encloses(outer, inner.outer));

/** At the end of a block, when all its labels and every `goto` to them have been seen. */
export function checkGotos(checker: Checker): void {
  for (const label of checker.block.scope.labels.values()) {
    const region = checker.labelRegions.get(label);
    for (const { at, region: from } of checker.gotos.get(label) ?? []) {
      if (!checker.labelRegions.has(label)) {
        // After a syntax error, the label may be on a statement that could not be read.
        if (!checker.reporter.isIncomplete) checker.refuse(at, `The label ${shown(label.name)} is on no statement.`);
      } else if (region && !encloses(region, from)) {
        checker.refuse(at, `This GOTO would enter ${region.description} from outside.`, Code.gotoIntoStatement);
      }
    }
  }
}
