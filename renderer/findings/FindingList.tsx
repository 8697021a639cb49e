// The findings, oldest first. A click on one goes to its moment, and a click on a place opens its file.

import type { ReactNode } from 'react';
import type { FindingView } from '../../preload/contract/areas/findings.ts';
import { host } from '../connection/host.ts';
import { goToMoment } from '../debugger/actions.ts';
import { openFile } from '../editor/edit-windows.ts';
import { leafOf } from '../files/pathnames.ts';
import { report } from '../store.ts';
import { useFindings } from './store.ts';

function Place({ file, line, routine }: Pick<FindingView, 'file' | 'line' | 'routine'>) {
  if (file === undefined) return null;
  if (line === undefined) return <span title={file}>{routine ? `${routine} in ${leafOf(file)}` : leafOf(file)}</span>;
  return (
    <button type="button" className="link" title={file} onClick={() => openFile(file, { line }).catch(report)}>
      {leafOf(file)}:{line}
    </button>
  );
}

/** `children` are its buttons. */
export function FindingEntry({ finding, children }: { finding: FindingView; children: ReactNode }) {
  const { rule, message, related, fix } = finding;
  return (
    <li className="finding">
      <div className="finding-heading">
        <span className="bad">{rule}</span>
        <Place {...finding} />
        <span className="grow" />
        {children}
      </div>
      <p>{message}</p>
      {related.map((place) => (
        <p key={`${place.note} ${place.file} ${place.line}`} className="finding-related">
          <Place {...place} /> {place.note}
        </p>
      ))}
      <p className="faint">Fix: {fix}</p>
    </li>
  );
}

export function FindingList() {
  const findings = useFindings((store) => store.findings);
  const stops = useFindings((store) => store.stops);
  return (
    <>
      <div className="toolbar">
        <label>
          <input
            type="checkbox"
            checked={stops}
            onChange={() => host.call.changeVerifier({ stops: !stops }).catch(report)}
          />
          Stop on a finding
        </label>
        <span className="grow" />
        <button type="button" disabled={findings.length === 0} onClick={() => host.call.clearFindings().catch(report)}>
          Clear
        </button>
      </div>
      {findings.length === 0 ? (
        <p className="empty">No findings. The verifier watches every driver that runs on this node.</p>
      ) : (
        <ol className="scroll findings" aria-label="Findings so far">
          {findings.map((finding) => (
            <FindingEntry
              key={`${finding.time} ${finding.rule} ${finding.file} ${finding.line} ${finding.message}`}
              finding={finding}
            >
              <button
                type="button"
                title="Stop the node where this happened"
                onClick={() => goToMoment(finding.time).catch(report)}
              >
                Go to Moment
              </button>
            </FindingEntry>
          ))}
        </ol>
      )}
    </>
  );
}
