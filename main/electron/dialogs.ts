import { type BrowserWindow, dialog, type OpenDialogOptions } from 'electron';
import type { PathRequest, Question } from '../../preload/contract/areas/workstation.ts';
import { IMAGE_EXTENSION } from '../core/image/outline.ts';

const OPEN_PROPERTIES: Record<string, OpenDialogOptions['properties']> = {
  open: ['openFile'],
  folder: ['openDirectory', 'createDirectory'],
  // Only macOS has a dialog that takes either.
  'file-or-folder': process.platform === 'darwin' ? ['openFile', 'openDirectory'] : ['openFile'],
};

export async function askNatively(window: BrowserWindow, request: Question | PathRequest): Promise<string | undefined> {
  if (request.kind === 'question') {
    const { title, choices } = request;
    const { response } = await dialog.showMessageBox(window, {
      type: 'question',
      message: title,
      buttons: [...choices, 'Cancel'],
      defaultId: 0,
      cancelId: choices.length,
    });
    return choices[response];
  }
  const { kind, title, suggestion, imagesOnly } = request;
  const filters = imagesOnly ? [{ name: 'Node images', extensions: [IMAGE_EXTENSION] }] : [];
  const options = { title, defaultPath: suggestion, filters };
  if (kind === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...options,
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    });
    return canceled ? undefined : filePath;
  }
  const { filePaths } = await dialog.showOpenDialog(window, { ...options, properties: OPEN_PROPERTIES[kind] });
  return filePaths[0];
}
