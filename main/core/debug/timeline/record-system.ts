// What the operating system puts on the timeline: processes, GPIO calls and paging.
import type { SystemCall } from '../../os/calls/define-call.ts';
import type { CallContext, SystemRoutine } from '../../os/calls/routine.ts';
import { leafOf } from '../../os/files/volume.ts';
import { gpioEvents } from '../../os/gpio/gpio-events.ts';
import type { Kernel } from '../../os/kernel.ts';
import { imageAt } from '../../os/loader/image.ts';
import { currentProgram, type Process } from '../../os/process/process.ts';
import { isRunnable } from '../../os/process/scheduler.ts';
import { describeFailure } from '../../os/status/status.ts';
import { hex } from '../../support/text.ts';
import { CallValue, captureCall, captureReturn } from './call-values.ts';
import { slotOf } from './event-log.ts';
import { Kind } from './kinds.ts';
import type { Recorder } from './recorder.ts';

/** GPIO itself, and the eventcounts that drivers wait on. */
const TRACED_FAMILIES = ['pbu', 'ec2'];

/** Outside any program, a process is its shell. */
export const programName = (process: Process): string => leafOf(`/${currentProgram(process).arguments[0] ?? 'sh'}`);

/** A span for each stretch in which one program has the processor. */
export function recordRunning(kernel: Kernel, recorder: Recorder): void {
  const track = recorder.track('processes', 'running');
  /** What the last step left, so that a step in which nothing changes costs a few comparisons. */
  let known: { program: object | undefined; open: number[] } | undefined;

  function show(process: Process | undefined): void {
    const program = process && currentProgram(process);
    // The log replaces its list of open spans whenever it loses events.
    if (known && known.program === program && known.open === recorder.log.open) return;
    const [begin] = recorder.openOn(track);
    const shown = begin === undefined ? undefined : recorder.log.at(begin);
    const name = process && programName(process);
    if (shown?.values[0] !== process?.id || shown?.name !== name) {
      recorder.end(begin, { note: process ? 'gives way' : 'waits' });
      if (process && name !== undefined) recorder.begin(track, { kind: Kind.running, name, values: [process.id] });
    }
    known = { program, open: recorder.log.open };
  }

  const on = recorder.listenerTo(kernel.events);
  on('dispatched', ({ process }) => show(process));
  on('stepping', () => {
    const process = kernel.findProcess(kernel.state.scheduler.running);
    show(process && isRunnable(kernel, process) ? process : undefined);
  });
}

export function recordPrograms(kernel: Kernel, recorder: Recorder): void {
  const on = recorder.listenerTo(kernel.events);
  const onGpio = recorder.listenerTo(gpioEvents(kernel));
  const tell = (name: string, note: string) => recorder.instant(recorder.track('processes', 'events'), { name, note });

  on('processStarted', ({ process }) => tell('start', `process ${process.id} starts`));
  on('processEnded', ({ process, result }) => tell('end', `process ${process.id} ends with result ${hex(result)}`));
  on('imageLoaded', ({ image }) => tell('load', `load ${image.path} at ${hex(image.code.start)}`));
  on('imageUnloaded', ({ image }) => tell('unload', `unload ${image.path}`));
  onGpio('acquired', ({ device }) => tell('acquire', `acquire ${device.path} as unit ${device.unit}`));
  onGpio('released', ({ device, cause }) => tell('release', `release ${device.path}: ${cause.replaceAll('-', ' ')}`));
  on('fault', ({ process, ending }) => {
    const place = ending.traceback?.find(({ address }) => imageAt(process, address));
    recorder.instant(recorder.track('processes', 'events'), {
      name: 'fault',
      note: `fault in process ${process.id}: ${describeFailure(ending, kernel.messages)}`,
      origin: place && recorder.origins.stoppedAt(process, place.address),
      failed: true,
    });
  });
  on('segment', ({ direction, process, segment, cause }) => {
    const name = segment.name.toUpperCase();
    const track = recorder.track('paging', `segment ${name}`);
    const values = [process.id, segment.start];
    const begin = recorder.openOn(track).find((index) => String(recorder.log.at(index).values) === String(values));
    if (direction === 'out') recorder.end(begin, { note: `leaves: ${cause}` });
    else
      recorder.begin(track, {
        name,
        values,
        note: `load segment ${name}, ${segment.length} bytes at ${hex(segment.start)}`,
        origin: recorder.origins.current(),
      });
  });
  on('paged', ({ direction, space, page, frame }) => {
    const name = direction === 'in' ? 'page in' : 'page out';
    const event = { kind: Kind.paging, name, values: [space, page, frame], origin: recorder.origins.current() };
    recorder.instant(recorder.track('paging', 'pager'), event);
  });
}

export function recordCalls(kernel: Kernel, recorder: Recorder): void {
  const { log } = recorder;
  const on = recorder.listenerTo(kernel.events);
  const families = kernel.catalogue.families.filter(({ name }) => TRACED_FAMILIES.includes(name));
  const traced = new Set<SystemRoutine>(families.flatMap(({ calls }) => calls));
  const isTraced = (routine: SystemRoutine): routine is SystemCall => traced.has(routine);
  const valueAt = (begin: number, place: number) => log.chunkOf(begin).valueAt(slotOf(begin), place);
  const trackFor = ({ process }: CallContext) =>
    recorder.track('calls', kernel.state.interrupt ? 'interrupt side' : `process ${process.id}`);
  const abandon = (begin: number) => recorder.end(begin, { note: 'did not return', failed: true });

  /** Ends the calls that a fault or a jump has left, which lay deeper in the stack. Gives one that lies just here. */
  function unwindTo(call: CallContext): number | undefined {
    const own = recorder
      .openOn(trackFor(call))
      .filter((begin) => valueAt(begin, CallValue.process) === call.process.id);
    for (const begin of own) if (valueAt(begin, CallValue.stack) < call.argumentsAddress) abandon(begin);
    return own.find((begin) => valueAt(begin, CallValue.stack) === call.argumentsAddress);
  }

  function abandonWhere(matches: (begin: number) => boolean): void {
    const calls = log.open.filter((begin) => log.chunkOf(begin).kinds[slotOf(begin)] === Kind.call);
    for (const begin of calls.filter(matches).reverse()) abandon(begin);
  }

  on('callStarted', ({ routine, call }) => {
    if (!isTraced(routine)) return;
    const earlier = unwindTo(call);
    if (earlier !== undefined) abandon(earlier);
    const origin = recorder.origins.caller(call);
    recorder.begin(trackFor(call), { kind: Kind.call, name: routine.name, origin, ...captureCall(routine, call) });
  });
  on('callFinished', ({ routine, call }) => {
    if (!isTraced(routine)) return;
    recorder.end(unwindTo(call), { kind: Kind.return, values: captureReturn(routine, call), failed: !!call.status });
  });
  on('imageUnloaded', ({ process, image }) =>
    abandonWhere(
      (begin) =>
        valueAt(begin, CallValue.process) === process.id && log.at(begin).origin?.image.code.start === image.code.start,
    ),
  );
  on('processEnded', ({ process }) => abandonWhere((begin) => valueAt(begin, CallValue.process) === process.id));
  recorder.listenerTo(gpioEvents(kernel))('interruptEnded', ({ fault }) => {
    if (fault) for (const begin of recorder.openOn(recorder.track('calls', 'interrupt side'))) abandon(begin);
  });
}
