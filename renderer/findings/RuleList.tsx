// Every rule, with its switch. The node keeps the choice.
import { host } from '../connection/host.ts';
import { report } from '../store.ts';
import { useFindings } from './store.ts';

export function RuleList() {
  const rules = useFindings((store) => store.rules);
  const toggle = (name: string, on: boolean) =>
    host.call.changeVerifier(on ? { off: [name] } : { on: [name] }).catch(report);
  return (
    <div className="scroll">
      <table className="table">
        <thead>
          <tr>
            <th>Rule</th>
            <th>Reported when</th>
          </tr>
        </thead>
        <tbody>
          {rules.map(({ name, when, on }) => (
            <tr key={name}>
              <td>
                <label className="rule-switch">
                  <input type="checkbox" checked={on} onChange={() => toggle(name, on)} /> {name}
                </label>
              </td>
              <td>{when}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
