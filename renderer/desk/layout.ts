// The windows as an image keeps them. The format is released: add optional fields, or else raise the version.
import * as z from 'zod/mini';
import { onDesk } from './geometry.ts';

export const COLOUR_PAIRS = 4;
export const MOST_WINDOWS = 100;

const savedWindow = z.object({
  id: z.int().check(z.minimum(1), z.maximum(1e9)),
  /** A kind that this release does not know is kept, and not shown. */
  kind: z.string(),
  /** The kind's own. */
  state: z.record(z.string(), z.unknown()),
  box: z.pipe(
    z.object({ left: z.number(), top: z.number(), width: z.number(), height: z.number() }),
    z.transform(onDesk),
  ),
  colour: z.catch(z.int().check(z.minimum(0), z.maximum(COLOUR_PAIRS - 1)), 0),
  shown: z.catch(z.enum(['window', 'icon', 'invisible']), 'window'),
  maximised: z.catch(z.boolean(), false),
  /** The icon's character, if not the kind's. */
  glyph: z.catch(z.optional(z.string().check(z.maxLength(2))), undefined),
});
export type DeskWindow = z.output<typeof savedWindow>;

const theme = z.enum(['colour', 'mono', 'inverse']);
export type Theme = z.output<typeof theme>;

const savedLayout = z.object({ version: z.literal(1), theme: z.catch(theme, 'colour'), windows: z.array(z.unknown()) });

export interface Layout {
  theme: Theme;
  /** From the bottom of the pile to the top. */
  windows: DeskWindow[];
}

/** Undefined for a text that is missing, is not JSON or does not fit. */
export function parseKept<Schema extends z.ZodMiniType>(schema: Schema, text = ''): z.output<Schema> | undefined {
  try {
    return z.safeParse(schema, JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}

export const encodeLayout = ({ theme, windows }: Layout): string => JSON.stringify({ version: 1, theme, windows });

/** One damaged window does not cost the others. */
export function decodeLayout(text: string | undefined): Layout | undefined {
  const layout = parseKept(savedLayout, text);
  if (!layout) return undefined;
  const windows = layout.windows
    .slice(0, MOST_WINDOWS)
    .flatMap((window) => z.safeParse(savedWindow, window).data ?? []);
  return { theme: layout.theme, windows: [...new Map(windows.map((window) => [window.id, window])).values()] };
}
