// The app's life cycle: one instance and one window, to which every way of opening an image leads.
import { join } from 'node:path';
import { app, type BrowserWindow, dialog } from 'electron';
import { messageOf } from '../../preload/contract/rpc.ts';
import { stateFolder } from '../host/installation.ts';
import { Workstation } from '../host/workstation/workstation.ts';
import { askNatively } from './dialogs.ts';
import { isForCommandLine, type Launch, ownWords, parseLaunch, runCommandLine } from './launch.ts';
import { keepMenus } from './menu.ts';
import { createWindow, showWorkstation } from './window.ts';

function runApp(first: Launch): void {
  // macOS names the file before the app is ready, and a second instance may come at any time.
  const started = app.whenReady().then(() => start(first));
  const open = async ({ image, folder }: Launch) => {
    const { window, workstation } = await started;
    if (window.isMinimized()) window.restore();
    window.focus();
    if (folder !== undefined) await workstation.documents.mount(folder).catch(workstation.report);
    if (image !== undefined) await workstation.documents.openImage({ path: image }).catch(workstation.report);
  };
  app.on('open-file', (event, image) => {
    event.preventDefault();
    if (app.isReady()) void open({ image });
    else first.image = image;
  });
  app.on('second-instance', (_event, _words, _folder, launch) => void open(launch as Launch));
  app.on('window-all-closed', () => app.quit());
  started.catch((error) => {
    dialog.showErrorBox('Backplane could not start', messageOf(error));
    app.exit(1);
  });
}

async function start(launch: Launch): Promise<{ window: BrowserWindow; workstation: Workstation }> {
  const window = createWindow();
  const workstation = new Workstation((request) => askNatively(window, request));
  const { documents } = workstation;
  keepMenus(workstation);
  documents.events.on('statusChanged', ({ imagePath, unsaved }) => {
    if (window.isDestroyed()) return;
    window.setRepresentedFilename(imagePath ?? '');
    window.setDocumentEdited(unsaved);
    if (imagePath !== undefined && !unsaved) app.addRecentDocument(imagePath);
  });
  const started = openFirstNode(workstation, launch).then(() => guardClosing(window, workstation));
  await Promise.all([started, showWorkstation(window, workstation, started)]);
  return { window, workstation };
}

/** Nobody may be watching a terminal, so a bad argument gives a message in the window, on a fresh node. */
async function openFirstNode({ documents, report }: Workstation, { image, folder }: Launch): Promise<void> {
  await documents.mount(folder).catch(report);
  await documents.start(image).catch((error) => {
    report(error);
    return documents.start(undefined);
  });
}

function guardClosing(window: BrowserWindow, workstation: Workstation): void {
  const close = async (keepUnsavedWork: boolean) => {
    await workstation.close({ keepUnsavedWork });
    window.destroy();
  };
  let asking = false;
  window.on('close', async (event) => {
    event.preventDefault();
    if (asking) return;
    asking = true;
    try {
      if (await workstation.documents.mayClose()) await close(false);
    } catch (error) {
      workstation.report(error);
    }
    asking = false;
  });
  // At a log-out there is no time to ask.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => close(true).catch(() => app.exit(1)));
}

const words = ownWords();
if (isForCommandLine(words)) {
  app.exit(runCommandLine(words));
} else {
  app.setPath('userData', join(stateFolder(), 'electron'));
  const launch = parseLaunch(words);
  if (app.requestSingleInstanceLock(launch)) runApp(launch);
  else app.quit();
}
