// What `kd` has put on keys. Apollo's keys stand for keys of today's keyboard. An image keeps the definitions.
import * as z from 'zod/mini';
import { forThisHost } from '../commands/keys.ts';
import { keepWithNode, onNodeShown } from '../desk/keeping.ts';
import { parseKept } from '../desk/layout.ts';
import { useDesk } from '../store.ts';

const KEPT_AS = 'keys';
const keptKeys = z.object({ version: z.literal(1), definitions: z.record(z.string(), z.string()) });

/** The left and right pads, and the named keys between them. */
const APOLLO_KEYS = new Map(
  Object.entries({
    l1: 'Ctrl+Space',
    l1s: 'Insert',
    l2: 'Alt+K',
    l3: 'Delete',
    l4: 'Home',
    l5: 'F2',
    l5s: 'Alt+S',
    l6: 'End',
    l8: 'Up',
    la: 'Left',
    lb: 'F6',
    lc: 'Right',
    ld: 'PageUp',
    le: 'Down',
    lf: 'PageDown',
    l1a: 'Alt+C',
    l1as: 'Alt+X',
    l2a: 'Alt+B',
    r1: 'Alt+P',
    r2: 'Alt+A',
    r3: 'Alt+R',
    r4: 'F4',
    r4s: 'Shift+F4',
    r5: 'Alt+Y',
    r5s: 'Alt+Shift+Y',
    r6: 'Alt+L',
    r6s: 'F1',
    cr: 'Enter',
    tab: 'Tab',
    bs: 'Backspace',
    del: 'Delete',
    esc: 'Escape',
  }),
);

/** For the Apollo keys that no menu item or control already serves. */
const STANDARD_DEFINITIONS = {
  l1: 'dr',
  l1s: 'ei',
  l2: 'tl;xd',
  l1a: 'xc',
  l1as: 'xd',
  l2a: 'xp',
  r2: 'xc again;ti;xp again',
  r3: "cv &'Read file: '",
  r4: "ce &'Edit file: '",
  r4s: 'pw;ro',
  r5: 'pw;wc -q',
  r5s: 'wc -q',
};

const MODIFIERS = ['Cmd', 'Ctrl', 'Alt', 'Shift'];
const NAMED_KEYS = [...APOLLO_KEYS.values(), 'Space'].filter((name) => /^[A-Z][a-z]+([A-Z][a-z]+)?$/.test(name));

const sameName = (name: string) => (other: string) => other.toLowerCase() === name.toLowerCase();

/** From any of the ways to write a key to the one of `nameOfKey`. */
export function keyNamed(name: string): string {
  const apollo = APOLLO_KEYS.get(name.toLowerCase());
  if (apollo) return forThisHost(apollo);
  if (/^[A-Z]$/.test(name)) return `Shift+${name}`;
  const spelled = name
    .replace(/^\^(.)$/, 'Ctrl+$1')
    .replace(/^(f\d+)s$/i, 'Shift+$1')
    .replace(/^(f\d+)c$/i, 'Ctrl+$1');
  const parts = spelled.replace(/f0$/i, 'F10').split(/\+(?!$)/);
  const last = parts.pop() ?? '';
  const key = /^(.|f([1-9]|1[0-2]))$/i.test(last) ? last.toUpperCase() : NAMED_KEYS.find(sameName(last));
  const modifiers = MODIFIERS.filter((modifier) => parts.some(sameName(modifier)));
  if (!key || modifiers.length !== parts.length) throw new Error(`Unknown function key name: ${name}`);
  return [...modifiers, key].join('+');
}

const standard = new Map(
  Object.entries(STANDARD_DEFINITIONS).map(([name, definition]) => [keyNamed(name), definition]),
);
/** An empty definition hides a standard one. */
let defined = new Map<string, string>();

export const definitionOf = (key: string): string | undefined => (defined.get(key) ?? standard.get(key)) || undefined;

export function defineKey(key: string, definition: string): void {
  defined.set(key, definition);
  keepWithNode(KEPT_AS, JSON.stringify({ version: 1, definitions: Object.fromEntries(defined) }));
}

onNodeShown(() => {
  defined = new Map(Object.entries(parseKept(keptKeys, useDesk.getState().windowState[KEPT_AS])?.definitions ?? {}));
});
