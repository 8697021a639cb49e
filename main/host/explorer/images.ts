// The images that a search passes round and leaves behind.
import type { Failure } from '../../core/debug/explorer/search/failures.ts';
import { Verifier } from '../../core/debug/verifier/verifier.ts';
import { encodeImage } from '../../core/image/image.ts';
import type { DomainNode } from '../../core/node.ts';

/** With the verifier's notes, so that it still knows what was wired and mapped before. */
export const imageOf = (node: DomainNode, window: Record<string, string> = {}): Uint8Array =>
  encodeImage({ state: node.state, window: { ...window, ...node.workbench.use(Verifier).exportNotes() } });

export const stopMessageFor = ({ finding }: Failure): string => `Just before ${finding.rule}: ${finding.message}`;
