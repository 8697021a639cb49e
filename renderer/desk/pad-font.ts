// The size of the text in pads, which the node keeps. Apollo's fonts are named for their cell, as f7x13.
import { create } from 'zustand';
import { useDesk } from '../store.ts';
import { keepWithNode, onNodeShown } from './keeping.ts';

const KEY = 'font';
const HEIGHTS = { least: 7, most: 40 };

/** In pixels. Without one, the theme decides. */
export const usePadFont = create<{ height?: number }>(() => ({}));

function heightOf(name: string): number | undefined {
  const height = Number(/(?:^|\/)f\d+x(\d+)(\.\w+)?$/i.exec(name)?.[1]);
  return height >= HEIGHTS.least && height <= HEIGHTS.most ? height : undefined;
}

function show(height: number | undefined): void {
  document.documentElement.style.setProperty('--pad-font-size', height ? `${height}px` : null);
  usePadFont.setState({ height });
}

export function loadFont(name: string): void {
  const height = heightOf(name);
  if (!height && !/(^|\/)std$/i.test(name)) {
    throw new Error(`No such font: ${name}. Give std, or a cell from f5x${HEIGHTS.least} to f24x${HEIGHTS.most}`);
  }
  keepWithNode(KEY, height ? name : undefined);
  show(height);
}

onNodeShown(() => show(heightOf(useDesk.getState().windowState[KEY] ?? '')));
