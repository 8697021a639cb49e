// Tapes and disks as files. Attaching a file copies it into the card; the card's changes go back to the file when its
// device is released, and when the file is detached. Both pass through the node's file system, and so the door.
import type { Card } from '../../machine/controller/card.ts';
import { NO_BYTES } from '../../support/bytes.ts';
import { Files } from '../files/files.ts';
import { MOUNT_POINT } from '../files/host-volume.ts';
import type { Kernel } from '../kernel.ts';
import { defineData } from '../process/process.ts';
import { HOME_DIRECTORY } from '../process/processes.ts';
import { StreamStatus } from '../status/codes.ts';
import { attempt, complaint, StatusError } from '../status/status.ts';

/** By card name: the path of its file, or null for none. A card with no entry still awaits its `file` key. */
const attachments = defineData<Record<string, string | null>>('gpio-media', () => ({}));

function nodeFiles(kernel: Kernel): Files {
  const workingDirectory = kernel.host.info(MOUNT_POINT) ? MOUNT_POINT : HOME_DIRECTORY;
  return new Files(kernel, { workingDirectory, namingDirectory: HOME_DIRECTORY, environment: {} });
}

export function attachedFile(kernel: Kernel, card: Card): string | undefined {
  const path = attachments.peek(kernel.state)?.[card.name];
  return path === undefined ? card.setup.file : (path ?? undefined);
}

function requireMedium({ controller, name }: Card): number {
  if (controller.storage?.medium) return controller.storage.size;
  throw complaint('this card takes no tape or disk', name);
}

export function saveMedium(files: Files, card: Card, pathname: string): void {
  requireMedium(card);
  if (!card.state.medium.loaded) throw complaint('nothing is loaded', card.name);
  files.write(pathname, card.storage.read(0, card.storage.length));
}

function writeBack(kernel: Kernel, card: Card): void {
  const path = attachments.peek(kernel.state)?.[card.name];
  if (!path || !card.state.medium.modified) return;
  saveMedium(nodeFiles(kernel), card, path);
  card.state.medium.modified = false;
}

/** Replaces the medium with a blank one that belongs to no file, or with none. */
export function detachMedium(kernel: Kernel, card: Card, blank: boolean): void {
  requireMedium(card);
  writeBack(kernel, card);
  attachments.of(kernel.state)[card.name] = null;
  card.changeMedium(blank ? NO_BYTES : undefined);
}

/** A file that does not exist yet starts blank, and is created when it is first written back. */
export function attachMedium(kernel: Kernel, card: Card, pathname: string, files = nodeFiles(kernel)): void {
  const size = requireMedium(card);
  writeBack(kernel, card);
  const { path, info } = files.resolve(pathname);
  const bytes = info ? files.read(path) : NO_BYTES;
  if (bytes.length > size) {
    throw new StatusError(StreamStatus.tooLarge, { subject: pathname, detail: `${card.name} holds ${size >> 20} MB` });
  }
  attachments.of(kernel.state)[card.name] = path;
  card.changeMedium(bytes);
}

/** A `file` key cannot be read when the node is made, as no folder is mounted by then. */
export function loadConfiguredMedia(kernel: Kernel, unit: number): void {
  for (const card of kernel.machine.cards) {
    const { file } = card.setup;
    if (card.setup.unit !== unit || !file || attachments.peek(kernel.state)?.[card.name] !== undefined) continue;
    const { failure } = attempt(() => attachMedium(kernel, card, file));
    if (failure) throw new StatusError(failure.status, { detail: `${card.name} cannot attach ${file}` });
  }
}

export function writeBackMedia(kernel: Kernel, unit: number): void {
  for (const card of kernel.machine.cards) if (card.setup.unit === unit) writeBack(kernel, card);
}

/** For a card that is taken out. Another of its name must not find its file. */
export function forgetMedium(kernel: Kernel, card: Card): void {
  writeBack(kernel, card);
  delete attachments.peek(kernel.state)?.[card.name];
}

/** Loads each card of a new node with the medium that the card of the same name has in the old one. */
export function moveMedia(from: Kernel, to: Kernel): void {
  for (const old of from.machine.cards) {
    const card = to.machine.findCard(old.name);
    if (!card?.controller.storage?.medium) continue;
    const path = attachments.peek(from.state)?.[old.name];
    if (path === undefined) card.setup.file = old.setup.file;
    else attachments.of(to.state)[card.name] = path;
    card.changeMedium(old.state.medium.loaded ? old.storage.read(0, old.storage.length) : undefined);
    card.state.medium.modified = old.state.medium.modified;
  }
}
