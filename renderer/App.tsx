// The whole screen.
import { useEffect } from 'react';
import { TopBar } from './commands/TopBar.tsx';
import { Desk } from './desk/Desk.tsx';
import { Dialog } from './dialogs/Dialog.tsx';
import { BottomWindows } from './dm/BottomWindows.tsx';
import { useDesk } from './store.ts';

export function App() {
  const dialog = useDesk((desk) => desk.dialog);
  const status = useDesk((desk) => desk.status);
  const title = status ? `${status.title}${status.unsaved ? ' (not saved)' : ''} - Backplane` : 'Backplane';
  useEffect(() => {
    document.title = title;
  }, [title]);
  return (
    <>
      <TopBar />
      <Desk />
      <BottomWindows />
      {dialog && <Dialog key={dialog.request.title} dialog={dialog} />}
    </>
  );
}
