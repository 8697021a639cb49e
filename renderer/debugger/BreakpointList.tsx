// Every breakpoint, watchpoint and event breakpoint, each with its condition.
import type { BreakpointView } from '../../preload/contract/areas/debugger.ts';
import { host } from '../connection/host.ts';
import { report } from '../store.ts';
import { TextEntry } from './TextEntry.tsx';

function addBreakpoint(text: string): Promise<number> {
  const [, file, line] = /^(.+):(\d{1,9})$/.exec(text) ?? [];
  if (file === undefined && !/^[\w$]+$/.test(text)) throw new Error('Give a routine, or FILE:LINE.');
  const place =
    file === undefined ? { kind: 'routine' as const, name: text } : { kind: 'line' as const, file, line: Number(line) };
  return host.call.setBreakpoint({ place });
}

function BreakpointRow({ id, description, enabled, condition, pending, file }: BreakpointView) {
  return (
    <div className="debugger-breakpoint">
      <label title={file}>
        <input
          type="checkbox"
          checked={enabled}
          onChange={({ target }) => host.call.changeBreakpoint({ id, enabled: target.checked }).catch(report)}
        />{' '}
        <span className="faint">{id}</span> {description}
        {pending && <span className="faint"> (not loaded)</span>}
      </label>
      <TextEntry
        key={condition}
        label={`Condition of breakpoint ${id}`}
        placeholder="only if..."
        initial={condition}
        onEnter={(text) => host.call.changeBreakpoint({ id, condition: text })}
      />
      <button
        type="button"
        aria-label={`Remove breakpoint ${id}`}
        onClick={() => host.call.removeBreakpoint({ id }).catch(report)}
      >
        ×
      </button>
    </div>
  );
}

export function BreakpointList({ breakpoints }: { breakpoints: BreakpointView[] }) {
  return (
    <>
      {breakpoints.map((breakpoint) => (
        <BreakpointRow key={breakpoint.id} {...breakpoint} />
      ))}
      <div className="debugger-row padded">
        <TextEntry label="New breakpoint" placeholder="A routine, or FILE:LINE" onEnter={addBreakpoint} />
      </div>
    </>
  );
}
