// gdb's remote protocol, on top of the debugger. gdb sees one thread: whatever code the node has stopped in.
import { innermostRegisters } from '../../os/pokes.ts';
import { FaultStatus } from '../../os/status/codes.ts';
import { attempt, complaint } from '../../os/status/status.ts';
import { LIMITS } from '../../support/limits.ts';
import { encodeText, hex } from '../../support/text.ts';
import type { BreakpointPlace, WatchedAccess } from '../source/breakpoints.ts';
import type { Debugger } from '../source/debugger.ts';
import type { Stop } from '../source/stop.ts';
import { peekMemory } from '../source/values/storage.ts';
import { LibraryFiles, MAIN_FILE } from './library-files.ts';
import { escapeBinary, fromHex, PacketLine, toHex } from './packets.ts';
import { GDB_REGISTERS, registerBytes, registerValue, targetDescription } from './registers.ts';

export interface GdbConnection {
  write(text: string): void;
  /** gdb has gone. After `kill` the run should end, and after `detach` go on. */
  leave(how: 'kill' | 'detach'): void;
}

const FEATURES = [
  'QStartNoAckMode',
  'qXfer:features:read',
  'qXfer:libraries:read',
  'qXfer:exec-file:read',
  'swbreak',
  'hwbreak',
  'ReverseStep',
  'ReverseContinue',
];
const FIXED_REPLIES = new Map(Object.entries({ qAttached: '1', qC: 'QC1', qfThreadInfo: 'm1', qsThreadInfo: 'l' }));
const [OK, ERROR, UNSUPPORTED] = ['OK', 'E01', ''];

/** gdb's own numbers for signals. */
const Signal = { interrupt: 2, illegal: 4, trap: 5, abort: 6, arithmetic: 8, bus: 10, segment: 11 } as const;
const SIGNAL_BY_STATUS: Partial<Record<number, number>> = {
  [FaultStatus.accessViolation]: Signal.segment,
  [FaultStatus.interruptPageFault]: Signal.segment,
  [FaultStatus.busTimeout]: Signal.bus,
  [FaultStatus.oddAddress]: Signal.bus,
  [FaultStatus.zeroDivide]: Signal.arithmetic,
  [FaultStatus.overflow]: Signal.arithmetic,
  [FaultStatus.illegalInstruction]: Signal.illegal,
  [FaultStatus.unimplementedInstruction]: Signal.illegal,
};

/** By the type in a Z packet. Types 0 and 1 are breakpoints. */
const WATCHES: Partial<Record<number, WatchedAccess>> = { 2: 'write', 3: 'read', 4: 'any' };
const WATCH_WORDS = { write: 'watch', read: 'rwatch', any: 'awatch' } as const;
const LARGEST_WATCH = 1 << 24;

function numbersIn(text: string): number[] {
  const fields = text.split(',');
  if (!fields.every((field) => /^[0-9a-f]{1,8}$/i.test(field))) throw complaint('the packet is malformed');
  return fields.map((field) => Number.parseInt(field, 16));
}

export class GdbStub {
  private readonly line: PacketLine;
  private readonly files: LibraryFiles;
  /** The ids of gdb's breakpoints, by the text of the packet that set each. */
  private readonly breakpoints = new Map<string, number>();
  private readonly listeners: (() => void)[];
  private awaitsStop = false;
  private libraryList = '';

  constructor(
    private readonly control: Debugger,
    private readonly connection: GdbConnection,
  ) {
    this.files = new LibraryFiles(control.kernel);
    this.line = new PacketLine((text) => connection.write(text), {
      packet: (data) => this.answer(data),
      overflow: () => this.line.send(ERROR),
      interrupt: () => control.pause(),
    });
    this.listeners = [
      control.events.on('stopped', (stop) => this.report(stop)),
      // gdb reads the new symbols, sets the breakpoints that were waiting for them, and goes on by itself.
      control.kernel.events.on('imageLoaded', ({ process }) => {
        control.stop({ reason: 'program-start', message: '', process: process.id });
      }),
    ];
  }

  receive(text: string): void {
    this.line.receive(text);
  }

  reportExit(status: number): void {
    if (this.awaitsStop) this.line.send(`W${hex(status, 2)}`);
    this.awaitsStop = false;
  }

  close(): void {
    for (const stopListening of this.listeners) stopListening();
    const own = new Set(this.breakpoints.values());
    this.control.setBreakpoints(this.control.breakpoints.filter(({ id }) => !own.has(id)));
  }

  private answer(packet: string): void {
    const replied = attempt(() => this.replyTo(packet));
    if (replied.failure) this.awaitsStop = false;
    const reply = replied.failure ? ERROR : replied.value;
    if (reply !== undefined) this.line.send(reply);
    if (packet === 'QStartNoAckMode') this.line.acknowledges = false;
    if (packet.startsWith('D')) this.connection.leave('detach');
    if (packet === 'k') this.connection.leave('kill');
  }

