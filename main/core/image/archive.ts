// The outside of an image: a zip whose first entry is a manifest, with the format's version and a checksum of
// every other entry.
import crc32 from 'crc-32';
import { deflateSync, type UnzipFileInfo, unzipSync, Zip, type ZipInputFile } from 'fflate/browser';
import * as z from 'zod/mini';
import { concatBytes } from '../support/bytes.ts';
import { damaged, ImageError } from './image-error.ts';
import { parseJson, toJson } from './json.ts';
import { IMAGE_FORMAT, isZip, LARGEST_IMAGE, MANIFEST_NAME, startsAsImage, tooLarge } from './outline.ts';

const KIND = 'backplane-node';
const LARGEST_MANIFEST = 128 << 20;
const Method = { stored: 0, deflated: 8 };
/** Deflating would be most of the time that a save takes, and even a short entry costs it a millisecond. */
const DEFLATING = { shortest: 16 << 10, allowance: 1 << 20 };
const SAMPLES = { count: 8, length: 1024, leastEntry: 1 << 20, leastShrinkage: 8 };
/** A zip holds local time. One fixed date makes equal nodes give equal files. */
const ENTRY_DATE = new Date(1988, 5, 14, 9);

const anyManifest = z.object({ kind: z.literal(KIND), format: z.int().check(z.minimum(1)) });
const currentManifest = z.object({ checksums: z.array(z.tuple([z.string(), z.number()])) });

export type Entries = Map<string, Uint8Array>;

const checksum = (bytes: Uint8Array) => crc32.buf(bytes) >>> 0;

/** Whether a name stays inside the folder that it is unpacked in, on any system. */
export const isSafeLeaf = (leaf: string): boolean => !/^\.{0,2}$|[/\\\p{Cc}]/u.test(leaf);
const isSafeName = (name: string) => name.replace(/\/$/, '').split('/').every(isSafeLeaf);

/** Bytes that shrink this much are quick to deflate. */
function shrinksGreatly(bytes: Uint8Array): boolean {
  if (bytes.length < SAMPLES.leastEntry) return false;
  const spacing = Math.floor(bytes.length / SAMPLES.count);
  const samples = concatBytes(
    Array.from({ length: SAMPLES.count }, (_, at) => bytes.subarray(at * spacing, at * spacing + SAMPLES.length)),
  );
  return deflateSync(samples, { level: 1 }).length < samples.length / SAMPLES.leastShrinkage;
}

export function packArchive(entries: Entries): Uint8Array {
  if ([...entries.values()].reduce((total, { length }) => total + length, 0) > LARGEST_IMAGE) throw tooLarge();
  const pieces: Uint8Array[] = [];
  // Unlike `zipSync`, this takes the checksums that the manifest needs anyway.
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece);
  });
  let allowance = DEFLATING.allowance;
  const add = (filename: string, bytes: Uint8Array, crc: number) => {
    const isAffordable = bytes.length >= DEFLATING.shortest && bytes.length <= allowance;
    if (isAffordable) allowance -= bytes.length;
    const deflates = isAffordable || shrinksGreatly(bytes);
    const compression = deflates ? Method.deflated : Method.stored;
    const file: ZipInputFile = { filename, size: bytes.length, crc, compression, mtime: ENTRY_DATE };
    zip.add(file);
    file.ondata?.(null, (deflates ? deflateSync(bytes, { level: 1 }) : bytes) as Uint8Array<ArrayBuffer>, true);
  };
  const checked = [...entries].map(([name, bytes]) => ({ name, bytes, crc: checksum(bytes) }));
  const manifest = toJson({ kind: KIND, format: IMAGE_FORMAT, checksums: checked.map(({ name, crc }) => [name, crc]) });
  add(MANIFEST_NAME, manifest, checksum(manifest));
  for (const { name, bytes, crc } of checked) add(name, bytes, crc);
  zip.end();
  return concatBytes(pieces);
}

/** Every entry that the manifest lists, checked. Sizes are checked before anything is inflated. */
export function unpackArchive(bytes: Uint8Array): Entries {
  if (bytes.length > LARGEST_IMAGE) throw tooLarge();
  const checksums = readManifest(bytes);
  let total = 0;
  const files = unzip(bytes, ({ name, size, originalSize }) => {
    if (!isSafeName(name)) throw damaged(`the name ${JSON.stringify(name)} leads outside it`);
    total += Math.max(size, originalSize);
    if (total > LARGEST_IMAGE) throw tooLarge();
    return checksums.has(name);
  });
  const entries: Entries = new Map();
  for (const [name, expected] of checksums) {
    if (!Object.hasOwn(files, name)) throw damaged(`${name} is missing`);
    if (checksum(files[name]) !== expected) throw damaged(`${name} has the wrong checksum`);
    entries.set(name, files[name]);
  }
  return entries;
}

function readManifest(bytes: Uint8Array): Map<string, number> {
  const foreign = () => new ImageError('this is not a Backplane node image');
  if (!isZip(bytes)) throw foreign();
  let found = false;
  const text: Uint8Array | undefined = unzip(bytes, ({ name, originalSize }) => {
    if (found || name !== MANIFEST_NAME) return false;
    if (originalSize > LARGEST_MANIFEST) throw tooLarge();
    found = true;
    return true;
  })[MANIFEST_NAME];
  if (!text) throw startsAsImage(bytes) ? damaged('its manifest is missing') : foreign();
  const manifest = parseJson(MANIFEST_NAME, text);
  const format = z.safeParse(anyManifest, manifest).data?.format;
  if (format === undefined) throw foreign();
  if (format > IMAGE_FORMAT) {
    throw new ImageError(
      `a newer Backplane saved this image (format ${format}; this release reads up to ${IMAGE_FORMAT})`,
    );
  }
  const checksums = z.safeParse(currentManifest, manifest).data?.checksums;
  if (!checksums) throw damaged('its manifest has no checksums');
  return new Map(checksums);
}

function unzip(bytes: Uint8Array, filter: (file: UnzipFileInfo) => boolean) {
  // The directory's own count of entries may be a lie, and no entry takes fewer bytes than this.
  let entriesLeft = bytes.length / 46;
  try {
    return unzipSync(bytes, {
      filter(file) {
        if (--entriesLeft < 0) throw damaged('its directory is wrong');
        return filter(file);
      },
    });
  } catch (error) {
    throw error instanceof ImageError ? error : damaged('the zip is cut short or corrupt');
  }
}
