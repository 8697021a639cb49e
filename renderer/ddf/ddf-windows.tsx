// Opening, writing and closing the DDF editor.
import { host } from '../connection/host.ts';
import { defineWindowKind } from '../desk/window-kinds.tsx';
import { focusWindow } from '../desk/windows.ts';
import { ask, inform, inWorkingDirectory, pick } from '../store.ts';
import { DdfEditor, type DdfState, ddfState } from './DdfEditor.tsx';
import { tidied } from './words.ts';

const DEVICES = '/dev';

const currentState = (): DdfState | undefined => ddfWindow.all().at(0)?.state;

/** False if the user thought better of it. */
async function write(): Promise<boolean> {
  const [{ id, state }] = ddfWindow.all();
  if (/(^|\/)$/.test(state.pathname)) throw new Error(`Give the DDF a pathname, such as ${DEVICES}/bm.`);
  const pathname = inWorkingDirectory(state.pathname);
  const there = await host.call.readDdf({ pathname }).catch(() => undefined);
  if (there && JSON.stringify({ pathname, words: there }) !== JSON.stringify(state.saved)) {
    const title = `${pathname} ${state.saved?.pathname === pathname ? 'has changed since it was read' : 'exists'}. Replace it?`;
    if (!(await ask({ kind: 'question', title, choices: ['Replace'] }))) return false;
  }
  await host.call.writeDdf({ pathname, words: tidied(state.words) });
  const saved = { pathname, words: await host.call.readDdf({ pathname }) };
  ddfWindow.setState(id, { pathname, saved, modified: currentState()?.words !== state.words });
  inform(`Wrote ${pathname}.`);
  return true;
}

async function mayDrop(): Promise<boolean> {
  if (!currentState()?.modified) return true;
  const answer = await ask({
    kind: 'question',
    title: 'Write the changes to the DDF?',
    choices: ['Write', "Don't Write"],
  });
  return answer === 'Write' ? write() : answer !== undefined;
}

async function newDdf(): Promise<void> {
  if (await mayDrop())
    ddfWindow.open({ pathname: `${DEVICES}/`, words: [['-node', '*']], saved: undefined, modified: false });
}

export async function openDdf(pathname: string): Promise<void> {
  if (!(await mayDrop())) return;
  const words = await host.call.readDdf({ pathname });
  ddfWindow.open({ pathname, words, saved: { pathname, words }, modified: false });
}

export async function chooseDdf(): Promise<void> {
  const paths = (await host.call.listDirectory({ pathname: DEVICES })).flatMap(({ isDdf, path }) =>
    isDdf ? path : [],
  );
  const path = await pick('Edit which DDF?', [...paths, ''], (each) => ({ label: each || 'A new one' }));
  if (path !== undefined) await (path ? openDdf(path) : newDdf());
}

const ddfWindow = defineWindowKind<DdfState>({
  kind: 'ddf',
  title: 'DDF editor',
  glyph: 'D',
  place: { left: 0.06, top: 0, width: 0.88, height: 1 },
  state: ddfState,
  Body: (props) => <DdfEditor {...props} onWrite={write} onOpen={chooseDdf} />,
  isUnsaved: ({ modified }) => modified,
  save: write,
  mayClose: mayDrop,
});

export function showDdfEditor(): Promise<void> | void {
  const window = ddfWindow.all().at(0);
  return window ? focusWindow(window.id) : newDdf();
}
