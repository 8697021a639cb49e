// The node as a document: opening, saving, mounting, importing and exporting. A call that needs a place on the host
// asks the user for it, with a native dialog in Electron and through `dialogOpened` in a browser.
import * as z from 'zod/mini';
import { action, bytes, count, pathname, query } from '../define.ts';
import { nodePlan } from './setup.ts';

export const nodeOptions = z.strictObject({
  model: z.optional(z.string()),
  cards: z.optional(z.array(z.string())),
  cardFiles: z.optional(z.record(z.string(), z.string())),
  memoryMegabytes: z.optional(z.number()),
});

const workstationStatus = z.object({
  title: z.string(),
  imagePath: z.optional(z.string()),
  unsaved: z.boolean(),
  mountedFolder: z.optional(z.string()),
  recentImages: z.array(z.string()),
});
export type WorkstationStatus = z.output<typeof workstationStatus>;

const notice = z.object({ kind: z.enum(['information', 'error']), text: z.string() });
export type Notice = z.output<typeof notice>;

/** The answer is one of the choices. */
const question = z.object({ kind: z.literal('question'), title: z.string(), choices: z.array(z.string()) });
export type Question = z.output<typeof question>;

/** The answer is a path on the host. */
const pathRequest = z.object({
  kind: z.enum(['open', 'save', 'folder', 'file-or-folder']),
  title: z.string(),
  suggestion: z.string(),
  imagesOnly: z.optional(z.boolean()),
});
export type PathRequest = z.output<typeof pathRequest>;

export const MENU_NAMES = ['File', 'Edit', 'View', 'Node', 'Debug', 'Window', 'Help'] as const;
export type MenuName = (typeof MENU_NAMES)[number];

const menuItem = z.object({
  id: z.string(),
  label: z.string(),
  /** Only shown: the page listens for keys itself. */
  key: z.optional(z.string()),
  enabled: z.boolean(),
  checked: z.optional(z.boolean()),
});
const pageMenu = z.object({ name: z.enum(MENU_NAMES), groups: z.array(z.array(menuItem)) });
export type PageMenu = z.output<typeof pageMenu>;

const hostListing = z.object({
  folder: z.string(),
  parent: z.string(),
  entries: z.array(z.object({ name: z.string(), path: z.string(), isFolder: z.boolean() })),
});
export type HostListing = z.output<typeof hostListing>;

export const workstationArea = {
  calls: {
    /** The window is listening. `statusChanged` and `nodeShown` follow. */
    windowReady: action({}),
    /** The page's commands, for a host that has native menus. `menuCommand` gives the id of a chosen item. */
    setMenus: action({ menus: z.array(pageMenu) }),
    newNode: action({ options: z.optional(nodeOptions) }),
    /** Starts the open node again on other hardware. Its files, windows and unsaved pads stay. */
    refitNode: action({ plan: nodePlan }),
    /** A browser knows the bytes of a dropped file but not its path. With neither, the user is asked. */
    openImage: action({ path: z.optional(pathname), bytes: z.optional(bytes) }),
    /** False if the user thought better of it. */
    saveImage: query({ chooseName: z.optional(z.boolean()) }, z.boolean()),
    mountFolder: action({}),
    unmountFolder: action({}),
    /** Copies a host file or folder into this directory of the node. */
    importFiles: action({ directory: pathname }),
    /** Copies this file or directory of the node to the host. */
    exportFiles: action({ pathname }),
    /** Runs a host command at the far end of a card's line, until `closeLine` or until another node is opened. */
    joinLine: action({ card: z.string(), command: z.string() }),
    /** No answer cancels. */
    answerDialog: action({ id: count, answer: z.optional(z.string()) }),
    /** For the browser's path dialog: the nearest folder at or above the path. */
    listHostFolder: query({ path: z.string() }, hostListing),
  },
  events: {
    statusChanged: workstationStatus,
    notice,
    dialogOpened: z.object({ id: count, request: z.union([question, pathRequest]) }),
    menuCommand: z.string(),
  },
};
