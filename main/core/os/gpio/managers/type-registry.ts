// The node's stream types. A type's manager is the library /sys/mgrs/NAME.
import { copyData } from '../../../support/plain-data.ts';
import { hex } from '../../../support/text.ts';
import { matchName } from '../../files/pathname.ts';
import type { Kernel } from '../../kernel.ts';
import { defineData } from '../../process/process.ts';
import { complaint, StatusError } from '../../status/status.ts';
import { TypeStatus } from '../statuses.ts';

const UID_BASE = 0x24bf0000;

export interface StreamType {
  name: string;
  /** As `high.low`. */
  uid: string;
}

const registry = defineData('stream-types', () => ({ types: [] as StreamType[], created: 0 }));

export const managerPath = (name: string): string => `/sys/mgrs/${name}`;

export const listTypes = (kernel: Kernel): StreamType[] => registry.peek(kernel.state)?.types ?? [];

/** Types belong with the disk, and go with it to another node. */
export function keepTypes(from: Kernel, to: Kernel): void {
  Object.assign(registry.of(to.state), copyData(registry.peek(from.state)));
}

export function lookUpType(kernel: Kernel, name: string): StreamType | undefined {
  const types = listTypes(kernel);
  const match = matchName(
    types.map((type) => type.name),
    name,
  );
  return types.find((type) => type.name === match);
}

export function requireType(kernel: Kernel, name: string): StreamType {
  const type = lookUpType(kernel, name);
  if (!type) throw new StatusError(TypeStatus.notFound, { subject: name, detail: 'create it with crty or inty' });
  return type;
}

export function createType(kernel: Kernel, name: string): StreamType {
  if (!/^[a-z][\w$.]{0,31}$/i.test(name)) {
    const detail = "a type's name is a letter and up to 31 more letters, digits, _, $ or .";
    throw complaint(detail, name);
  }
  if (lookUpType(kernel, name)) throw new StatusError(TypeStatus.alreadyExists, { subject: name });
  const state = registry.of(kernel.state);
  const type = { name, uid: `${hex(UID_BASE + ++state.created, 8)}.${hex(0x10000000 + kernel.state.nodeId, 8)}` };
  state.types.push(type);
  return type;
}

export function deleteType(kernel: Kernel, name: string): StreamType {
  const type = requireType(kernel, name);
  registry.of(kernel.state).types = listTypes(kernel).filter((other) => other !== type);
  return type;
}
