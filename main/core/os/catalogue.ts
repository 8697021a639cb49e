// Everything that a release offers, by the names that a node's state refers to it by. All nodes can share one.
import type { Family } from './calls/family.ts';
import { type SystemRoutine, type SystemVariable, systemCallTask } from './calls/routine.ts';
import { type SystemFile, SystemFiles } from './files/system-files.ts';
import { programTask } from './process/program.ts';
import type { TaskDefinition } from './process/task.ts';
import { BASIC_STREAM_KINDS } from './streams/basic-kinds.ts';
import type { StreamKind } from './streams/stream-kind.ts';
import { terminalStream } from './streams/terminal.ts';
import type { Subsystem } from './subsystem.ts';

function byName<Item extends { name: string }>(items: Item[]): Map<string, Item> {
  const map = new Map<string, Item>();
  for (const item of items) {
    if (map.has(item.name)) throw new Error(`"${item.name}" is declared twice.`);
    map.set(item.name, item);
  }
  return map;
}

export class Catalogue {
  readonly families: Family[];
  readonly routines: Map<string, SystemRoutine>;
  readonly variables: Map<string, SystemVariable>;
  readonly streamKinds: Map<string, StreamKind>;
  readonly systemFiles: SystemFiles;
  readonly interruptServices: NonNullable<Subsystem['serviceInterrupts']>[];
  private readonly tasks: Map<string, TaskDefinition<unknown, unknown>>;

  constructor(
    readonly subsystems: readonly Subsystem[],
    moreFiles: (families: Family[]) => SystemFile[],
  ) {
    const gather = <Item>(pick: (subsystem: Subsystem) => Item[] | undefined) =>
      subsystems.flatMap((subsystem) => pick(subsystem) ?? []);
    this.families = gather(({ families }) => families);
    this.interruptServices = subsystems.flatMap(({ serviceInterrupts }) => serviceInterrupts ?? []);
    this.routines = byName([...gather(({ routines }) => routines), ...this.families.flatMap(({ calls }) => calls)]);
    this.variables = byName([
      ...gather(({ variables }) => variables),
      ...this.families.flatMap(({ variables }) => variables ?? []),
    ]);
    for (const family of this.families) this.addPascalNames(family);
    this.streamKinds = byName([...BASIC_STREAM_KINDS, terminalStream, ...gather(({ streamKinds }) => streamKinds)]);
    this.tasks = byName([programTask, systemCallTask, ...gather(({ tasks }) => tasks)].map((task) => task.definition));
    this.systemFiles = new SystemFiles([
      { path: '/dev/null', type: 'null', make: () => '' },
      ...gather(({ files }) => files?.()),
      ...moreFiles(this.families),
    ]);
  }

  task(name: string): TaskDefinition<unknown, unknown> {
    const task = this.tasks.get(name);
    if (!task) throw new Error(`There is no task "${name}".`);
    return task;
  }

  /** Pascal's object files have every name in lower case. */
  private addPascalNames({ calls, variables = [] }: Family): void {
    for (const call of calls) this.routines.set((call.pascalName ?? call.name).toLowerCase(), call);
    for (const variable of variables) this.variables.set(variable.name.toLowerCase(), variable);
  }
}
