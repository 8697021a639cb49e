// The debugger area.
import type { BreakpointView, DebuggerState, debuggerArea } from '../../../../preload/contract/areas/debugger.ts';
import type { Handlers } from '../../../../preload/contract/define.ts';
import { allSites, type Breakpoint, describePlace } from '../../../core/debug/source/breakpoints.ts';
import type { Debugger } from '../../../core/debug/source/debugger.ts';
import { instructionsAround } from '../../../core/debug/source/disassembly.ts';
import type { Stop } from '../../../core/debug/source/stop.ts';
import { assignment } from '../../../core/debug/source/values/assign.ts';
import { viewExpression, viewParts, viewRegisters, viewVariables } from '../../../core/debug/source/values/views.ts';
import type { Poke } from '../../../core/os/pokes.ts';
import { hex } from '../../../core/support/text.ts';
import type { Session } from '../session.ts';

function breakpointView({ kernel }: Debugger, breakpoint: Breakpoint): BreakpointView {
  const { place } = breakpoint;
  const [site] = allSites(kernel, place);
  const { file, line } = site ?? (place.kind === 'line' ? place : {});
  const pending = !site && (place.kind === 'line' || place.kind === 'routine');
  return { ...breakpoint, description: describePlace(place), pending, file, line };
}

export function stateOf(control: Debugger): DebuggerState {
  const { activity, kernel, history, current } = control;
  const stop = activity === 'stopped' ? current : undefined;
  const frames = (stop ? control.stack : []).map(
    ({ routine, address, file, line, process, interrupt, inlineDepth }) => {
      return { routine, address, file, line, process: process.id, unit: interrupt?.unit, inlined: inlineDepth > 0 };
    },
  );
  return {
    activity,
    time: kernel.now,
    earliest: history.earliest,
    latest: history.latest,
    reason: stop?.reason,
    message: stop?.message,
    process: control.process,
    hasConsole: control.isUsedBy('console'),
    frames,
    selectedFrame: control.selectedFrame,
    breakpoints: control.breakpoints.map((each) => breakpointView(control, each)),
  };
}

const nextStop = (control: Debugger) =>
  new Promise<Stop>((resolve) => {
    const stopListening = control.events.on('stopped', (stop) => {
      stopListening();
      resolve(stop);
    });
  });

export function debuggerHandlers(session: Session, control: Debugger): Handlers<typeof debuggerArea> {
  const poke = (change: Poke) => {
    control.poke(change);
    session.noteEdit();
    session.runner.wake();
  };
  return {
    debuggerState: () => stateOf(control),
    setDebugging: ({ active }) => control.setUser('debugger window', active),
    pauseNode: () => control.pause(),
    move: ({ movement, backwards }) => control.move(movement, backwards),
    goTo: ({ time }) => control.goTo(time),
    async lastWriter({ space, address, length = 1, label }) {
      control.findLastWriter({ kind: 'watch', space, address, length, label });
      const { reason, message } = await nextStop(control);
      return { found: reason === 'writer', message, time: control.kernel.now };
    },
    selectFrame: ({ frame }) => control.selectFrame(frame),

    setBreakpoint: ({ place, condition }) => control.addBreakpoint(place, condition).id,
    setWatchpoint: (place) => control.addBreakpoint({ kind: 'watch', ...place }).id,
    setEventBreakpoint: (place) => control.addBreakpoint({ kind: 'event', ...place }).id,
    changeBreakpoint: ({ id, ...change }) => control.changeBreakpoint(id, change),
    removeBreakpoint: ({ id }) => control.removeBreakpoint(id),

    evaluate: ({ expression, frame }) => viewExpression(control.scope(frame), expression),
    viewAsType: ({ address, type }) => viewExpression(control.scope(), `*(${type} *)0x${hex(address)}`, type),
    valueParts: ({ expression, frame, first }) => viewParts(control.scope(frame), expression, first),
    listVariables({ frame }) {
      const scope = control.scope(frame);
      return { locals: viewVariables(scope, scope.locals), globals: viewVariables(scope, scope.globals) };
    },
    listRegisters: ({ frame }) => viewRegisters(control.scope(frame)),
    disassemble({ frame }) {
      const shown = control.scope(frame).frame;
      return shown ? instructionsAround(control.kernel, shown) : [];
    },
    assign: ({ expression, value, frame }) => poke(assignment(control.scope(frame), expression, value)),

    pokeMemory: ({ space, address, bytes }) =>
      poke(space === 'physical' ? { target: 'physical', address, bytes } : { target: 'memory', space, address, bytes }),
    pokeCardRegister: (change) => poke({ target: 'card-register', ...change }),
    pokeCardBytes: (change) => poke({ target: 'card-bytes', ...change }),
  };
}
