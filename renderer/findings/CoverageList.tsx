// How much of each driver's source has run. A click opens the file at its first line that has not.

import { host } from '../connection/host.ts';
import { openFile } from '../editor/edit-windows.ts';
import { leafOf } from '../files/pathnames.ts';
import { report } from '../store.ts';
import { toggleCoverage, useFindings } from './store.ts';

export function CoverageList() {
  const files = useFindings((store) => store.files);
  const showsCoverage = useFindings((store) => store.showsCoverage);
  return (
    <>
      <div className="toolbar">
        <label>
          <input type="checkbox" checked={showsCoverage} onChange={toggleCoverage} />
          Show in edit pads
        </label>
        <span className="grow" />
        <button type="button" disabled={files.length === 0} onClick={() => host.call.clearCoverage().catch(report)}>
          Clear
        </button>
      </div>
      {files.length === 0 ? (
        <p className="empty">Acquire a device, and the lines of its driver are counted as they run.</p>
      ) : (
        <div className="scroll">
          <table className="table">
            <thead>
              <tr>
                <th>File</th>
                <th className="number">Lines</th>
                <th className="number">Not run</th>
                <th className="number">Covered</th>
              </tr>
            </thead>
            <tbody>
              {files.map(({ path, ran, missed }) => (
                <tr key={path}>
                  <td>
                    <button
                      type="button"
                      className="link"
                      title={path}
                      onClick={() => openFile(path, { line: missed.at(0) }).catch(report)}
                    >
                      {leafOf(path)}
                    </button>
                  </td>
                  <td className="number">{ran.length + missed.length}</td>
                  <td className="number">{missed.length}</td>
                  <td className="number">{Math.floor((100 * ran.length) / (ran.length + missed.length))}%</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </>
  );
}
