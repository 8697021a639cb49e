// The console's commands that move the node in time.
import { TICKS_PER_MILLISECOND } from '../../../machine/clock.ts';
import { complaint } from '../../../os/status/status.ts';
import type { Movement } from '../debugger.ts';
import type { DebugConsole } from './console.ts';
import { type ConsoleCommand, wholeNumber } from './console-command.ts';
import { bytesNamed } from './stopping.ts';

const forwards = (names: string[], movement: Movement, summary: string): ConsoleCommand => ({
  names,
  summary,
  repeats: true,
  run(console) {
    if (console.debugger.current?.reason === 'program-end')
      throw complaint('the program has ended; go backwards, or quit');
    console.debugger.move(movement);
  },
});

const backwards = (names: string[], movement: Movement, summary: string): ConsoleCommand => ({
  names,
  summary,
  repeats: true,
  run: (console) => console.debugger.move(movement, true),
});

function interact({ debugger: control }: DebugConsole): void {
  if (control.process === undefined) throw complaint('no program is running');
  control.poke({ target: 'interaction', process: control.process });
  control.move('continue');
}

export const movingCommands: ConsoleCommand[] = [
  forwards(['continue', 'c', 'run', 'r', 'go', 'g'], 'continue', 'Run until something stops the program.'),
  forwards(['step', 's', 'start'], 'into', 'Go to the next line, into any call.'),
  forwards(['next', 'n'], 'over', 'Go to the next line, over calls.'),
  forwards(['finish', 'out'], 'out', 'Run until the selected routine returns.'),
  forwards(['stepi', 'si'], 'instruction', 'Run one instruction.'),
  backwards(['reverse-continue', 'rc'], 'continue', 'Run backwards to a breakpoint, or to the start.'),
  backwards(['reverse-step', 'rs', 'back'], 'into', 'Go to the line before, into any call.'),
  backwards(['reverse-next', 'rn'], 'over', 'Go to the line before, over calls.'),
  backwards(['reverse-finish', 'rf'], 'out', 'Go back to the line that called the selected routine.'),
  backwards(['reverse-stepi', 'rsi'], 'instruction', 'Take one instruction back.'),
  { names: ['interact'], summary: "Run a UCSD program's interaction procedure. So does I alone.", run: interact },
  {
    names: ['who'],
    usage: 'VARIABLE',
    summary: 'Go back to whatever last wrote it: code, a system call or DMA.',
    run: (console, expression) => console.debugger.findLastWriter(bytesNamed(console, expression)),
  },
  {
    names: ['time'],
    summary: 'Show the present moment, and how far the history reaches.',
    run(console) {
      const { kernel, history, floor } = console.debugger;
      const milliseconds = (kernel.now / TICKS_PER_MILLISECOND).toFixed(3);
      const reach = `${Math.max(floor, history.earliest)} to ${history.latest}`;
      console.print(`Moment ${kernel.now} (${milliseconds} ms); the history reaches from ${reach}.`);
    },
  },
  {
    names: ['goto'],
    usage: 'MOMENT',
    summary: 'Take the whole node to a moment that time has shown.',
    run: (console, moment) =>
      console.debugger.goTo(Math.max(console.debugger.floor, wholeNumber(moment, 'a moment, in ticks'))),
  },
];
