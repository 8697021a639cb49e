// The renderer's whole view of Electron: one channel, on which the main process checks every message.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from './contract/transport.ts';

const bridge: Bridge = {
  post: (message) => ipcRenderer.send('contract', message),
  listen: (receive) => void ipcRenderer.on('contract', (_event, message) => receive(message)),
  // Before Electron 29 the path is a property of the file.
  pathOf: (file) => webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path,
};

contextBridge.exposeInMainWorld('backplane', bridge);
