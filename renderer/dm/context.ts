// What a Display Manager command works with: its words, the window at the cursor, and the mark.

import type { Box } from '../desk/geometry.ts';
import type { DeskWindow } from '../desk/layout.ts';
import { type PadControls, padControls } from '../desk/pad-controls.ts';
import { boxOf, knownWindows, titleOf, useWindows, visibleWindows, windowById } from '../desk/windows.ts';
import { inDirectory } from '../files/pathnames.ts';
import { workingDirectory } from '../store.ts';
import { syntaxError } from './syntax.ts';

/** In fractions of the desk. */
export interface Point {
  x: number;
  y: number;
}

interface Mark {
  point: Point;
  window?: number;
  offset?: number;
}

/** A smaller region is taken for a mark in the text. */
const SMALLEST_REGION = 0.05;

let mouse = { clientX: 0, clientY: 0 };
let mark: Mark | undefined;

window.addEventListener('pointermove', (event) => {
  mouse = event;
});

const deskRectangle = () => document.querySelector('.desk')?.getBoundingClientRect() ?? new DOMRect(0, 0, 1, 1);

/** From pixels, counted from the desk's top left corner. */
function pointAt(x: number, y: number): Point {
  const { width, height } = deskRectangle();
  return { x: x / width, y: y / height };
}

export const hasMark = (): boolean => mark !== undefined;

/** A mark serves one command. */
export function takeMark(): Mark | undefined {
  const taken = mark;
  mark = undefined;
  return taken;
}

export class DmContext {
  /** How many scripts deep the commands are. */
  depth = 0;
  private givenPoint?: Point;

  /** With no `target` the commands act on whichever window is current as each runs. */
  constructor(
    private target?: number,
    private readonly directory = workingDirectory(),
  ) {}

  get point(): Point {
    const { left, top } = deskRectangle();
    return this.givenPoint ?? pointAt(mouse.clientX - left, mouse.clientY - top);
  }

  get workingDirectory(): string {
    return this.directory;
  }

  get window(): DeskWindow {
    const window = windowById(this.target ?? useWindows.getState().current);
    if (!window) throw new Error('Cursor is not in any window');
    return window;
  }

  get controls(): PadControls {
    const { id, shown } = this.window;
    const controls = padControls.get(id);
    if (shown === 'icon') throw new Error('Operation is illegal on an icon');
    if (!controls) throw new Error('No text under cursor');
    return controls;
  }

  moveToPixel(x: number, y: number): void {
    const point = pointAt(x, y);
    const holds = ({ left, top, width, height }: Box) =>
      point.x >= left && point.x <= left + width && point.y >= top && point.y <= top + height;
    this.givenPoint = point;
    this.target = visibleWindows().findLast((window) => holds(boxOf(window)))?.id ?? 0;
  }

  /** Later commands go to the current window. */
  followCursor(): void {
    this.target = undefined;
  }

  /** By its title, or by the leaf of that. With no name, the window at the cursor. */
  windowNamed(name: string | undefined): DeskWindow {
    if (name === undefined) return this.window;
    const wanted = name.toLowerCase();
    const window = knownWindows().findLast((each) => `/${titleOf(each).toLowerCase()}`.endsWith(`/${wanted}`));
    if (!window) throw new Error(`Name does not correspond to a window: ${name}`);
    return window;
  }

  pathname(name: string): string {
    return inDirectory(this.directory, name);
  }

  setMark(): void {
    const window = this.target ?? useWindows.getState().current;
    mark = { point: this.point, window, offset: padControls.get(window ?? 0)?.atCursor().selection.head };
  }

  /** The box between the mark and the cursor, for a new window. */
  takeRegion(): Box | undefined {
    const from = takeMark()?.point ?? this.point;
    const to = this.point;
    const [width, height] = [Math.abs(from.x - to.x), Math.abs(from.y - to.y)];
    const box = { left: Math.min(from.x, to.x), top: Math.min(from.y, to.y), width, height };
    return Math.min(width, height) < SMALLEST_REGION ? undefined : box;
  }
}

export interface Words {
  names: string[];
  /** By option. One that takes no value has an empty one. */
  options: Record<string, string | undefined>;
}

export interface Verb {
  /** Those that take a value end in `=`. */
  options?: string[];
  /** The fewest and the most. With no limit, all after the first name is left as it is. */
  names?: [number, number];
  run(context: DmContext, words: Words): unknown;
}

export function readWords(
  name: string,
  words: string[],
  { options: known = [], names: [least, most] = [0, 0] }: Verb,
): Words {
  const read: Words = { names: [], options: {} };
  const refuse = () => syntaxError([name, ...words].join(' '));
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const option = word.toLowerCase();
    if (known.length === 0 || !/^-[a-z]/.test(option) || (most === Infinity && read.names.length > 0))
      read.names.push(word);
    else if (known.includes(option)) read.options[option] = '';
    else if (known.includes(`${option}=`) && index + 1 < words.length) read.options[option] = words[++index];
    else throw refuse();
  }
  if (read.names.length < least || read.names.length > most) throw refuse();
  return read;
}

/** For a mode: `-on`, `-off`, or else the opposite of what it is. */
export const switched = ({ options }: Words, isOn: boolean | undefined): boolean =>
  '-on' in options || (!('-off' in options) && !isOn);

export const ON_OR_OFF = ['-on', '-off'];
