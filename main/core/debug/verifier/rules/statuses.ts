// status-ignored: each failure's status is watched until somebody reads it.
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { PbuStatus } from '../../../os/gpio/statuses.ts';
import { imageAt } from '../../../os/loader/image.ts';
import { describeStatus, statusNames } from '../../../os/status/status.ts';
import type { Site } from '../../sites.ts';
import { startOf } from '../../source/images.ts';
import { argumentAddress, type CallEvent, isGpioCall } from '../analysis/call-arguments.ts';
import { framesHolding, type StackFrame, stateOfFrame } from '../analysis/stack-frames.ts';
import { type CaseFile, overlaps, type Span, type Touch } from '../case-file.ts';
import type { Wirings } from './wirings.ts';

const STATUS_SIZE = 4;
const MOST_UNREAD = 32;

interface UnreadStatus extends Span {
  call: string;
  status: number;
  site?: Site;
  /** It goes out of scope with this frame; or this image, by the start of its code; or else this program. */
  frame?: StackFrame;
  image?: number;
  level: number;
}

export function watchStatuses(file: CaseFile, wirings: Wirings): void {
  const { kernel, sites } = file;
  const notes = file.keep('statuses', () => ({ unread: [] as UnreadStatus[] }));
  const rewatch = file.watch(() => notes().unread);
  const hasLeftScope = ({ frame }: UnreadStatus) => frame !== undefined && stateOfFrame(file, frame) !== 'live';

  function take(wanted: (unread: UnreadStatus) => boolean): UnreadStatus[] {
    const kept = notes();
    if (kept.unread.length === 0) return [];
    const taken = kept.unread.filter(wanted);
    if (taken.length === 0) return taken;
    kept.unread = kept.unread.filter((unread) => !taken.includes(unread));
    rewatch();
    return taken;
  }

  function report({ call, status, site }: UnreadStatus, overwritten?: { site?: Site }): void {
    const fate = overwritten ? 'was overwritten' : 'went out of scope';
    file.report({
      rule: 'status-ignored',
      site,
      message: `${call} failed with "${statusNames(status).text ?? describeStatus(status)}", and its status ${fate} unread.`,
      related: [['it was overwritten here', overwritten?.site]],
    });
  }

  function reportGone(isGone: (unread: UnreadStatus) => boolean): void {
    for (const unread of take(isGone)) report(unread);
  }

  function noteFailure(event: CallEvent, status: number): void {
    const { routine, call } = event;
    const address = argumentAddress(event, 'status');
    // pbu_$dma_stop has done its work even so, and its result tells the same.
    if (address === undefined || status === PbuStatus.dmaNotEor || wirings.namesOrphan(event)) return;
    const span = { space: call.process.id, address, length: STATUS_SIZE };
    const unread = {
      ...span,
      call: routine.name,
      status,
      site: sites.current(),
      frame: framesHolding(file, span).at(0),
      image: imageAt(call.process, address)?.code.start,
      level: call.process.programs.length - 1,
    };
    notes().unread = [...notes().unread.slice(1 - MOST_UNREAD), unread];
    rewatch();
  }

  function checkTouch(touch: Touch): void {
    // Setting the fail bit, in the first byte, leaves the code to be read.
    const reaches = (unread: UnreadStatus) =>
      overlaps(unread, touch) && (touch.access === 'read' || touch.address + touch.length > unread.address + 1);
    for (const unread of take(reaches)) {
      if (touch.access === 'write') report(unread, hasLeftScope(unread) ? undefined : { site: sites.current() });
    }
  }

  kernel.events.on(
    'callFinished',
    (event) => event.call.status && isGpioCall(event) && noteFailure(event, event.call.status),
  );
  kernel.events.on('callStarted', () => reportGone(hasLeftScope));
  file.onTouch((touch) => notes().unread.length > 0 && checkTouch(touch));
  gpioEvents(kernel).on('interruptEnded', ({ unit, fault }) => {
    const device = file.deviceOfUnit(unit);
    const stack = device && { space: device.process, address: device.stack.start, length: device.stack.length };
    for (const unread of stack ? take((each) => overlaps(each, stack)) : []) if (!fault) report(unread);
  });
  kernel.events.on('imageUnloaded', ({ process, image }) => {
    const isProgram = startOf(image) !== undefined;
    const goesWithIt = (unread: UnreadStatus) =>
      unread.image === undefined ? isProgram && unread.level === image.level : unread.image === image.code.start;
    reportGone((unread) => unread.space === process.id && (goesWithIt(unread) || hasLeftScope(unread)));
  });
  // Code that is quit or killed has had no chance to look.
  kernel.events.on('fault', ({ process, ending }) => ending.asynchronous && take(({ space }) => space === process.id));
  kernel.events.on('processEnded', ({ process }) => take(({ space }) => space === process.id));
}
