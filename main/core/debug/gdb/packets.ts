// The framing of gdb's remote protocol: `$data#checksum`. Text here holds one byte in each character.
import { LIMITS } from '../../support/limits.ts';

const INTERRUPT = '\x03';
const ESCAPE_MASK = 0x20;

export const toHex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

export const fromHex = (text: string): Uint8Array =>
  Uint8Array.from(text.match(/../g) ?? [], (digits) => Number.parseInt(digits, 16));

const checksumOf = (data: string) =>
  toHex(Uint8Array.of([...data].reduce((sum, character) => sum + character.charCodeAt(0), 0)));

export const escapeBinary = (data: string): string =>
  data.replace(/[#$}*]/g, (character) => `}${String.fromCharCode(character.charCodeAt(0) ^ ESCAPE_MASK)}`);

export interface PacketListener {
  packet(data: string): void;
  /** A packet longer than we said that we take. */
  overflow(): void;
  interrupt(): void;
}

export class PacketLine {
  acknowledges = true;
  private received = '';

  constructor(
    private readonly write: (text: string) => void,
    private readonly listener: PacketListener,
  ) {}

  send(data: string): void {
    this.write(`$${data}#${checksumOf(data)}`);
  }

  /** TCP loses nothing, so gdb's own acknowledgements are passed over. */
  receive(text: string): void {
    this.received += text;
    while (this.received !== '') {
      if (!this.received.startsWith('$')) {
        const isInterrupt = this.received.startsWith(INTERRUPT);
        this.received = this.received.slice(1);
        if (isInterrupt) this.listener.interrupt();
        continue;
      }
      const [whole, data, checksum] = /^\$([^#]*)#(..)/s.exec(this.received) ?? [];
      if (whole === undefined) {
        if (this.received.length > 2 * LIMITS.gdbPacket) this.received = '';
        return;
      }
      this.received = this.received.slice(whole.length);
      const isIntact = checksum.toLowerCase() === checksumOf(data);
      if (this.acknowledges) this.write(isIntact ? '+' : '-');
      if (isIntact && data.length > LIMITS.gdbPacket) this.listener.overflow();
      else if (isIntact) this.listener.packet(data);
    }
  }
}
