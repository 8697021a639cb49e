// The system error log, as `plog` prints it, under the reason for a crash if the node is halted.
import { useEffect, useRef } from 'react';
import { create } from 'zustand';
import type { SystemLog } from '../../preload/contract/areas/log.ts';
import { host } from '../connection/host.ts';
import { defineWindowKind } from '../desk/window-kinds.tsx';
import { report } from '../store.ts';

export const useLog = create<SystemLog>(() => ({ entries: [] }));

const CLASS_BY_KIND: Record<string, string | undefined> = { gpio: 'warning', crash: 'bad', unreadable: 'faint' };

/** In a new shell, since those that a crash has frozen read nothing. */
async function reboot(): Promise<void> {
  await host.call.type({ terminal: await host.call.openShell(), text: 'reboot\n' });
}

function LogWindow() {
  const { entries, crash } = useLog();
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (entries.length > 0) list.current?.scrollTo({ top: list.current.scrollHeight });
  }, [entries]);
  return (
    <>
      {crash && (
        <div className="log-crash tint-bad">
          <pre>{crash}The node is halted, and can be inspected or saved.</pre>
          <button type="button" className="primary" onClick={() => reboot().catch(report)}>
            Reboot
          </button>
        </div>
      )}
      <div className="scroll" ref={list}>
        {entries.length === 0 ? (
          <p className="empty">The log is empty. WriteLog, the faults of devices, and crashes add to it.</p>
        ) : (
          <table className="table log-entries">
            <thead>
              <tr>
                <th>Time</th>
                <th>From</th>
                <th>Entry</th>
              </tr>
            </thead>
            <tbody>
              {[...entries.entries()].map(([place, { time, kind, source, text }]) => (
                <tr key={place}>
                  <td className="faint">{time}</td>
                  <td>{source}</td>
                  <td className={CLASS_BY_KIND[kind]}>{text}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </div>
    </>
  );
}

export const logWindow = defineWindowKind({
  kind: 'log',
  title: 'System Log',
  glyph: 'L',
  place: 'bottomLeft',
  Body: LogWindow,
});
