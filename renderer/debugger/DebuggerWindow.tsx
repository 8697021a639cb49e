// The debugger's window: controls, source with disassembly beside it, the call stack, and values.

import { useEffect } from 'react';
import * as z from 'zod/mini';
import type { DebuggerState } from '../../preload/contract/areas/debugger.ts';
import { host } from '../connection/host.ts';
import { useBanner } from '../desk/banner.ts';
import { Tabs } from '../desk/Tabs.tsx';
import { defineWindowKind, type WindowProps } from '../desk/window-kinds.tsx';
import { leafOf } from '../files/pathnames.ts';
import { report } from '../store.ts';
import { BreakpointList } from './BreakpointList.tsx';
import { CallStack } from './CallStack.tsx';
import { Controls } from './Controls.tsx';
import { Disassembly } from './Disassembly.tsx';
import { SourceView } from './SourceView.tsx';
import { isStopped, selectedFrameOf, useDebugger } from './store.ts';
import { Registers, Variables, Watches } from './ValueLists.tsx';

const TABS = { variables: 'Variables', watches: 'Watches', registers: 'Registers', breakpoints: 'Breakpoints' };

const windowState = z.object({
  tab: z.optional(z.enum(['variables', 'watches', 'registers', 'breakpoints'])),
  watches: z.optional(z.array(z.string())),
  showsCode: z.optional(z.boolean()),
});

const PLAIN_REASONS: Partial<Record<string, string>> = { step: 'Stepped', moment: 'At the chosen moment' };

function statusOf({ activity, reason = '', message }: DebuggerState): string {
  if (activity === 'searching') return 'Searching the past...';
  if (activity === 'running') return 'Running';
  return message || PLAIN_REASONS[reason] || 'Stopped';
}

function DebuggerWindow({ state: settings, setState }: WindowProps<z.output<typeof windowState>>) {
  const { tab = 'variables', watches = [], showsCode = false } = settings;
  const { state, stop } = useDebugger();
  const frame = selectedFrameOf(stop);
  useBanner({ detail: frame?.file && leafOf(frame.file) });
  useEffect(() => {
    host.call.setDebugging({ active: true }).catch(report);
  }, []);
  if (!state) return null;

  return (
    <div className="debugger">
      <Controls state={state} showsCode={showsCode} onShowCode={(shown) => setState({ showsCode: shown })} />
      <p className={`debugger-status ${state.reason === 'fault' ? 'bad' : ''}`} aria-live="polite">
        {statusOf(state)}
      </p>
      <div className="debugger-code">
        {frame?.file !== undefined && <SourceView path={frame.file} line={frame.line} />}
        {frame && (showsCode || frame.file === undefined) && <Disassembly frame={frame} />}
        {!frame && (
          <div className="empty">
            <p>
              {stop
                ? 'No program is running at this moment.'
                : 'Click in the margin of a source file to set a breakpoint, then run the program in a shell.'}
            </p>
            <p>A fault stops here too. To see variables, compile with -dbs or -dba.</p>
          </div>
        )}
      </div>
      {stop && frame && <CallStack stop={stop} />}
      <Tabs label="Values" tabs={TABS} chosen={tab} onChoose={(chosen) => setState({ tab: chosen })} />
      <div className="scroll debugger-values">
        {tab === 'variables' && stop && <Variables />}
        {tab === 'watches' && <Watches watches={watches} onChange={(changed) => setState({ watches: changed })} />}
        {tab === 'registers' && stop && <Registers />}
        {tab === 'breakpoints' && <BreakpointList breakpoints={state.breakpoints} />}
      </div>
    </div>
  );
}

export const debuggerWindow = defineWindowKind({
  kind: 'debugger',
  title: 'Debugger',
  glyph: 'Db',
  place: 'right',
  state: windowState,
  Body: DebuggerWindow,
  /** A node left stopped with nothing to show it would seem to have hung. */
  onClosed() {
    host.call.setDebugging({ active: false }).catch(report);
    if (isStopped() && !useDebugger.getState().state?.hasConsole)
      host.call.move({ movement: 'continue' }).catch(report);
  },
});
