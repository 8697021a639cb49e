// The options of `bind`. One table is both their grammar and their help.
import { CommandLineStatus } from '../../../os/status/codes.ts';
import { complaint, StatusError } from '../../../os/status/status.ts';
import { LIMITS } from '../../../support/limits.ts';
import type { GlobalOrder } from '../../../toolchain/bind/map.ts';
import { ALL, type BindOptions, type Marking, noOptions } from '../../../toolchain/bind/request.ts';
import type { RunOptions } from '../../../toolchain/elf/ucsd-facts.ts';
import type { Dialogue } from './argument-lines.ts';

export type Listing = 'globals' | 'undefined' | 'help';

export interface BindSettings extends Dialogue {
  options: BindOptions;
  inputs: { pathname: string; marking: Marking }[];
  /** Of all the inputs together. */
  inputBytes?: number;
  /** For the files still to come. */
  marking: Marking;
  /** How many inputs there were at the last `-allmark`, if that is still in force. */
  allMarkedAfter?: number;
  directories: string[];
  output?: string;
  map?: { pathname?: string };
  order: GlobalOrder;
  /** Asked for, and not yet printed. */
  listings: Listing[];
  /** A listing was asked for before any file was named, so it is meant to cover them all. */
  listingsWaitForEnd?: boolean;
  /** How many inputs there were when the undefined globals were last listed. */
  undefinedListedAt?: number;
  showsSections?: boolean;
  showsCrossReference?: boolean;
  showsMakers?: boolean;
  showsSystemGlobals?: boolean;
  hidesUndefined?: boolean;
  hidesMessages?: boolean;
  mustResolveAll?: boolean;
  abandoned?: boolean;
  /** An option at the end of a line, whose operand is on the next. */
  unfinished: string[];
}

export const initialSettings = (): BindSettings => ({
  options: noOptions(),
  inputs: [],
  marking: 'unmark',
  directories: [],
  order: 'name',
  listings: [],
  unfinished: [],
});

/** The usage (the option's form, then a word for each operand), the help, and the effect. */
type BindOption = [usage: string, help: string, apply: (settings: BindSettings, ...operands: string[]) => unknown];

const BOUNDARIES = new Map(Object.entries({ long: 4, quad: 8, page: 1024 }));

const set = (changes: Partial<BindSettings>) => (settings: BindSettings) => Object.assign(settings, changes);
const setOption = (changes: Partial<BindOptions>) => (settings: BindSettings) =>
  Object.assign(settings.options, changes);
const setText = (key: 'moduleName' | 'entry' | 'systype') => (settings: BindSettings, text: string) =>
  setOption({ [key]: text })(settings);

const setMarking = (marking: Marking) => (settings: BindSettings) =>
  set({ marking, allMarkedAfter: marking === 'mark' ? settings.inputs.length : undefined })(settings);

const mark = (on: boolean) => (settings: BindSettings, name: string) =>
  name === ALL ? setMarking(on ? 'mark' : 'unmark')(settings) : settings.options.marks.push({ name, on });

const share = (change: 'marked' | 'looks', on: boolean) => (settings: BindSettings, name: string) =>
  settings.options.sectionChanges.push({ name, change, on });

function align({ options }: BindSettings, name: string, word: string): void {
  const boundary = BOUNDARIES.get(word.toLowerCase());
  if (!boundary) throw complaint('-align takes a section and then long, quad or page', word);
  options.sectionChanges.push({ name, change: 'align', boundary });
}

function setStackSize({ options }: BindSettings, text: string): void {
  if (!/^\d+$/.test(text)) throw new StatusError(CommandLineStatus.invalidDecimal, { subject: text });
  if (Number(text) > LIMITS.stack) throw complaint(`a stack has at most ${LIMITS.stack} bytes`, text);
  options.stackSize = Number(text);
}

function setVersion({ options }: BindSettings, text: string): void {
  if (!/^\d+(\.\d+)?$/.test(text)) throw complaint('a version is two numbers, such as 2.1', text);
  options.version = text;
}

function setRunOptions({ options }: BindSettings, changes: RunOptions): void {
  options.runOptions = { ...options.runOptions, ...changes };
}

function addLibraryFile(settings: BindSettings, pathname: string): void {
  setRunOptions(settings, { libraryFiles: [...(settings.options.runOptions?.libraryFiles ?? []), pathname] });
}

function setSignature(settings: BindSettings, signature: string): void {
  if (!/^[ -~]{4}$/.test(signature)) throw complaint('a signature is four characters', signature);
  setRunOptions(settings, { signature });
}

function setCodePool(settings: BindSettings, text: string): void {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new StatusError(CommandLineStatus.invalidDecimal, { subject: text });
  setRunOptions(settings, { codePool: Number(text) });
}

function strip({ options }: BindSettings, name: string): void {
  options.strippedUnits = [...(options.strippedUnits ?? []), name];
}

const setRun = (changes: RunOptions) => (settings: BindSettings) => setRunOptions(settings, changes);

