// The call stack, innermost first. A rule parts an interrupt routine from the code that it interrupted.

import { Fragment } from 'react';
import type { DebuggerState } from '../../preload/contract/areas/debugger.ts';
import { host } from '../connection/host.ts';
import { leafOf } from '../files/pathnames.ts';
import { report } from '../store.ts';

export function CallStack({ stop: { frames, selectedFrame } }: { stop: DebuggerState }) {
  const rows = frames.map((frame, number) => ({ ...frame, number }));
  return (
    <nav className="debugger-stack" aria-label="Call stack">
      {rows.map(({ number, routine, file, line, unit, inlined }) => (
        <Fragment key={number}>
          <button
            type="button"
            aria-pressed={number === selectedFrame}
            onClick={() => host.call.selectFrame({ frame: number }).catch(report)}
          >
            <span>
              <span className="faint">#{number}</span> {routine}
              {inlined && <span className="faint"> (inlined)</span>}
            </span>
            <span className="faint">{file === undefined ? 'no source' : `${leafOf(file)}:${line}`}</span>
          </button>
          {unit !== undefined && frames.at(number + 1)?.unit === undefined && (
            <p className="debugger-interrupt">interrupt from unit {unit}</p>
          )}
        </Fragment>
      ))}
    </nav>
  );
}
