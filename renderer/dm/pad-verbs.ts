// The commands that make, save and close pads, set their modes, and signal their processes.
import { encodeText, parseHex } from '../../preload/contract/text.ts';
import { host } from '../connection/host.ts';
import { padControls } from '../desk/pad-controls.ts';
import { changeWindow, closeWindow, hideWindow, removeWindow } from '../desk/windows.ts';
import { editWindows, openFile, savePad, windowsOn } from '../editor/edit-windows.ts';
import { findPad } from '../editor/pads.ts';
import { processWindows, shellLine, shellOf } from '../process/process-windows.tsx';
import { ask, inform } from '../store.ts';
import { type DmContext, ON_OR_OFF, switched, type Verb, type Words } from './context.ts';
import { syntaxError } from './syntax.ts';

/** The statuses of the fault handler. */
export const FAULTS: Record<string, number> = { '-s': 0x120018, '-b': 0x120019, '-i': 0x12001f };
const DRAWING_MILLISECONDS = { step: 10, most: 2000 };

function processWindow(context: DmContext, name?: string) {
  const { id } = context.windowNamed(name);
  const window = processWindows.all().find((each) => each.id === id);
  if (!window) throw new Error('That is not a process window');
  return window;
}

function editWindow(context: DmContext) {
  const window = editWindows.all().find(({ id }) => id === context.window.id);
  if (!window) throw new Error('That is not an edit pad');
  return window;
}

/** The commands that follow act on a new window, so they wait until it has been drawn. */
async function enter(context: DmContext, id: number): Promise<void> {
  const { step, most } = DRAWING_MILLISECONDS;
  context.followCursor();
  for (let waited = 0; !padControls.has(id) && waited < most; waited += step) {
    await new Promise((resolve) => setTimeout(resolve, step));
  }
}

async function createProcess(context: DmContext, { names, options }: Words): Promise<void> {
  const box = context.takeRegion();
  const isShell = names.length === 1 && /^(\/com\/)?sh$/i.test(names[0]);
  const { workingDirectory } = context;
  const terminal = await host.call.openShell({
    name: options['-n'],
    workingDirectory,
    commands: isShell ? undefined : shellLine(names),
  });
  const id = processWindows.open({ terminal });
  changeWindow(id, { ...(box && { box }), glyph: options['-c'] && [...options['-c']][0] });
  if ('-i' in options) hideWindow(id, 'icon');
  else await enter(context, id);
}

const windowless: Verb = {
  options: ['-n='],
  names: [1, Infinity],
  async run({ workingDirectory }, { names, options }) {
    const commands = `${shellLine(names)} </dev/null >/dev/null >?/dev/null`;
    const terminal = await host.call.openShell({ name: options['-n'], workingDirectory, commands });
    const id = processWindows.open({ terminal, closesAtEnd: true }, { focus: false });
    if (shellOf(terminal)?.ended) removeWindow(id);
    else hideWindow(id, 'invisible');
  },
};

const opening = (readOnly: boolean): Verb => ({
  names: [1, 1],
  async run(context, { names }) {
    const options = { readOnly, mayBeNew: !readOnly, box: context.takeRegion() };
    await enter(context, await openFile(context.pathname(names[0]), options));
  },
});

async function closeEditWindow(id: number, path: string, { options }: Words): Promise<void> {
  const pad = findPad(path);
  if (pad?.modified && windowsOn(path) === 1) {
    const discards = '-q' in options || '-f' in options;
    const title = 'File modified. OK to quit?';
    if (!(await (discards ? ask({ kind: 'question', title, choices: ['Yes'] }) : pad.save({ backUp: true })))) return;
  }
  removeWindow(id);
}

async function close(context: DmContext, words: Words): Promise<void> {
  const { names, options } = words;
  const { id } = context.windowNamed(names[0]);
  const edit = editWindows.all().find((window) => window.id === id);
  const process = processWindows.all().find((window) => window.id === id);
  if ('-a' in options || '-s' in options) {
    processWindows.setState(processWindow(context, names[0]).id, { closesAtEnd: '-a' in options });
  } else if (edit) {
    await closeEditWindow(id, edit.state.path, words);
  } else if (process) {
    if (!('-f' in options) && !shellOf(process.state.terminal)?.ended) throw new Error('Pad still active');
    removeWindow(id);
  } else {
    await closeWindow(id);
  }
}

function signal(context: DmContext, { names, options }: Words): Promise<void> {
  const code = options['-c'];
  const status = code === undefined ? FAULTS[Object.keys(options)[0]] : parseHex(code);
  if (code !== undefined && status === undefined) throw syntaxError(`dq -c ${code}`);
  return host.call.signal({ terminal: processWindow(context, names[0]).state.terminal, status });
}

const suspending = (suspended: boolean): Verb => ({
  names: [0, 1],
  async run(context, { names }) {
    const { terminal, name } = processWindow(context, names[0]).state;
    await host.call.suspend({ terminal, suspended });
    inform(suspended ? `${name} is suspended until dc.` : '');
  },
});

const processMode = (mode: 'hold' | 'autohold' | 'jump', { opposite = false } = {}): Verb => ({
  options: ON_OR_OFF,
  run(context, words) {
    const { id, state } = processWindow(context);
    processWindows.setState(id, { [mode]: switched(words, Boolean(state[mode]) !== opposite) !== opposite });
  },
});

const editMode = (mode: 'readOnly' | 'overstrike', { opposite = false } = {}): Verb => ({
  options: ON_OR_OFF,
  run(context, words) {
    const { id, state } = editWindow(context);
    editWindows.setState(id, { [mode]: switched(words, Boolean(state[mode]) !== opposite) !== opposite });
  },
});

export const PAD_VERBS: Record<string, Verb> = {
  cp: { options: ['-i', '-c=', '-n='], names: [1, Infinity], run: createProcess },
  cpo: windowless,
  cps: windowless,
  ce: opening(false),
  cv: opening(true),
  cc: {
    run: (context) =>
      enter(context, editWindows.open(editWindow(context).state, { another: true, box: context.takeRegion() })),
  },
  wc: { options: ['-q', '-f', '-a', '-s'], names: [0, 1], run: close },
  pw: {
    async run(context) {
      const { path } = editWindow(context).state;
      if (findPad(path)?.modified && !(await savePad(path, { backUp: true }))) throw new Error('Not written');
    },
  },
  pn: {
    names: [1, 1],
    async run(context, { names }) {
      const pathname = context.pathname(names[0]);
      const { terminal } = processWindow(context).state;
      if (await host.call.describeFile({ pathname })) throw new Error(`${pathname} already exists`);
      await host.call.writeFile({ pathname, bytes: encodeText(shellOf(terminal)?.feed.text ?? '') });
      inform(`Wrote ${pathname}.`);
    },
  },
  dq: { options: [...Object.keys(FAULTS), '-c='], names: [0, 1], run: signal },
  ds: suspending(true),
  dc: suspending(false),
  eef: {
    run({ controls: { inputPad } }) {
      if (!inputPad) throw new Error('This window has no input pad');
      inputPad.endOfFile();
    },
  },
  wh: processMode('hold'),
  wa: processMode('autohold'),
  ws: processMode('jump', { opposite: true }),
  ro: editMode('readOnly'),
  ei: editMode('overstrike', { opposite: true }),
};
