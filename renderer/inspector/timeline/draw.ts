// Paints the lanes. The summary may be for an earlier view than the present one, and is then simply drawn shifted and
// stretched, so that panning never waits for the node.
import { Coverage, type Lane, TICKS_PER_SECOND, type TrackSummary } from '../../../preload/contract/areas/inspector.ts';
import { AXIS_HEIGHT, GUTTER, lengthOf, ROW_HEIGHT, type View, xOf } from './view.ts';

const LANE_COLOURS: Record<Lane, string> = {
  processes: '--faint-ink',
  calls: '--keyword',
  csr: '--type',
  dma: '--good',
  interrupts: '--special',
  paging: '--warning',
  findings: '--error',
};
const BAR_HEIGHT = ROW_HEIGHT - 3;
const CHARACTER_WIDTH = 6.6;
const LEAST_TICK_SPACING = 110;

export interface Scene {
  view: View;
  width: number;
  tracks: TrackSummary[];
  /** The stretch that the tracks' columns divide. */
  summarised: View;
  now: number;
  selected?: { index: number; time: number };
}

type Shape = TrackSummary['shapes'][number];

export const heightFor = (tracks: number): number => AXIS_HEIGHT + tracks * ROW_HEIGHT + 1;

class Painter {
  private readonly style: CSSStyleDeclaration;
  private readonly height: number;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly scene: Scene,
  ) {
    this.style = getComputedStyle(context.canvas);
    this.height = heightFor(scene.tracks.length);
    context.font = `11px ${this.style.fontFamily}`;
    context.textBaseline = 'middle';
  }

  paint(): void {
    const { context, scene } = this;
    for (const [row, track] of scene.tracks.entries()) this.heading(track, row);
    context.beginPath();
    context.rect(GUTTER, 0, scene.width - GUTTER, this.height);
    context.clip();
    this.axis();
    for (const [row, track] of scene.tracks.entries()) {
      const top = AXIS_HEIGHT + row * ROW_HEIGHT;
      if (track.columns) this.crowd(track, track.columns, top);
      for (const [place, shape] of track.shapes.entries()) this.shape(track, shape, track.shapes[place + 1], top);
    }
    this.markers();
  }

  private use(variable: string, alpha = 1): void {
    this.context.fillStyle = this.style.getPropertyValue(variable);
    this.context.globalAlpha = alpha;
  }

  /** Kept near the canvas, since a long span seen closely would be too wide to draw. */
  private x(time: number): number {
    const { view, width } = this.scene;
    return Math.max(0, Math.min(xOf(view, width, time), width + GUTTER));
  }

  private heading({ lane, name }: TrackSummary, row: number): void {
    const { context, scene } = this;
    const top = AXIS_HEIGHT + row * ROW_HEIGHT;
    if (scene.tracks[row - 1]?.lane !== lane) {
      this.use('--faint-rule');
      context.fillRect(0, top, scene.width, 1);
      this.use(LANE_COLOURS[lane]);
      context.fillText(lane, 8, top + ROW_HEIGHT / 2 + 1);
    }
    this.use('--ink');
    context.fillText(name, 88, top + ROW_HEIGHT / 2 + 1, GUTTER - 92);
  }

  private axis(): void {
    const { context, scene } = this;
    const { view, width } = scene;
    const least = ((lengthOf(view) / TICKS_PER_SECOND) * LEAST_TICK_SPACING) / (width - GUTTER);
    const power = Math.floor(Math.log10(least));
    const step = ([1, 2, 5].find((multiple) => multiple * 10 ** power >= least) ?? 10) * 10 ** power;
    const digits = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
    for (
      let tick = Math.max(0, Math.ceil(view.from / TICKS_PER_SECOND / step));
      tick * step * TICKS_PER_SECOND < view.to;
      tick++
    ) {
      const x = Math.round(this.x(tick * step * TICKS_PER_SECOND));
      this.use('--faint-rule');
      context.fillRect(x, 4, 1, this.height);
      this.use('--faint-ink');
      context.fillText(`${(tick * step).toFixed(digits)} s`, x + 4, AXIS_HEIGHT / 2 + 1);
    }
  }

  /** A bar's height tells how many events its column has. */
  private crowd({ lane }: TrackSummary, { counts, coverage }: NonNullable<TrackSummary['columns']>, top: number): void {
    const { context } = this;
    const { view, width, summarised } = this.scene;
    const start = xOf(view, width, summarised.from);
    const step = (xOf(view, width, summarised.to) - start) / counts.length;
    const first = Math.max(0, Math.floor((GUTTER - start) / step));
    const end = Math.min(counts.length, Math.ceil((width - start) / step));
    const xAt = (column: number) => Math.round(start + column * step);
    /** Neighbours of one height are one rectangle. */
    const bars = (heightAt: (column: number) => number) => {
      for (let column = first, next = first; column < end; column = next) {
        const height = heightAt(column);
        while (next < end && heightAt(next) === height) next++;
        const barWidth = Math.max(1, xAt(next) - xAt(column));
        if (height > 0) context.fillRect(xAt(column), top + ROW_HEIGHT - 1 - height, barWidth, height);
      }
    };
    this.use(LANE_COLOURS[lane], 0.25);
    bars((column) => (coverage[column] & Coverage.spanned ? BAR_HEIGHT : 0));
    this.use(LANE_COLOURS[lane]);
    bars((column) => counts[column] && Math.min(BAR_HEIGHT, 6 + Math.round(Math.log2(counts[column]))));
    for (let column = first; column < end; column++)
      if (coverage[column] & Coverage.failed) this.failure(xAt(column), top);
  }

  private failure(x: number, top: number): void {
    this.use('--error');
    this.context.fillRect(x - 5, top + 2, 11, BAR_HEIGHT);
    this.use('--paper');
    this.context.fillText('!', x - 3, top + ROW_HEIGHT / 2 + 1);
  }

  private shape({ lane }: TrackSummary, shape: Shape, next: Shape | undefined, top: number): void {
    const { context, scene } = this;
    const left = Math.round(this.x(shape.time));
    const right = shape.end === undefined ? left : Math.max(left + 2, this.x(shape.end));
    const colour = shape.failed ? '--error' : LANE_COLOURS[lane];
    this.use(colour, 0.25);
    context.fillRect(left, top + 2, right - left, BAR_HEIGHT);
    this.use(colour);
    context.fillRect(left, top + 2, shape.end === undefined ? 2 : 1, BAR_HEIGHT);
    if (shape.failed) this.failure(left, top);
    const textLeft = Math.max(left, GUTTER) + (shape.failed ? 9 : 4);
    const limit = Math.min(next ? this.x(next.time) : scene.width, right - left > 60 ? right : Infinity);
    if (right < GUTTER || limit - textLeft < shape.label.length * CHARACTER_WIDTH) return;
    this.use('--ink');
    context.fillText(shape.label, textLeft, top + ROW_HEIGHT / 2 + 1);
  }

  /** What lies after the node's present is shaded. */
  private markers(): void {
    const { context, scene } = this;
    const now = Math.round(this.x(scene.now));
    this.use('--shade');
    context.fillRect(now, AXIS_HEIGHT, scene.width, this.height);
    if (scene.selected) {
      this.use('--tint-current');
      context.fillRect(this.x(scene.selected.time) - 3, AXIS_HEIGHT, 7, this.height);
    }
    this.use('--ink');
    context.fillRect(now, AXIS_HEIGHT - 4, 1, this.height);
    const labelLeft = now > scene.width ? now : Math.min(now - 14, scene.width - 29);
    context.fillRect(labelLeft, 3, 29, AXIS_HEIGHT - 6);
    this.use('--paper');
    context.fillText('now', labelLeft + 5, AXIS_HEIGHT / 2);
  }
}

export function drawLanes(canvas: HTMLCanvasElement, scene: Scene): void {
  const context = canvas.getContext('2d');
  if (!context || scene.width <= GUTTER) return;
  const [width, height] = [scene.width, heightFor(scene.tracks.length)].map((size) =>
    Math.round(size * devicePixelRatio),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.clearRect(0, 0, width, height);
  context.save();
  context.scale(devicePixelRatio, devicePixelRatio);
  new Painter(context, scene).paint();
  context.restore();
}
