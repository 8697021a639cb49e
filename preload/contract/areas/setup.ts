// A node's hardware: what it has, what it could have, and its cards' switches, media and pictures.
import * as z from 'zod/mini';
import { action, bytes, count, pathname, query } from '../define.ts';

const card = z.string();

/** A card as one types it: `--card`'s keys and values. */
const cardPlan = z.object({ type: z.string(), settings: z.record(z.string(), z.string()) });
export type CardPlan = z.output<typeof cardPlan>;

/** All of a node's cards, whatever its model usually has. */
export const nodePlan = z.object({ model: z.string(), memoryMegabytes: z.string(), cards: z.array(cardPlan) });
export type NodePlan = z.output<typeof nodePlan>;

const installedCard = z.object({
  name: card,
  type: z.string(),
  title: z.string(),
  switches: z.array(
    z.object({ key: z.string(), summary: z.string(), choices: z.array(z.string()), value: z.string() }),
  ),
  medium: z.optional(z.object({ loaded: z.boolean(), wouldBeLost: z.boolean(), file: z.optional(z.string()) })),
  hasLine: z.boolean(),
  hasPicture: z.boolean(),
  /** Of a user's own controller. */
  file: z.optional(z.string()),
  /** What has disabled it. */
  mistake: z.optional(z.object({ file: z.string(), line: count, message: z.string() })),
});
export type InstalledCard = z.output<typeof installedCard>;

const setup = z.object({
  plan: nodePlan,
  cards: z.array(installedCard),
  models: z.array(z.object({ name: z.string(), buses: z.string(), cards: z.array(cardPlan) })),
  types: z.array(z.object({ title: z.string(), bus: z.string(), usual: cardPlan })),
});
export type Setup = z.output<typeof setup>;

const cardChange = z.union([
  z.object({ action: z.literal('set'), key: z.string(), value: z.string() }),
  z.object({ action: z.literal('attach'), pathname }),
  z.object({ action: z.literal('detach'), blank: z.boolean() }),
]);
export type CardChange = z.output<typeof cardChange>;

export const setupArea = {
  calls: {
    describeSetup: query({}, setup),
    /** Why no such node can be built, if none can. */
    checkPlan: query({ plan: nodePlan }, z.optional(z.string())),
    /** A card of this type at a place that the plan leaves free, or else at its usual one. */
    placeCard: query({ plan: nodePlan, type: z.string() }, cardPlan),
    /** A user's controller, from a file on the node, with no restart. It replaces the cards of its name. */
    plugCard: action({ pathname }),
    changeCard: action({ card, change: cardChange }),
    /** Nothing, if the picture still has the checksum `unless`. */
    readPicture: query(
      { card, unless: z.optional(z.number()) },
      z.optional(z.object({ width: count, height: count, rgba: bytes, checksum: z.number() })),
    ),
  },
  events: {},
};
