// A script in the sandbox: loading it, running its handlers, and asking it what went wrong.
import { NO_BYTES } from '../../support/bytes.ts';
import { describeLimit, LIMITS } from '../../support/limits.ts';
import type { ScriptError } from './card-script.ts';
import { BadValue } from './checks.ts';
import { checkDeclaration } from './declaration.ts';
import { guardConstants } from './guest/constants.ts';
import { createLibrary, startGuest } from './guest/runtime.ts';
import { createStateText } from './guest/state-text.ts';
import { createBoard, viewRegister } from './guest/views.ts';
import { Engine, type Snapshot, Stopped, type Value } from './sandbox/engine.ts';
import type { ScriptFile } from './script-file.ts';

/** Answers a call of the script's with plain data or bytes, or throws BadValue. */
export type Answerer = (name: string, values: unknown[], bytes: Uint8Array, charge: (steps: number) => void) => unknown;

/** A run that learnt nothing from the board depends on its request alone, so polling need not enter the sandbox. */
interface KnownRun {
  orders: [name: string, values: unknown[]][];
  reply: unknown;
  state: string;
  steps: number;
}

/** The calls that give no answer. */
const ORDERS = ['interrupt', 'schedule', 'cancel', 'stopEverything', 'send'];
const MOST_ORDERS = 16;
const MOST_KNOWN_RUNS = 2000;
const LONGEST_KNOWN_RUN = 2000;

const FILE_NAME = '<card>';
const SCOPE = '$scope';
const STEPS_PER_CALL = 300;
/** Putting back this many bytes of a snapshot takes about as long as a step. */
const BYTES_PER_STEP = 128;

const REASONS = {
  work: `It ran for more than ${describeLimit('cardSteps')}; is a loop endless?`,
  memory: `It needs more than ${describeLimit('cardMemory')} of memory`,
  stack: 'InternalError: stack overflow',
  waiting: 'The file cannot await anything',
};

const guestSource = () => `(host) => {
  'use strict';
  globalThis.library = (${createLibrary})();
  return (${startGuest})(host, {
    createBoard: ${createBoard},
    createStateText: ${createStateText},
    guardConstants: ${guardConstants},
    viewRegister: ${viewRegister},
  });
}`;

const librarySource = () => `export const { ${Object.keys(createLibrary())} } = library; delete globalThis.library;`;

const isSmall = (value: unknown) => (typeof value === 'string' ? value.length <= 32 : Object(value) !== value);

let shared: Engine | undefined;

function currentEngine(): Engine {
  if (!shared || shared.isSpent) shared = new Engine();
  return shared;
}

/** A first line of JSON, and the rest. */
function split(text: string): [json: unknown, rest: string] {
  const lineEnd = text.indexOf('\n');
  const rest = text.slice(lineEnd + 1);
  if (rest.length > LIMITS.cardState) {
    throw new BadValue(['state'], `takes more than ${describeLimit('cardState')}; keep bulk data in board.storage`);
  }
  return [parse(text.slice(0, lineEnd)), rest];
}

