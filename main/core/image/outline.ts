// What a host may know about an image without unpacking it, and so without loading the zip library.
import { LIMITS } from '../support/limits.ts';
import { decodeLatin1 } from '../support/text.ts';
import { ImageError } from './image-error.ts';

export const IMAGE_FORMAT = 1;
export const IMAGE_EXTENSION = 'dnode';
export const MANIFEST_NAME = 'backplane.json';
/** Packed or unpacked. */
export const LARGEST_IMAGE = LIMITS.image;
/** In characters, for all its texts together. */
export const LARGEST_WINDOW_STATE = LIMITS.windowState;

/** Where a zip's first local header holds the entry's name. */
const FIRST_NAME_OFFSET = 30;

export const tooLarge = (): ImageError =>
  new ImageError(`the image is too large (the limit is ${LARGEST_IMAGE >> 20} MB, packed or unpacked)`);

export const isZip = (bytes: Uint8Array): boolean => decodeLatin1(bytes.subarray(0, 4)) === 'PK\x03\x04';

export const startsAsImage = (bytes: Uint8Array): boolean =>
  isZip(bytes) &&
  decodeLatin1(bytes.subarray(FIRST_NAME_OFFSET, FIRST_NAME_OFFSET + MANIFEST_NAME.length)) === MANIFEST_NAME;
