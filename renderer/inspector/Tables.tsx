// Units, interrupt levels, eventcounts and DMA channels.
import { host } from '../connection/host.ts';
import { useLook } from './looking.ts';

export function Tables() {
  const tables = useLook(host.call.gpioTables, {})?.answer ?? [];
  return (
    <div className="scroll gpio-tables">
      {tables.map(({ title, columns, rows, whenEmpty }) => (
        <div key={title}>
          <h3>{title}</h3>
          {rows.length === 0 ? (
            <p className="faint">{whenEmpty}</p>
          ) : (
            <table className="table" aria-label={title}>
              <thead>
                <tr>
                  {columns.map((column) => (
                    <th key={column}>{column}</th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {rows.map((row) => (
                  <tr key={row[0]}>
                    {columns.map((column, index) => (
                      <td key={column}>{row[index]}</td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
          )}
        </div>
      ))}
    </div>
  );
}
