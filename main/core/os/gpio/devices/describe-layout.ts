// What `aqdev -db` prints: where the parts of a driver lie in the process.
import { hex } from '../../../support/text.ts';
import { type LoadedImage, objectIn } from '../../loader/image.ts';
import type { ProcessContext } from '../../process/context.ts';
import { DDF_LENGTH, type Ddf } from '../ddf/ddf.ts';
import type { Device } from '../state.ts';
import { imageOf } from './libraries.ts';

/** Debugging data stays in the file, so it has a length but no place. */
function describeLibrary(title: string, image: LoadedImage | undefined): string[] {
  if (!image) return [];
  const { sections } = objectIn(image.file);
  const debugLength = sections.reduce((total, { kind, size }) => total + (kind === 'debug' ? size : 0), 0);
  const named = sections.flatMap(({ name, kind, size }, index) =>
    kind === 'debug' || name.startsWith('.') ? [] : { name, start: image.sectionAddresses[index], length: size },
  );
  const parts = [
    { name: 'PROCEDURE$', ...image.code },
    { name: 'DATA$', ...image.data },
    { name: 'DEBUG$', start: 0, length: debugLength },
    ...named,
  ];
  return [
    `${title} library: start address = ${hex(image.entry ?? 0, 6)}, n_sects = ${parts.length}`,
    ...parts.map(({ name, start, length }) => `  Name = ${name}, loc = ${hex(start, 6)}, len = ${hex(length, 6)}`),
  ];
}

export function describeLayout(context: ProcessContext, device: Device, { stackSize }: Ddf): string {
  const lines = [
    `DDF mapped at ${hex(device.ddfAddress, 6)} for ${DDF_LENGTH} bytes.`,
    `Interrupt stack_size = ${stackSize}`,
    device.csr.pages > 0 ? `CSR page at ${hex(device.csr.address, 6)}` : 'No CSR page',
    ...describeLibrary('Interrupt', imageOf(context, device.interruptLibrary)),
    ...describeLibrary('Call', imageOf(context, device.callLibrary)),
  ];
  return `${lines.join('\n')}\n`;
}
