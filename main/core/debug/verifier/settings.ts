// What the user has asked of the verifier. It is part of the node's state, so an image keeps it.
import type { Kernel } from '../../os/kernel.ts';
import { defineData } from '../../os/process/process.ts';
import { complaint } from '../../os/status/status.ts';
import { isRuleName, RULE_NAMES, type RuleName } from './rule-names.ts';

export interface VerifierSettings {
  off: RuleName[];
  /** A finding stops the node in a window, and ends `backplane run`. */
  stops: boolean;
}

/** Rules go by name, or as `all`. `off` is applied before `on`. */
export interface SettingsChange {
  off?: string[];
  on?: string[];
  stops?: boolean;
}

export type VerifierInput = { kind: 'verifier' } & SettingsChange;

const initial = (): VerifierSettings => ({ off: [], stops: false });
const settings = defineData('verifier', initial);

export const verifierSettings = (kernel: Kernel): VerifierSettings => settings.peek(kernel.state) ?? initial();

function rulesNamed(given: string): RuleName[] {
  const name = given.toLowerCase();
  if (name === 'all') return RULE_NAMES;
  if (isRuleName(name)) return [name];
  throw complaint('there is no such rule; "verifier -rules" lists them', given);
}

/** Throws a StatusError, and changes nothing, if a name is no rule's. */
export function changeSettings(kernel: Kernel, change: SettingsChange): void {
  const [off, on] = [change.off, change.on].map((names = []) => names.flatMap(rulesNamed));
  const current = settings.of(kernel.state);
  current.off = RULE_NAMES.filter((rule) => (current.off.includes(rule) || off.includes(rule)) && !on.includes(rule));
  current.stops = change.stops ?? current.stops;
}