  /** Nothing, if the answer comes later or never. */
  private replyTo(packet: string): string | undefined {
    const [letter, rest] = [packet.charAt(0), packet.slice(1)];
    if (/^(b?[cs]|[CS]..)$/.test(packet))
      return this.resume(/^b?s/i.test(packet) ? 'instruction' : 'continue', letter === 'b');
    if ('qQv'.includes(letter)) return this.query(packet);
    if ('gpP'.includes(letter)) return this.registers(letter, rest);
    if (letter === 'm' || letter === 'M') return this.memory(rest);
    if (letter === 'Z' || letter === 'z') return this.changeBreakpoint(rest, letter === 'Z');
    if (letter === '?') return `T${hex(Signal.trap, 2)}thread:1;`;
    if (letter === 'k') return undefined;
    return 'HTD'.includes(letter) ? OK : UNSUPPORTED;
  }

  private resume(movement: 'instruction' | 'continue', backwards: boolean): undefined {
    this.awaitsStop = true;
    this.control.move(movement, backwards);
  }

  private report(stop: Stop): void {
    if (!this.awaitsStop) return;
    this.awaitsStop = false;
    const place = this.control.breakpoints.find(({ id }) => id === stop.breakpoint)?.place;
    // gdb cannot say what kind of fault it was, nor that it was DMA that wrote.
    const remark = stop.fault ? stop.message : stop.cause?.startsWith('DMA') && stop.cause;
    if (remark) this.line.send(`O${toHex(encodeText(`${remark}\n`))}`);
    const signal = stop.fault
      ? (SIGNAL_BY_STATUS[stop.fault.status] ?? Signal.abort)
      : stop.reason === 'pause'
        ? Signal.interrupt
        : Signal.trap;
    let cause = '';
    if (place?.kind === 'watch') cause = `${WATCH_WORDS[place.access ?? 'write']}:${hex(place.address)};`;
    else if (place?.kind === 'address') cause = 'swbreak:;';
    else if (stop.reason === 'program-start') cause = 'library:;';
    else if (stop.reason === 'history-start') cause = 'replaylog:begin;';
    this.line.send(`T${hex(signal, 2)}${cause}thread:1;`);
  }

  private query(packet: string): string {
    const [name, ...parts] = packet.split(':');
    if (name === 'qSupported')
      return [`PacketSize=${hex(LIMITS.gdbPacket)}`, ...FEATURES.map((each) => `${each}+`)].join(';');
    if (name === 'QStartNoAckMode') return OK;
    if (name === 'vFile' && parts.length === 2) return this.files.serve(parts[0], parts[1].split(','));
    if (name !== 'qXfer' || parts.length !== 4) return FIXED_REPLIES.get(name) ?? UNSUPPORTED;

    const [offset, length] = numbersIn(parts[3]);
    if (parts[0] === 'libraries' && offset === 0) this.libraryList = this.files.list(this.control.process);
    const documents = new Map(
      Object.entries({ features: targetDescription(), libraries: this.libraryList, 'exec-file': MAIN_FILE }),
    );
    const whole = documents.get(parts[0]);
    if (whole === undefined) return UNSUPPORTED;
    return (offset + length < whole.length ? 'm' : 'l') + escapeBinary(whole.slice(offset, offset + length));
  }

  private registers(letter: string, rest: string): string {
    const { kernel, process = 0 } = this.control;
    const owner = kernel.findProcess(process);
    const registers = owner && innermostRegisters(kernel, owner);
    if (letter === 'g') return GDB_REGISTERS.map((each) => toHex(registerBytes(each, registers))).join('');
    const [number, data = ''] = rest.split('=');
    const register = GDB_REGISTERS.at(numbersIn(number)[0]);
    if (!register) return ERROR;
    if (letter === 'p') return toHex(registerBytes(register, registers));
    const value = registerValue(register, fromHex(data));
    this.control.poke({ target: 'register', process, register: register.ours ?? register.name, value });
    return OK;
  }

  private memory(rest: string): string {
    const { kernel, process: space = 0 } = this.control;
    const [range, data] = rest.split(':');
    const [address, length = 0] = numbersIn(range);
    if (data === undefined) {
      const bytes = peekMemory({ kernel, space }, address, Math.min(length, LIMITS.gdbPacket / 2));
      return bytes ? toHex(bytes) : ERROR;
    }
    if (data.length !== 2 * length) return ERROR;
    if (length > 0) this.control.poke({ target: 'memory', space, address, bytes: fromHex(data) });
    return OK;
  }

  private changeBreakpoint(key: string, isSet: boolean): string {
    const { control, breakpoints } = this;
    const [type, address = 0, length = 0] = numbersIn(key);
    const access = WATCHES[type];
    if (!access && type > 1) return UNSUPPORTED;
    if (access && (length < 1 || length > LARGEST_WATCH)) return ERROR;
    const id = breakpoints.get(key);
    if (isSet && id === undefined) {
      const place: BreakpointPlace = access
        ? { kind: 'watch', space: control.process ?? 0, address, length, access }
        : { kind: 'address', address };
      breakpoints.set(key, control.addBreakpoint(place).id);
    } else if (!isSet && id !== undefined) {
      breakpoints.delete(key);
      control.removeBreakpoint(id);
    }
    return OK;
  }
}
