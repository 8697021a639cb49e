// Loading a node, saving it, and showing it in a window: the custody and desk areas.
import type { custodyArea, WorkerSetup } from '../../../preload/contract/areas/custody.ts';
import type { deskArea } from '../../../preload/contract/areas/desk.ts';
import type { Emit, Handlers } from '../../../preload/contract/define.ts';
import { Verifier } from '../../core/debug/verifier/verifier.ts';
import { damaged, ImageError } from '../../core/image/image-error.ts';
import { LARGEST_WINDOW_STATE } from '../../core/image/outline.ts';
import { ConfigurationError } from '../../core/machine/configuration.ts';
import { DomainNode } from '../../core/node.ts';
import { assets } from '../assets.ts';
import { MountedFolder } from '../mounted-folder.ts';
import { Refusal } from '../refusal.ts';
import { refitted } from './desktop/refit.ts';
import type { Pads } from './pads.ts';
import type { Session } from './session.ts';
import { Transcript } from './transcript.ts';
import { liveTerminals } from './waiting.ts';

type Areas = typeof custodyArea & typeof deskArea;

/** The rest of an image's room for the window is for transcripts. */
const LARGEST_DESK = LARGEST_WINDOW_STATE / 2;
/** The window's own keys cannot have a slash. */
const TRANSCRIPT_KEY = /^transcript\/([1-9]\d{0,8})$/;

/** What the debugger keeps on the desk is under a key with a slash too. */
const windowKeys = (desk: Map<string, string>) => [...desk].filter(([key]) => !key.includes('/'));

/** Most runs need no image, and start sooner without the zip library. */
const loadImageCodec = () => import('../../core/image/image.ts');

export interface LoadedNode {
  node: DomainNode;
  transcripts: Map<number, string>;
  desk: Map<string, string>;
}

export async function loadNode({ image, options, folder }: WorkerSetup): Promise<LoadedNode> {
  try {
    const loaded = image
      ? await nodeFromImage(image)
      : { node: DomainNode.create(assets, options), transcripts: new Map(), desk: new Map() };
    if (folder) loaded.node.mount(new MountedFolder(folder));
    return loaded;
  } catch (error) {
    throw error instanceof ImageError || error instanceof ConfigurationError ? new Refusal(error.message) : error;
  }
}

async function nodeFromImage(image: Uint8Array): Promise<LoadedNode> {
  const { state, window } = (await loadImageCodec()).decodeImage(image);
  const transcripts = new Map<number, string>();
  const desk = new Map<string, string>();
  for (const [key, text] of Object.entries(window)) {
    const terminal = TRANSCRIPT_KEY.exec(key)?.[1];
    if (terminal) transcripts.set(Number(terminal), text);
    else desk.set(key, text);
  }
  try {
    return { node: DomainNode.adopt(assets, state), transcripts, desk };
  } catch (error) {
    throw damaged(`its node does not start: ${String(error)}`);
  }
}

export function custodyHandlers(
  session: Session,
  pads: Pads,
  desk: Map<string, string>,
  emit: Emit<Areas>,
): Handlers<Areas> {
  const { node } = session;
  let shown = false;
  session.events.on('edited', (edited) => emit('edited', edited));
  return {
    revision: () => ({ ...session.revision }),

    async takeImage() {
      const { encodeImage } = await loadImageCodec();
      const transcripts = [...pads.saved].map(([terminal, text]) => [`transcript/${terminal}`, text]);
      const window = {
        ...Object.fromEntries([...desk, ...transcripts]),
        ...node.workbench.use(Verifier).exportNotes(),
      };
      return { bytes: encodeImage({ state: node.state, window }), ...session.revision };
    },

    async takeRefittedImage({ plan }) {
      const { encodeImage } = await loadImageCodec();
      const state = refitted(session, plan).state;
      const transcripts = [...pads.saved].map(([terminal, text]) => {
        const transcript = new Transcript(text);
        if (state.kernel.terminals[terminal]) transcript.remark('Node Restarted');
        return [`transcript/${terminal}`, transcript.saved];
      });
      return encodeImage({ state, window: Object.fromEntries([...desk, ...transcripts]) });
    },

    setFolder: ({ folder }) => node.mount(folder === undefined ? undefined : new MountedFolder(folder)),

    attachWindow() {
      if (!shown) {
        shown = true;
        session.events.emit('windowAttached', undefined);
        session.runner.hold('unattended', false);
        session.catchUpCalendar();
        const terminals = liveTerminals(node.kernel);
        for (const terminal of terminals) session.input({ kind: 'reconnect', terminal, interactive: true });
        if (terminals.length === 0) session.openShell({ interactive: true });
      }
      const { model } = node.machine.state.configuration;
      emit('nodeShown', { model, terminals: pads.watch(), windowState: Object.fromEntries(windowKeys(desk)) });
    },

    detachWindow: () => pads.unwatch(),

    keepWindowState({ key, text, unsavedWork }) {
      if (desk.get(key) === text) return;
      const others = [...desk].reduce((total, [other, kept]) => total + (other === key ? 0 : kept.length), 0);
      if (others + (text?.length ?? 0) > LARGEST_DESK) {
        throw new Refusal(`Windows and unsaved pads may hold at most ${LARGEST_DESK >> 20} MB.`);
      }
      if (text === undefined) desk.delete(key);
      else desk.set(key, text);
      if (unsavedWork) session.noteEdit();
      else session.revision.changes++;
    },
  };
}
