// A row of buttons for each direction of time, and a slider over the whole history.

import { useState } from 'react';
import type { DebuggerState } from '../../preload/contract/areas/debugger.ts';
import { TICKS_PER_SECOND } from '../../preload/contract/areas/inspector.ts';
import { host } from '../connection/host.ts';
import { report } from '../store.ts';
import { MOVEMENTS } from './movements.ts';

const TICKS_PER_MILLISECOND = TICKS_PER_SECOND / 1000;

interface ControlsProps {
  state: DebuggerState;
  showsCode: boolean;
  onShowCode(shown: boolean): void;
}

function Movements({ backwards, disabled }: { backwards: boolean; disabled: boolean }) {
  return MOVEMENTS.map(({ movement, button, key, ...labels }) => {
    const label = backwards ? labels.backwards : labels.forwards;
    return (
      <button
        key={movement}
        type="button"
        aria-label={label}
        title={`${label} (${backwards ? 'Ctrl+' : ''}${key})`}
        disabled={disabled}
        onClick={() => host.call.move({ movement, backwards }).catch(report)}
      >
        {button}
      </button>
    );
  });
}

function Moment({ state: { time, earliest, latest, activity } }: { state: DebuggerState }) {
  const [dragged, setDragged] = useState<number>();
  const shown = dragged ?? time;
  function release(): void {
    if (dragged !== undefined)
      host.call
        .goTo({ time: dragged })
        .catch(report)
        .finally(() => setDragged(undefined));
  }
  if (activity === 'running') return null;
  return (
    <>
      <input
        type="range"
        className="grow"
        aria-label="Moment in the history"
        min={earliest}
        max={latest}
        value={shown}
        onChange={({ target }) => setDragged(target.valueAsNumber)}
        onPointerUp={release}
        onKeyUp={release}
      />
      <span className={shown < latest ? 'warning' : 'faint'} title={`Moment ${shown}, of ${earliest} to ${latest}`}>
        {shown < latest ? `${((latest - shown) / TICKS_PER_MILLISECOND).toFixed(3)} ms ago` : 'now'}
      </span>
    </>
  );
}

export function Controls({ state, showsCode, onShowCode }: ControlsProps) {
  const isStopped = state.activity === 'stopped';
  return (
    <div className="debugger-controls">
      <div className="toolbar">
        <span className="debugger-direction">Forward</span>
        <Movements backwards={false} disabled={!isStopped} />
        <button
          type="button"
          title="Pause (Shift+F5)"
          disabled={isStopped}
          onClick={() => host.call.pauseNode().catch(report)}
        >
          Pause
        </button>
        <span className="grow" />
        <label>
          <input type="checkbox" checked={showsCode} onChange={({ target }) => onShowCode(target.checked)} />
          Disassembly
        </label>
      </div>
      <div className="toolbar">
        <span className="debugger-direction">Back</span>
        <Movements backwards disabled={state.activity === 'searching'} />
        <Moment state={state} />
      </div>
    </div>
  );
}
