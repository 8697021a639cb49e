// A user's script as a controller like any other. This and all that it imports are loaded only for a node that has one.
//
// The script runs once for each thing that happens to the card: the handler, then `update`, then the questions such as
// `busy`. Their answers are kept in the card's state, so whoever only looks at the card never runs the script.
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { getEntry, seal } from '../../support/plain-data.ts';
import { TICKS_PER_MICROSECOND } from '../clock.ts';
import { ConfigurationError } from '../configuration-error.ts';
import type { Board, DmaPiece } from '../controller/board.ts';
import type { Card } from '../controller/card.ts';
import type { CardView, Controller } from '../controller/controller.ts';
import { type BoardCalls, boardCallsFor, direction } from './board-calls.ts';
import { type CardScript, ScriptError } from './card-script.ts';
import { BadValue, flag, inOneLine, listOf, optional, shape, text, whole } from './checks.ts';
import { checkDeclaration, type Outline, unsignedLong } from './declaration.ts';
import type { Happening, Request } from './guest/runtime.ts';
import { type Answerer, Program } from './program.ts';
import { ScriptFile } from './script-file.ts';

/** What the node keeps as the card's own state. */
interface Kept {
  state: string;
  busy: boolean;
  bank?: string;
  idleReads: string[];
  plan: DmaPiece[];
}

const STEPS_PER_TICK = LIMITS.cardPace / TICKS_PER_MICROSECOND;
/** How far a card's work may run ahead of emulated time. */
const MOST_TICKS_OWED = (2 * LIMITS.cardSteps) / STEPS_PER_TICK;
/**
 * The steps of each run that do not count towards the pace. A driver may poll every third instruction, and the explorer
 * may give a whole operation no time at all; neither is the card's fault. Every run costs something, though.
 */
const FREE_STEPS = { forEvent: 10_000, otherwise: 50_000 };
const LEAST_STEPS_PAID = 500;
const STEPS_PER_LOG_ENTRY = 5000;
const LONGEST_LOG_ENTRY = 200;

const checkBank = optional(text(32));
const checkNames = listOf(text(32), 0, 256);
const checkPlan = optional(
  listOf(shape<DmaPiece>({ direction, address: unsignedLong, length: whole(0, LIMITS.cardStorage) }), 0, 1024),
);

const programs = new WeakMap<CardScript, Program>();

/** Throws ScriptError. */
export function loadScript(pathname: string, source: string): CardScript {
  const path = inOneLine(pathname);
  const program = new Program(new ScriptFile(path, source));
  const { declaration, firstState } = program;
  const script = seal({ path, source, name: (JSON.parse(declaration) as Outline).name, declaration, firstState });
  programs.set(script, program);
  return script;
}

/** An image could hold anything. */
function outlineOf({ path, source, declaration, firstState, name }: CardScript): Outline {
  try {
    const outline = checkDeclaration(JSON.parse(declaration));
    const isText = [path, source, firstState].every((each) => typeof each === 'string');
    if (isText && outline.name === name && path.length <= LIMITS.pathname && inOneLine(path) === path) return outline;
  } catch (error) {
    if (!(error instanceof BadValue || error instanceof SyntaxError)) throw error;
  }
  throw new ConfigurationError("The declaration of a user's card is damaged.");
}

class Runner {
  /** What the behaviour has noted since the card last settled. */
  happening: Happening | null = null;
  private readonly file: ScriptFile;
  private readonly calls: BoardCalls;
  private readonly names: string[];
  /** Whether anything but a handler depends on the registers and the options. */
  private readonly followsChanges: boolean;

  constructor(
    private readonly script: CardScript,
    private readonly outline: Outline,
  ) {
    const { update, busy, bank, readMatters } = outline.behaviour;
    this.file = new ScriptFile(script.path, script.source);
    this.calls = boardCallsFor(outline);
    this.names = Object.keys(outline.registers);
    this.followsChanges = Boolean(update || busy || bank || readMatters);
  }

  settle(card: Card, board: Board, time: number): void {
    const { happening } = this;
    this.happening = null;
    if (card.state.mistake || !(happening || this.followsChanges)) return;
    try {
      const program = programs.get(this.script) ?? new Program(this.file);
      programs.set(this.script, program);
      this.run(program, card, board, happening);
      this.pay(card, program.steps, time, happening);
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      Object.assign(card.state.own as Kept, { busy: false, plan: [] });
      card.disable(error.mistake);
    }
  }

