import '@fontsource/ibm-plex-mono/400.css';
import '@fontsource/ibm-plex-mono/700.css';
import '@xterm/xterm/css/xterm.css';
import '@fontsource/ibm-plex-mono/400-italic.css';
import './styles/theme.css';
import './styles/desk.css';
import './styles/dialogs.css';
import './styles/editor.css';
import './process/process.css';
import './features.ts';
import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { listenToKeys } from './commands/keys.ts';
import { takeDroppedFile } from './commands/node-commands.ts';
import { listenToHost } from './connection/listen.ts';
import { definedKey } from './dm/interpreter.ts';
import { FONT_FAMILY } from './process/Screen.tsx';
import { report } from './store.ts';

window.addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
async function onDrop(event: DragEvent): Promise<void> {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  // An edit pad would take the file in as text.
  event.preventDefault();
  event.stopPropagation();
  for (const file of files) await takeDroppedFile(file).catch(report);
}

window.addEventListener('drop', onDrop, { capture: true });

listenToKeys(definedKey);
listenToHost();

// xterm measures its cell once, so the font must be there first.
document.fonts.load(`1em ${FONT_FAMILY}`).finally(() => {
  const root = document.getElementById('root');
  if (root) createRoot(root).render(<App />);
});
