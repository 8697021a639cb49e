// A string in guest memory as a source of characters. Nothing is read beyond what is asked for.
import type { GuestMemory } from '../../memory/guest-memory.ts';
import type { CharacterSource } from './number-text.ts';

export class GuestString implements CharacterSource {
  constructor(
    private readonly memory: GuestMemory,
    public address: number,
  ) {}

  peek(): string {
    const byte = this.memory.read(this.address, 1);
    return byte === 0 ? '' : String.fromCharCode(byte);
  }

  advance(): void {
    this.address++;
  }
}
