// The part of Backplane that runs inside the sandbox, beside a card's script. Each function of this folder is carried
// there as its own text, so it may use nothing but its arguments and the language, and import only types.
// A script can tamper with all of it: the host trusts nothing that comes out.
import type { CardView, Controller } from '../../controller/controller.ts';
import type { guardConstants, Scope } from './constants.ts';
import type { createStateText } from './state-text.ts';
import type { createBoard, viewRegister } from './views.ts';

/** Calls the host, and throws if that refuses. */
export type Ask = (call: string, values: unknown[], bytes?: ArrayBufferLike) => unknown;

/** A member of the behaviour, the register or event that it is for, and what was written or how a transfer ended. */
export type Happening = [member: string, name?: string | null, detail?: unknown];

/** The state follows on the next line. */
export type Request = [happening: Happening | null, registers: number[], options: object, wasBusy: boolean];

/** The state follows on the next line, if a handler has looked at it. `idleReads` are those that do not matter. */
export type Reply = [registers: number[], busy: boolean, bank: unknown, idleReads: string[], plan: unknown];

export interface Guest {
  /** Takes the script's exports, and gives its declaration as JSON, with its state on the next line. */
  describe(exports: Record<string, unknown>): string;
  /** Once the host has found the declaration sound. */
  prepare(scope: Scope): void;
  run(request: string): string;
  /** Gives a message, a stack, and the line of the handler that was running. */
  explain(thrown: unknown): string;
}

export interface GuestParts {
  createBoard: typeof createBoard;
  createStateText: typeof createStateText;
  guardConstants: typeof guardConstants;
  viewRegister: typeof viewRegister;
}

/** The module "backplane". */
export function createLibrary(): object {
  const ofSize = (size: number) => (offset: number, mode: string, summary: string, more?: object) => ({
    offset,
    size,
    mode,
    summary,
    ...more,
  });
  return {
    defineController: (description: object) => ({ behaviour: (behaviour: object) => ({ ...description, behaviour }) }),
    bit: (low: number, mode: string, summary: string) => ({ low, width: 1, mode, summary }),
    bits: (high: number, low: number, mode: string, summary: string) => ({ low, width: high - low + 1, mode, summary }),
    byte: ofSize(1),
    word: ofSize(2),
    long: ofSize(4),
  };
}

export function startGuest(host: (text: string, bytes?: ArrayBufferLike) => unknown, parts: GuestParts): Guest {
  type Handler = ((...values: unknown[]) => unknown) & { lineNumber?: number };
  const stateText = parts.createStateText();
  const holder = { values: [] as number[] };
  const written = { values: [0] };
  const writtenViews: Record<string, object> = {};
  let controller: Controller;
  let card: CardView;
  let checkConstants: () => void;
  let running: Handler | undefined;
  let options: object;
  let savedState: string;
  let state: { value: unknown } | undefined;
  let startedTransfer = false;

  const ask: Ask = (call, values, bytes) => {
    // JSON would make NaN and undefined alike, and only the latter may stand for an optional second argument.
    const text = JSON.stringify([call, values[0], Number.isNaN(values[1]) ? 'NaN' : values[1]]);
    const answer = bytes ? host(text, bytes) : host(text);
    if (typeof answer !== 'string') return answer;
    if (answer[0] === '!') throw new Error(answer.slice(1));
    startedTransfer ||= call === 'startTransfer';
    return answer === 'null' ? null : JSON.parse(answer);
  };
  const board = parts.createBoard(ask);

  const unrepeatable = (name: string) => () => {
    throw new Error(`${name} is not available, as a card must act the same in every run`);
  };
  Math.random = unrepeatable('Math.random');
  Object.defineProperty(globalThis, 'Date', { get: unrepeatable('Date') });
  const show = (value: unknown) =>
    typeof value === 'object'
      ? JSON.stringify(ArrayBuffer.isView(value) ? [...(value as Uint8Array)] : value)
      : String(value);
  Reflect.set(globalThis, 'console', { log: (...values: unknown[]) => void ask('log', [values.map(show).join(' ')]) });

  // Spreading and destructuring an array are slow in QuickJS, so what every run passes through does neither.
  function call(owner: object | undefined, key: string, given?: typeof board, detail?: unknown): unknown {
    const handler = (owner as Record<string, Handler | undefined> | undefined)?.[key];
    if (!handler) return undefined;
    running = handler;
    const result = handler.call(owner, card, given, detail);
    if (result instanceof Promise) throw new Error(`${key} cannot be async; use board.schedule to let time pass`);
    if (given) checkConstants();
    return result;
  }

  function handle({ 0: member, 1: name, 2: detail }: Happening): void {
    const { behaviour } = controller;
    written.values[0] = detail as number;
    if (typeof name !== 'string') call(behaviour, member, board, detail);
    else call(Reflect.get(behaviour, member), name, board, member === 'onWrite' ? writtenViews[name] : undefined);
  }

  function createCard(): CardView {
    const registers = Object.entries(controller.registers).map(([name, register], index) => [
      name,
      parts.viewRegister(name, register, holder, index),
    ]);
    return Object.freeze({
      registers: Object.freeze(Object.fromEntries(registers)),
      get state() {
        state ??= { value: stateText.read(savedState) };
        return state.value;
      },
      get options() {
        return Object.freeze(options) as CardView['options'];
      },
    });
  }

  return {
    describe(exports) {
      controller = exports.default as Controller;
      if (typeof controller?.behaviour !== 'object') {
        throw new Error('The file must end with: export default defineController({ ... }).behaviour({ ... })');
      }
      const firstState = stateText.write(controller.state);
      const outline = { ...controller, state: controller.state === undefined ? undefined : true };
      const declaration = JSON.stringify(outline, (_, value) =>
        typeof value === 'function' ? { function: true } : value,
      );
      return `${declaration}\n${firstState}`;
    },

    prepare(scope) {
      card = createCard();
      for (const name of Object.keys(controller.behaviour.onWrite ?? {})) {
        writtenViews[name] = parts.viewRegister(name, controller.registers[name], written, 0);
      }
      checkConstants = parts.guardConstants(ask, controller, scope, ask('names', []) as string[]);
    },

    run(request) {
      const lineEnd = request.indexOf('\n');
      const {
        0: happening,
        1: registers,
        2: givenOptions,
        3: wasBusy,
      }: Request = JSON.parse(request.slice(0, lineEnd));
      const { behaviour } = controller;
      holder.values = registers;
      options = givenOptions;
      savedState = request.slice(lineEnd + 1);
      if (happening) handle(happening);
      const changer = running;
      call(behaviour, 'update', board);
      running = changer ?? running;

      // The questions come last, and what they might change is not kept.
      const newState = state ? stateText.write(state.value) : '';
      holder.values = registers.slice();
      const busy = Boolean(call(behaviour, 'busy'));
      const bank = call(behaviour, 'bank');
      const { readMatters } = behaviour;
      const idleReads = readMatters ? Object.keys(readMatters).filter((name) => !call(readMatters, name)) : [];
      const plan = !wasBusy && (busy || startedTransfer) ? call(behaviour, 'plan') : undefined;
      return `${JSON.stringify([registers, busy, bank, idleReads, plan] satisfies Reply)}\n${newState}`;
    },

    explain(thrown) {
      const { name, message, stack } = thrown instanceof Error ? thrown : new Error(`${show(thrown)} was thrown`);
      return JSON.stringify([name === 'Error' ? message : `${name}: ${message}`, stack, running?.lineNumber]);
    },
  };
}