  private run(program: Program, card: Card, board: Board, happening: Happening | null): void {
    const { names, outline } = this;
    const { registers, options } = card.state;
    const kept = card.state.own as Kept;
    const answer: Answerer = (name, values, bytes, charge) => {
      if (name !== 'log') return getEntry(this.calls, name)?.({ board, values, bytes, charge });
      charge(STEPS_PER_LOG_ENTRY);
      const line = typeof values[0] === 'string' ? values[0].slice(0, LONGEST_LOG_ENTRY) : '';
      return card.machine.events.emit('cardLogged', { card, text: inOneLine(line) });
    };
    const request: Request = [happening, names.map((name) => registers[name]), options, kept.busy];
    program.run(`${JSON.stringify(request)}\n${kept.state}`, answer, (reply, state) => {
      const [values, busy, bank, idleReads, plan] = Array.isArray(reply) ? reply : [];
      const changed: Kept = {
        state: state || kept.state,
        busy: flag(busy, ['behaviour', 'busy']),
        bank: checkBank(bank, ['behaviour', 'bank']),
        idleReads: checkNames(idleReads, ['behaviour', 'readMatters']),
        plan: checkPlan(plan, ['behaviour', 'plan']) ?? (busy ? kept.plan : []),
      };
      for (const [index, name] of names.entries()) {
        registers[name] = unsignedLong(values?.[index], ['registers', name]) % 2 ** (8 * outline.registers[name].size);
      }
      card.state.own = changed;
    });
  }

  /** Many long runs close together would stall the node as surely as an endless one. */
  private pay({ state }: Card, steps: number, now: number, happening: Happening | null): void {
    const [member, name] = happening ?? ['update'];
    const paid = Math.max(LEAST_STEPS_PAID, steps - FREE_STEPS[member === 'onEvent' ? 'forEvent' : 'otherwise']);
    const time = Math.max(state.workPaid?.time ?? 0, now) + paid / STEPS_PER_TICK;
    state.workPaid = { time };
    if (time - now <= MOST_TICKS_OWED) return;
    const advice = member === 'onRead' ? 'give the register a readMatters' : 'does an event repeat with no delay?';
    const message = `It keeps taking more than ${describeLimit('cardPace')} for each microsecond of emulated time; ${advice}`;
    throw this.file.errorIn(['behaviour', member, name ?? ''], message);
  }
}

const keptIn = ({ state }: CardView) => state as Kept;

function forEach<Handler>(handlers: object | undefined, make: (name: string) => Handler): Record<string, Handler> {
  return Object.fromEntries(Object.keys(handlers ?? {}).map((name) => [name, make(name)]));
}

/** Runs nothing yet. Throws a ConfigurationError if what the node has kept of the script is damaged. */
export function controllerOfScript(script: CardScript): Controller {
  const outline = outlineOf(script);
  const { behaviour } = outline;
  const runner = new Runner(script, outline);
  const note = (...happening: Happening) => {
    runner.happening = happening;
  };
  return {
    ...outline,
    state: { state: script.firstState, busy: false, idleReads: [], plan: [] } satisfies Kept,
    behaviour: {
      busy: (card) => keptIn(card).busy,
      plan: (card) => keptIn(card).plan.map((piece) => ({ ...piece })),
      bank: behaviour.bank && ((card) => keptIn(card).bank ?? ''),
      readMatters: forEach(behaviour.readMatters, (name) => (card) => !keptIn(card).idleReads.includes(name)),
      onRead: forEach(behaviour.onRead, (name) => () => note('onRead', name)),
      onWrite: forEach(behaviour.onWrite, (name) => (_card, _board, written) => note('onWrite', name, written.value)),
      onEvent: forEach(behaviour.onEvent, (name) => () => note('onEvent', name)),
      onTransferEnd: (_card, _board, result) => note('onTransferEnd', null, result),
      onMedium: () => note('onMedium'),
    },
    settle: (card, board, time) => runner.settle(card, board, time),
  };
}
