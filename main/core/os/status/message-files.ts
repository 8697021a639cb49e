// The message files in /sys/messages, which `extract` makes, give words to statuses that the system does not know.
import { decodeTextFile } from '../../support/text.ts';
import { type ErrorCode, formatErrorCode } from '../../toolchain/extract/error-codes.ts';
import { moduleOf } from '../../toolchain/extract/groups.ts';
import { type Message, readMessageFile, substitute } from '../../toolchain/extract/messages.ts';
import { bytesOf, type Content } from '../files/content.ts';
import { joinPath, type Volume } from '../files/volume.ts';
import type { StatusEntry, StatusTexts } from './status.ts';

export const MESSAGE_DIRECTORY = '/sys/messages';
export const MESSAGE_EXTENSION = '.msg';

export interface InstalledMessage extends Message {
  /** The name of its message file. */
  subsystem: string;
}

const parsed = new WeakMap<Content, Message[]>();

function messagesIn(content: Content): Message[] {
  const messages = parsed.get(content) ?? readMessageFile(decodeTextFile(bytesOf(content)));
  parsed.set(content, messages);
  return messages;
}

/** The level that is wanted or, failing that, a briefer one; failing that too, the briefest that there is. */
export function levelFor({ levels }: Message, wanted = 0): number {
  const level = levels.slice(0, wanted + 1).findLastIndex(Boolean);
  return level < 0 ? levels.findIndex(Boolean) : level;
}

/** It only looks, and only at the node's own disk, so an instrument may ask at any moment. */
export class MessageFiles implements StatusTexts {
  constructor(private readonly owner: { disk: Volume }) {}

  /** Without a prefix, any will do. With one, a message that has none is the default for its number. */
  find(kind: Message['kind'], { number, prefix = '' }: Partial<ErrorCode>): InstalledMessage | undefined {
    const candidates = this.newestFirst().flatMap(({ path }) =>
      messagesIn(this.owner.disk.read(path))
        .filter((message) => message.kind === kind && message.code.number === number)
        .map((message) => ({ ...message, subsystem: moduleOf(path) })),
    );
    const exact = candidates.find(({ code }) => code.prefix === prefix);
    return exact ?? candidates.find(({ code }) => !code.prefix || !prefix);
  }

  namesOf(status: number, subject?: string): StatusEntry | undefined {
    const message = this.find('error', { number: status });
    if (!message) return undefined;
    const { code, subsystem, module, levels } = message;
    const text = substitute(levels[levelFor(message)], { FN: subject });
    // `bm/bm.ins` would say nothing twice.
    const source = moduleOf(module) === subsystem ? '' : module;
    return { status, subsystem, module: code.prefix ? formatErrorCode(code) : source, text, symbol: code.symbol };
  }

  private newestFirst(): { path: string; modified: number }[] {
    const { disk } = this.owner;
    if (disk.info(MESSAGE_DIRECTORY)?.kind !== 'directory') return [];
    const files = disk.list(MESSAGE_DIRECTORY).flatMap((leaf) => {
      const path = joinPath(MESSAGE_DIRECTORY, leaf);
      const info = disk.info(path);
      return info?.kind === 'file' && leaf.endsWith(MESSAGE_EXTENSION) ? { path, modified: info.modified } : [];
    });
    return files.reverse().sort((left, right) => right.modified - left.modified);
  }
}