/** Only a script that has tampered with the built-in objects can fail here. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new BadValue(['The script'], 'has changed JSON or another part of the language');
  }
}

export class Program {
  readonly declaration: string;
  readonly firstState: string;
  /** What the last run took. */
  steps = 0;
  private readonly snapshot: Snapshot;
  private readonly tables: Uint8Array[] = [];
  private readonly knownRuns = new Map<string, KnownRun>();
  private runner: Value = 0;
  private explainer: Value = 0;

  /** Throws ScriptError. */
  constructor(private readonly file: ScriptFile) {
    if (file.source.length > LIMITS.cardSource)
      throw file.errorAt(1, `The file is larger than ${describeLimit('cardSource')}`);
    const engine = currentEngine();
    engine.startAfresh(LIMITS.cardSteps);
    [this.declaration, this.firstState] = this.attempt(engine, undefined, () => this.load(engine));
    this.snapshot = engine.snapshot();
  }

  /** `take` checks the reply. Throws ScriptError. */
  run<Result>(request: string, answer: Answerer, take: (reply: unknown, state: string) => Result): Result {
    const known = this.knownRuns.get(request);
    if (known) {
      for (const [name, values] of known.orders) answer(name, values, NO_BYTES, () => {});
      this.steps = known.steps;
      return take(known.reply, known.state);
    }
    const engine = currentEngine();
    engine.start(this.snapshot, LIMITS.cardSteps);
    this.charge(Math.floor(this.snapshot.heap.length / BYTES_PER_STEP));
    const orders: KnownRun['orders'] = [];
    let unrepeatableCalls = 0;
    const noteAndAnswer: Answerer = (name, values, bytes, charge) => {
      unrepeatableCalls++;
      const result = answer(name, values, bytes, charge);
      if (ORDERS.includes(name) && values.every(isSmall) && orders.push([name, values]) <= MOST_ORDERS)
        unrepeatableCalls--;
      return result;
    };
    return this.attempt(engine, noteAndAnswer, () => {
      const text = engine.textOf(engine.call(this.runner, engine.newText(request)));
      const [reply, state] = split(text);
      const result = take(reply, state);
      this.steps = LIMITS.cardSteps - engine.stepsLeft;
      if (unrepeatableCalls === 0 && request.length + text.length <= LONGEST_KNOWN_RUN) {
        if (this.knownRuns.size >= MOST_KNOWN_RUNS) this.knownRuns.clear();
        this.knownRuns.set(request, { orders, reply, state, steps: this.steps });
      }
      return result;
    });
  }

  /** For work that the host does on the script's behalf. */
  private readonly charge = (steps: number): void => {
    const engine = currentEngine();
    if (steps > engine.stepsLeft) throw new Stopped('work');
    engine.stepsLeft -= steps;
  };

  private load(engine: Engine): [declaration: string, firstState: string] {
    const guest = engine.call(engine.evaluate(guestSource(), 'guest', 'script'), engine.newHostFunction());
    this.runner = engine.property(guest, 'run');
    this.explainer = engine.property(guest, 'explain');
    engine.evaluate(librarySource(), 'backplane', 'module');
    const exports = engine.evaluate(
      `${this.file.source}\nexport const ${SCOPE} = ($) => eval($);`,
      FILE_NAME,
      'module',
    );
    const [declaration, firstState] = split(engine.textOf(engine.call(engine.property(guest, 'describe'), exports)));
    const checked = checkDeclaration(declaration);
    engine.call(engine.property(guest, 'prepare'), engine.property(exports, SCOPE));
    return [JSON.stringify(checked), firstState];
  }

  /** What the guest's own code asks, whether or not a handler is running. */
  private answerOwn(name: string, [index]: unknown[], bytes: Uint8Array, isLoading: boolean): unknown {
    if (name === 'names' && isLoading) return this.file.variableNames;
    if (name === 'log') return undefined;
    if (name !== 'isUnchanged') throw new BadValue(['It'], 'can be called only by a handler');
    if (isLoading && index === this.tables.length) this.tables.push(bytes);
    this.charge(bytes.length >> 2);
    const first = typeof index === 'number' ? this.tables[index] : undefined;
    return first?.length === bytes.length && first.every((byte, at) => byte === bytes[at]);
  }

  private attempt<Result>(engine: Engine, answer: Answerer | undefined, run: () => Result): Result {
    engine.host = (text, bytes = NO_BYTES) => {
      this.charge(STEPS_PER_CALL + text.length);
      const message = parse(text);
      const [name, ...given] = Array.isArray(message) && typeof message[0] === 'string' ? message : [''];
      const values = [given[0] ?? null, given[1] ?? null];
      try {
        const isOwn = !answer || name === 'isUnchanged';
        const result = isOwn ? this.answerOwn(name, values, bytes, !answer) : answer(name, values, bytes, this.charge);
        return result instanceof Uint8Array ? result : JSON.stringify(result ?? null);
      } catch (error) {
        if (error instanceof BadValue) return `!board.${name}: ${error.message}`;
        throw error;
      }
    };
    try {
      return engine.guard(run);
    } catch (error) {
      if (error instanceof BadValue) throw this.file.errorIn(error.path, error.message);
      throw error instanceof Stopped ? this.explain(engine, error) : error;
    }
  }

  private explain(engine: Engine, { reason, thrown }: Stopped): ScriptError {
    const [said, stack, handlerLine] = this.askGuest(engine, thrown);
    const message = reason === 'threw' ? String(said ?? 'It threw something that cannot be shown') : REASONS[reason];
    const innermost = new RegExp(`${FILE_NAME}:(\\d+)`).exec(String(stack))?.[1];
    const line = Number(innermost ?? handlerLine);
    return reason === 'work' ? this.file.endlessAt(line, message) : this.file.thrownAt(line, message);
  }

  private askGuest(engine: Engine, thrown: Value | undefined): unknown[] {
    engine.host = () => '!';
    engine.revive(LIMITS.cardSteps);
    try {
      const answer = parse(engine.guard(() => engine.textOf(engine.call(this.explainer, thrown))));
      return Array.isArray(answer) ? answer.map((item) => (typeof item === 'object' ? undefined : item)) : [];
    } catch (error) {
      if (error instanceof Stopped || error instanceof BadValue) return [];
      throw error;
    }
  }
}
