// A shell of the host itself: a plain terminal, in which every key goes to the program.
import type { Terminal } from '@xterm/xterm';
import { useCallback } from 'react';
import { host } from '../connection/host.ts';
import { type HostShell, report } from '../store.ts';
import { Screen } from './Screen.tsx';

export function HostShellPane({ shell: { id, feed } }: { shell: HostShell }) {
  const prepare = useCallback(
    (screen: Terminal) => {
      screen.onData((text) => host.call.typeInHostShell({ id, text }).catch(report));
      screen.onResize(({ cols, rows }) => host.call.resizeHostShell({ id, columns: cols, rows }).catch(report));
      screen.element?.classList.add('raw-keys');
      return undefined;
    },
    [id],
  );
  return <Screen feed={feed} prepare={prepare} />;
}
