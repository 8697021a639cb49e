// The inspector's tab for injecting a fault into the running node.
import { type FormEvent, useState } from 'react';
import { host } from '../connection/host.ts';
import { useLook } from '../inspector/looking.ts';
import { report } from '../store.ts';
import { NumberField } from './NumberField.tsx';

export function FaultsView() {
  const { possible = [], waiting = [] } = useLook(host.call.listFaults, {})?.answer ?? {};
  const [chosenWords, choose] = useState<string>();
  const [after, setAfter] = useState<number>();
  const chosen = possible.find(({ words }) => words === chosenWords) ?? possible.at(0);
  const submit = (event: FormEvent) => {
    event.preventDefault();
    if (chosen) host.call.injectFault({ words: chosen.words, after: after ?? 0 }).catch(report);
  };
  const lines = waiting.map(
    (fault) => `${fault.words}, ${fault.after ? `after ${fault.after} more chances` : 'at its next chance'}`,
  );
  return (
    <>
      <form className="toolbar" onSubmit={submit}>
        <select
          className="grow"
          aria-label="Fault"
          value={chosen?.words}
          onChange={({ target }) => choose(target.value)}
        >
          {possible.map(({ words }) => (
            <option key={words}>{words}</option>
          ))}
        </select>
        <NumberField label="After" value={after} least={0} most={1e9} placeholder="0" onChange={setAfter} />
        <button type="submit" className="primary">
          Inject
        </button>
      </form>
      <div className="scroll">
        <p className="explorer-summary faint">{chosen?.summary}</p>
        <div className="explorer-summary">
          <p>{lines.length > 0 ? 'Waiting to strike:' : 'No fault is waiting.'}</p>
          <ul aria-label="Waiting faults">
            {[...new Set(lines)].map((line) => (
              <li key={line}>{line}</li>
            ))}
          </ul>
          {lines.length > 0 && (
            <button type="button" onClick={() => host.call.cancelFaults().catch(report)}>
              Cancel All
            </button>
          )}
        </div>
      </div>
    </>
  );
}
