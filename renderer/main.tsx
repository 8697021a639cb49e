import '@fontsource/ibm-plex-mono/400.css';
import '@fontsource/ibm-plex-mono/700.css';
import '@xterm/xterm/css/xterm.css';
import './styles.css';
import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { runCommand, takeDroppedFile } from './commands.ts';
import { bridge } from './connection/host.ts';
import { listenToHost } from './connection/listen.ts';
import { FONT } from './panes/Screen.tsx';
import { report } from './store.ts';

window.addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
window.addEventListener('drop', async (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length > 0) event.preventDefault();
  for (const file of files) await takeDroppedFile(file).catch(report);
});

// In Electron these keys belong to the menus.
if (!bridge) {
  window.addEventListener('keydown', (event) => {
    const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : undefined;
    if (event.defaultPrevented || (key !== 's' && key !== 'o')) return;
    event.preventDefault();
    if (key === 'o') runCommand('open');
    else runCommand(event.shiftKey ? 'save-as' : 'save');
  });
}

listenToHost();

// xterm measures its cell once, so the font must be there first.
document.fonts.load(`${FONT.size}px ${FONT.family}`).finally(() => {
  const root = document.getElementById('root');
  if (root) createRoot(root).render(<App />);
});
