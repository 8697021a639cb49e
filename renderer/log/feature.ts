// Adds the log window, which opens by itself at a crash, and a routine's commentary under the mouse in edit pads.
import { defineCommands } from '../commands/registry.ts';
import { host } from '../connection/host.ts';
import { onNodeShown } from '../desk/keeping.ts';
import { defineHover } from '../editor/margins.ts';
import { report } from '../store.ts';
import { logWindow, useLog } from './LogWindow.tsx';
import './log.css';

async function refresh(): Promise<void> {
  const { entries, crash } = await host.call.systemLog();
  const hasJustCrashed = crash !== undefined && useLog.getState().crash === undefined;
  useLog.setState({ entries, crash });
  // Without the keyboard, so that a key meant for the program does not press Reboot.
  if (hasJustCrashed) logWindow.open({}, { focus: false });
}

host.on('logChanged', () => void refresh().catch(report));
onNodeShown(() => {
  useLog.setState({ entries: [], crash: undefined });
  refresh().catch(report);
});

defineCommands('Node', [{ id: 'system-log', label: 'System Log', run: () => logWindow.open({}) }]);

defineHover(({ path, expression }) =>
  host.call.commentaryOn({ pathname: path, name: expression.replace(/.*[.>]/, '') }),
);
