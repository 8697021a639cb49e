// The part of the inspector that every worker has: the instruments that remember. The views are loaded when a window
// first asks for one.

import { inspectorArea } from '../../../../preload/contract/areas/inspector.ts';
import type { Handlers } from '../../../../preload/contract/define.ts';
import { BufferWatch } from '../../../core/debug/inspect/buffer-watch.ts';
import { CardWatch } from '../../../core/debug/inspect/card-watch.ts';
import { Timeline } from '../../../core/debug/timeline/timeline.ts';
import type { Workbench } from '../../../core/debug/workbench.ts';

type InspectorHandlers = Handlers<typeof inspectorArea>;

export function attachInspector(bench: Workbench): InspectorHandlers {
  for (const instrument of [Timeline, CardWatch, BufferWatch]) bench.use<object>(instrument);
  let loading: Promise<InspectorHandlers> | undefined;
  const forward = (name: string) => async (input: never) => {
    loading ??= import('./handlers.ts').then(({ inspectorHandlers }) => inspectorHandlers(bench));
    return (await loading)[name as keyof InspectorHandlers](input);
  };
  return Object.fromEntries(Object.keys(inspectorArea.calls).map((name) => [name, forward(name)])) as InspectorHandlers;
}
