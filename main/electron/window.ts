// The window: sandboxed, kept on its own page, and joined to the workstation anew each time that page loads.
import { BrowserWindow, Menu, nativeImage } from 'electron';
import icon from '../../assets/icons/icon.png?inline';
import { builtFile } from '../host/installation.ts';
import type { Workstation } from '../host/workstation/workstation.ts';

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    width: 1280,
    height: 800,
    minWidth: 640,
    minHeight: 400,
    title: 'Backplane',
    icon: nativeImage.createFromDataURL(icon),
    backgroundColor: '#55697a',
    webPreferences: {
      preload: builtFile('preload', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
      // The node waits for its output to be drawn, so a hidden window must go on drawing.
      backgroundThrottling: false,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    const roles = isEditable ? (['cut', 'copy', 'paste'] as const) : (['copy'] as const);
    if (isEditable || selectionText) Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
  webContents.session.setPermissionRequestHandler((_page, permission, answer) => {
    answer(permission.startsWith('clipboard-'));
  });
  return window;
}

/** The page loads while the node does, and its messages wait until that has `started`. */
export function showWorkstation(
  window: BrowserWindow,
  workstation: Workstation,
  started: Promise<void>,
): Promise<void> {
  const { webContents } = window;
  let disconnect = () => {};
  let receive = (_message: unknown) => {};
  webContents.ipc.on('contract', (event, message) => {
    if (event.senderFrame === webContents.mainFrame) receive(message);
  });
  webContents.on('did-start-loading', () => {
    disconnect();
    disconnect = workstation.connect({
      post: (message) => void (webContents.isDestroyed() || webContents.send('contract', message)),
      listen(listener) {
        receive = (message) => void started.then(() => listener(message));
      },
    });
  });
  // The node lives in this process, so a crashed page loses nothing.
  webContents.on('render-process-gone', (_event, { reason }) => {
    disconnect();
    if (reason !== 'launch-failed' && !window.isDestroyed()) webContents.reload();
  });
  window.on('closed', () => disconnect());
  return window.loadFile(builtFile('renderer', 'index.html'));
}
