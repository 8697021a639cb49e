// The stretch of time in view, and where it puts things on the canvas.
import { clamp } from '../../desk/geometry.ts';

export const GUTTER = 205;
export const AXIS_HEIGHT = 20;
export const ROW_HEIGHT = 17;
/** Ticks across the canvas at the closest zoom. */
const SHORTEST = 40;

export interface View {
  from: number;
  to: number;
}

export const lengthOf = ({ from, to }: View): number => to - from;

export function viewOfAll({ from, to }: View): View {
  const margin = Math.max((to - from) / 100, SHORTEST / 2);
  return { from: from - margin, to: to + margin };
}

/** Some of the record always stays in view. */
function within(view: View, whole: View): View {
  const middle = (view.from + view.to) / 2;
  const shift = clamp(middle, whole.from, whole.to) - middle;
  return { from: view.from + shift, to: view.to + shift };
}

export const pan = (view: View, fraction: number, whole: View): View =>
  within({ from: view.from + fraction * lengthOf(view), to: view.to + fraction * lengthOf(view) }, whole);

/** `about` stays where it is. A factor below 1 comes closer. */
export function zoom(view: View, factor: number, about: number, whole: View): View {
  const scale = clamp(lengthOf(view) * factor, SHORTEST, 2 * lengthOf(viewOfAll(whole))) / lengthOf(view);
  return within({ from: about - (about - view.from) * scale, to: about + (view.to - about) * scale }, whole);
}

export function reveal(view: View, time: number): View {
  if (time >= view.from && time <= view.to) return view;
  return { from: time - lengthOf(view) / 2, to: time + lengthOf(view) / 2 };
}

/** `width` is the whole canvas's. */
export const xOf = (view: View, width: number, time: number): number =>
  GUTTER + ((time - view.from) / lengthOf(view)) * (width - GUTTER);

export const timeOf = (view: View, width: number, x: number): number =>
  view.from + ((x - GUTTER) / (width - GUTTER)) * lengthOf(view);
