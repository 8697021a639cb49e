// What commands, margins and other features' windows ask of the debugger.
import type { BreakpointView } from '../../preload/contract/areas/debugger.ts';
import { host } from '../connection/host.ts';
import { ask } from '../store.ts';
import { debuggerWindow } from './DebuggerWindow.tsx';
import { useDebugger } from './store.ts';

/** Stops the whole node at that moment, and shows its source line. The keyboard stays where it is. */
export async function goToMoment(time: number): Promise<void> {
  debuggerWindow.open({}, { focus: false });
  await host.call.goTo({ time: Math.max(0, Math.round(time)) });
}

export function breakpointsIn(path: string): BreakpointView[] {
  const all = useDebugger.getState().state?.breakpoints ?? [];
  // One that was typed as FILE:LINE has only a file's last name until its code is loaded.
  return all.filter(({ file }) => file !== undefined && (file === path || path.endsWith(`/${file}`)));
}

function breakpointAt(path: string, line: number): BreakpointView | undefined {
  return breakpointsIn(path).find(
    (each) => each.line === line || (each.place.kind === 'line' && each.place.line === line),
  );
}

export async function toggleBreakpoint(file: string, line: number): Promise<void> {
  const old = breakpointAt(file, line);
  if (old) await host.call.removeBreakpoint({ id: old.id });
  else await host.call.setBreakpoint({ place: { kind: 'line', file, line } });
}

export async function askForCondition(file: string, line: number): Promise<void> {
  const old = breakpointAt(file, line);
  const condition = await ask({
    kind: 'text',
    title: `Stop at line ${line} only if`,
    suggestion: old?.condition ?? '',
  });
  if (condition === undefined) return;
  if (old) await host.call.changeBreakpoint({ id: old.id, condition });
  else await host.call.setBreakpoint({ place: { kind: 'line', file, line }, condition });
}