export const BIND_OPTIONS: BindOption[] = [
  [
    '-b[inary] path',
    'Writes the output there; without it nothing is written.',
    (settings, output) => set({ output })(settings),
  ],
  ['-map', 'Prints the sections, the modules and the globals.', (settings) => set({ map: {} })(settings)],
  ['-m [path]', 'Writes that map to a file.', (settings, pathname) => set({ map: { pathname } })(settings)],
  ['-sec[tions]', 'Prints only the sections.', set({ showsSections: true })],
  ['-glo[bals]', 'Lists the globals defined so far.', ({ listings }) => listings.push('globals')],
  ['-und[efined]', 'Lists the globals still undefined.', ({ listings }) => listings.push('undefined')],
  ['-nound[efined]', 'Leaves out the closing list of undefined globals.', set({ hidesUndefined: true })],
  ['-sys', "Lists references to the system's globals as undefined too.", set({ showsSystemGlobals: true })],
  ['-xref', 'Prints which modules define and use each global.', set({ showsCrossReference: true })],
  ['-sortl[ocation]', 'Sorts globals by location.', set({ order: 'location' })],
  ['-sortn[ames]', 'Sorts globals by name (the default).', set({ order: 'name' })],
  ['-mak[ers]', 'Prints the compiler of each module.', set({ showsMakers: true })],
  ['-mark name', 'Makes a global visible once the output is installed; -mark -all is -allmark.', mark(true)],
  ['-unmark name', 'Hides a global; -unmark -all is -allunmark.', mark(false)],
  ['-allmark', 'Marks every global of the files that follow.', setMarking('mark')],
  ['-allunmark', 'Unmarks every global of the files that follow (the default).', setMarking('unmark')],
  ['-allkeep[mark]', 'Keeps the marks of the files that follow.', setMarking('keep')],
  ['-marks[ection] name', 'Offers a data section, or -all the named ones, to later loads.', share('marked', true)],
  ['-unmarks[ection] name', 'Withdraws that offer.', share('marked', false)],
  ['-looks[ection] name', 'Uses an installed section of that name, if there is one; or -all.', share('looks', true)],
  ['-nolooks[ection] name', 'Undoes that.', share('looks', false)],
  ['-align section boundary', 'Loads the section on a long (4), quad (8) or page (1024) boundary.', align],
  [
    '-readonly[section] section',
    'Write-protects a data section.',
    ({ options }, name) => options.sectionChanges.push({ name, change: 'read-only' }),
  ],
  ['-allocbss', "Gathers C's uninitialised globals into .bss.", setOption({ allocatesCommons: true })],
  ['-allres[olved]', 'Fails if any global stays undefined.', set({ mustResolveAll: true })],
  [
    '-incl[ude] module',
    'Takes that module, or -all, from the library before it, needed or not.',
    ({ options, inputs }, name) => options.includes.push({ name, after: inputs.length }),
  ],
  ['-localsearch', 'Exhausts each library before trying the next.', setOption({ localSearch: true })],
  ['-nolocalsearch', 'Passes through the libraries in turn (the default).', setOption({ localSearch: false })],
  [
    '-multires',
    'Warns when several library modules define a needed global.',
    setOption({ reportsMultipleResolutions: true }),
  ],
  ['-nomultires', 'Does not (the default).', setOption({ reportsMultipleResolutions: false })],
  ['-bdir directory', 'Looks there too for the files that follow.', ({ directories }, path) => directories.push(path)],
  ['-exactcase', 'Letter case matters even in the names given to options.', setOption({ letterCase: 'exact' })],
  ['-noexactcase', 'Letter case matters in no name.', setOption({ letterCase: 'ignored' })],
  ['-mod[ule] name', 'Names the output module; the default is the first module.', setText('moduleName')],
  ['-entry name', 'Starts the program at that routine.', setText('entry')],
  ['-inlib path', 'Installs that library when the output is loaded.', ({ options }, path) => options.inlibs.push(path)],
  ['-stacksize bytes', 'Asks for a stack of at least that size, in decimal.', setStackSize],
  ['-systype name', 'Stamps the output; only the map shows it.', setText('systype')],
  ['-set_ver[sion] n.m', 'Stamps the output; only the map shows it.', setVersion],
  [
    '-libf[ile] path',
    "UCSD: the next file of the output's Library Files list, where units are sought.",
    addLibraryFile,
  ],
  ['-nolibf[ile]', 'UCSD: empties that list.', setRun({ libraryFiles: [] })],
  ['-strip name', 'UCSD: leaves out the interface of that unit, or of -all.', strip],
  ['-sig[nature] xxxx', 'UCSD: the signature of the program and its documents; PROG by default.', setSignature],
  ['-bundle', 'UCSD: opening a document with that signature starts this program.', setRun({ bundled: true })],
  [
    '-title text',
    'UCSD: the title of the pad that it then runs in.',
    (settings, title) => setRunOptions(settings, { title }),
  ],
  ['-mon[itor]', 'UCSD: activates the Performance Monitor.', setRun({ monitored: true })],
  ['-codepool bytes', 'UCSD: the room for loaded segments, in decimal; 131072 by default.', setCodePool],
  ['-msgs', 'Prints the closing message (the default).', set({ hidesMessages: false })],
  ['-nmsgs', 'Leaves it out.', set({ hidesMessages: true })],
  ['-end', 'Ends the arguments on standard input, as a blank line does.', set({ ended: true })],
  ['-q[uit]', 'Abandons the bind.', set({ ended: true, abandoned: true })],
  ['-h[elp]', 'Lists the options.', ({ listings }) => listings.push('help')],
];
