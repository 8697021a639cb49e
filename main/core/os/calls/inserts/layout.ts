// What the Pascal and C insert files have in common.
import type { Family } from '../family.ts';
import type { GuestType } from '../types.ts';

export const requiredFamilies = ({ name, requires = [] }: Family): string[] =>
  name === 'base' ? [] : ['base', ...requires];

export function withoutAliases(type: GuestType): GuestType {
  return type.shape.kind === 'alias' ? withoutAliases(type.shape.target) : type;
}
