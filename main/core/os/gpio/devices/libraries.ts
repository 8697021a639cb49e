// Installing a driver's two libraries, and finding its entry points in them.
import { matchName } from '../../files/pathname.ts';
import { findExport, fixedCodeOf, type LoadedImage, unloadImage } from '../../loader/image.ts';
import { installLibrary } from '../../loader/loader.ts';
import type { ProcessContext } from '../../process/context.ts';
import { LoaderStatus } from '../../status/codes.ts';
import { attempt, StatusError } from '../../status/status.ts';
import type { Ddf } from '../ddf/ddf.ts';
import { type Device, gpioState } from '../state.ts';
import { PbuStatus } from '../statuses.ts';

const LARGEST_INTERRUPT_LIBRARY = 32 << 10;

export const imageOf = ({ process }: ProcessContext, start: number | undefined): LoadedImage | undefined =>
  process.images.find(({ code }) => code.start === start);

/** The libraries that the other devices of the process use. */
function librariesInUse(context: ProcessContext, device: Device): LoadedImage[] {
  return Object.values(gpioState(context.kernel).devices)
    .filter((other) => other !== device && other.process === device.process)
    .flatMap((other) => [other.interruptLibrary, other.callLibrary])
    .flatMap((start) => imageOf(context, start) ?? []);
}

function install(context: ProcessContext, device: Device, ddf: Ddf, side: 'call' | 'interrupt'): LoadedImage {
  const { files } = context;
  const pathname = side === 'call' ? ddf.callLibrary : ddf.interruptLibrary;
  if (files.info(pathname)?.kind !== 'file') {
    const detail = pathname ? `there is no file ${pathname}` : `the DDF names no ${side} library`;
    throw new StatusError(side === 'call' ? PbuStatus.libNotFound : PbuStatus.intLibNotFound, { detail });
  }
  const { path } = files.locate(pathname);
  // One file may serve as both sides; a second copy would have its own variables.
  const own = imageOf(context, device.interruptLibrary);
  const loaded = [own, ...(ddf.multiple ? librariesInUse(context, device) : [])].find((image) => image?.path === path);
  const options = { selfContained: side === 'interrupt', partners: own ? [own] : [] };
  const outcome = attempt(() => loaded ?? installLibrary(context, path, options));
  if (outcome.failure) {
    const { status, detail } = outcome.failure;
    const isLoose = side === 'interrupt' && status === LoaderStatus.unresolvedInLibrary;
    const advice = isLoose
      ? '; an interrupt library can use only itself and /lib/pbu_int_lib, which must be bound in'
      : '';
    throw new StatusError(status, { detail: `${side} library ${pathname}${detail ? `: ${detail}` : ''}${advice}` });
  }
  outcome.value.level = Math.min(outcome.value.level, device.programLevel);
  return outcome.value;
}

/** In the last of `images` that has it. */
function findEntry(images: LoadedImage[], name: string, status: number): number {
  const address = findExport(images, name);
  if (address !== undefined) return address;
  const owner = images.find(({ globals }) => matchName(Object.keys(globals), name) !== undefined);
  const detail = owner
    ? `${name} is in ${owner.path}, but is not marked; bind it with -mark ${name}`
    : `${images.at(-1)?.path} does not define ${name || 'a routine with no name'}`;
  throw new StatusError(status, { detail });
}

/** Returns the address of each level's routine. */
export function installInterruptSide(context: ProcessContext, device: Device, ddf: Ddf): (number | undefined)[] {
  if (!ddf.interruptLibrary && !ddf.levels.some(Boolean)) return [];
  const image = install(context, device, ddf, 'interrupt');
  device.interruptLibrary = image.code.start;
  const size = image.code.length + image.data.length;
  if (size > LARGEST_INTERRUPT_LIBRARY) {
    const detail = `${image.path} has ${size} bytes of code and data, and the limit is ${LARGEST_INTERRUPT_LIBRARY}`;
    throw new StatusError(PbuStatus.intLibTooLarge, { detail });
  }
  for (const { start, length } of [fixedCodeOf(image), image.data])
    context.kernel.pager.wireForSystem(device.process, start, length);
  return ddf.levels.map((name) => (name ? findEntry([image], name, PbuStatus.intRoutineMissing) : undefined));
}

/** Returns the address of the initialization routine. */
export function installCallSide(context: ProcessContext, device: Device, ddf: Ddf): number {
  const image = install(context, device, ddf, 'call');
  device.callLibrary = image.code.start;
  const images = [imageOf(context, device.interruptLibrary) ?? [], image].flat();
  const init = findEntry(images, ddf.initRoutine, PbuStatus.initRoutineMissing);
  if (ddf.cleanupRoutine)
    device.cleanupRoutine = findEntry(images, ddf.cleanupRoutine, PbuStatus.cleanupRoutineMissing);
  return init;
}

export function removeLibraries(context: ProcessContext, device: Device): void {
  const stillUsed = librariesInUse(context, device);
  for (const start of [device.callLibrary, device.interruptLibrary]) {
    const image = imageOf(context, start);
    if (image && !stillUsed.includes(image)) unloadImage(context, image);
  }
}
