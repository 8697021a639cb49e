// A check box that stands for one of the debugger's event breakpoints.
import type { BreakpointView } from '../../preload/contract/areas/debugger.ts';
import { host } from '../connection/host.ts';
import { useDebugger } from '../debugger/store.ts';
import { report } from '../store.ts';

type EventPlace = Omit<Extract<BreakpointView['place'], { kind: 'event' }>, 'kind'>;

const PARTS = ['event', 'card', 'register', 'access', 'unit'] as const;

export function BreakBox({ label, title, on }: { label: string; title: string; on: EventPlace }) {
  const existing = useDebugger(({ state }) =>
    state?.breakpoints.find(({ place }) => place.kind === 'event' && PARTS.every((part) => place[part] === on[part])),
  );

  function toggle(): Promise<unknown> {
    if (!existing) return host.call.setEventBreakpoint(on);
    const { id, enabled } = existing;
    return enabled ? host.call.removeBreakpoint({ id }) : host.call.changeBreakpoint({ id, enabled: true });
  }

  return (
    <label className="break-box" title={title}>
      <input
        type="checkbox"
        aria-label={title}
        checked={existing?.enabled ?? false}
        onChange={() => toggle().catch(report)}
      />
      {label}
    </label>
  );
}
