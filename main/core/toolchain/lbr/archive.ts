// Library files are UNIX `ar` archives in GNU's dialect: a member "/" indexes the globals, and a member "//" holds the
// names that are too long for a header. BSD's long names are read too.
import { concatBytes, NO_BYTES, roundUp, viewOf } from '../../support/bytes.ts';
import { decodeBytes, decodeLatin1, encodeText } from '../../support/text.ts';
import { ObjectFormatError } from '../elf/object-file.ts';

export interface Member {
  name: string;
  bytes: Uint8Array;
}

const MAGIC = '!<arch>\n';
const THIN_MAGIC = '!<thin>\n';
const HEADER_SIZE = 60;
const HEADER_END = '`\n';
const NAME_WIDTH = 16;
const LONGEST_NAME = 1024;
const INDEX_NAMES = /^(\/|\/SYM64\/|__\.SYMDEF.*)$/;

const magicOf = (bytes: Uint8Array) => decodeLatin1(bytes.subarray(0, MAGIC.length));

export const isArchive = (bytes: Uint8Array): boolean => [MAGIC, THIN_MAGIC].includes(magicOf(bytes));

function memberOf(field: string, bytes: Uint8Array, longNames: Uint8Array): Member {
  const [, dialect, number] = /^(\/|#1\/)(\d+)$/.exec(field) ?? [];
  if (dialect === undefined) return { name: field.replace(/\/$/, ''), bytes };
  const count = Number(number);
  if (dialect === '#1/') {
    return { name: decodeBytes(bytes.subarray(0, count)).replaceAll('\0', ''), bytes: bytes.subarray(count) };
  }
  const text = decodeBytes(longNames.subarray(count, count + LONGEST_NAME));
  if (!text.includes('/\n')) throw new ObjectFormatError("a member's name is missing from the table of long names");
  return { name: text.slice(0, text.indexOf('/\n')), bytes };
}

/** The members' bytes are views of the file. */
export function readArchive(file: Uint8Array): Member[] {
  if (magicOf(file) === THIN_MAGIC) throw new ObjectFormatError('it is a thin archive, which holds no modules');
  if (magicOf(file) !== MAGIC) throw new ObjectFormatError('it is not a library file');
  const members: Member[] = [];
  let longNames: Uint8Array = NO_BYTES;
  for (let at = MAGIC.length; at < file.length; ) {
    const header = decodeLatin1(file.subarray(at, at + HEADER_SIZE));
    const size = header.slice(48, 58);
    if (header.slice(58) !== HEADER_END || !/^\d+ *$/.test(size)) {
      throw new ObjectFormatError(`the library is damaged at byte ${at}`);
    }
    const end = at + HEADER_SIZE + Number(size);
    if (end > file.length) throw new ObjectFormatError('the library is cut short');
    const field = decodeBytes(file.subarray(at, at + NAME_WIDTH)).trimEnd();
    const bytes = file.subarray(at + HEADER_SIZE, end);
    if (field === '//') {
      longNames = bytes;
    } else if (!INDEX_NAMES.test(field)) {
      const member = memberOf(field, bytes, longNames);
      if (!INDEX_NAMES.test(member.name)) members.push(member);
    }
    at = roundUp(end, 2);
  }
  return members;
}

/** The date, owner and group are zero, so that the same modules always make the same file. */
function record(field: string, bytes: Uint8Array): Uint8Array {
  const columns = [field.padEnd(NAME_WIDTH), '0'.padEnd(12), '0'.padEnd(6), '0'.padEnd(6), '644'.padEnd(8)];
  const header = columns.join('') + String(bytes.length).padEnd(10) + HEADER_END;
  return concatBytes([encodeText(header), bytes, encodeText('\n'.repeat(bytes.length % 2))]);
}

/** `globals` are the names that each member defines, for the index that GNU ld searches. */
export function writeArchive(members: readonly (Member & { globals: string[] })[]): Uint8Array {
  let longNames: Uint8Array = NO_BYTES;
  const records = members.map(({ name, bytes }) => {
    if (/^[!-.0-~]{1,15}$/.test(name)) return record(`${name}/`, bytes);
    const field = `/${longNames.length}`;
    longNames = concatBytes([longNames, encodeText(`${name}/\n`)]);
    return record(field, bytes);
  });
  const nameTable = longNames.length > 0 ? record('//', longNames) : NO_BYTES;

  // The index is a count, the offset of the member that defines each global, and then their names.
  const globals = members.flatMap((member) => member.globals);
  const names = encodeText(globals.map((name) => `${name}\0`).join(''));
  const index = new Uint8Array(roundUp(4 + 4 * globals.length + names.length, 2));
  const view = viewOf(index);
  view.setUint32(0, globals.length);
  index.set(names, 4 + 4 * globals.length);
  let offset = MAGIC.length + HEADER_SIZE + index.length + nameTable.length;
  let slot = 1;
  for (const [place, member] of members.entries()) {
    for (const _ of member.globals) view.setUint32(4 * slot++, offset);
    offset += records[place].length;
  }
  return concatBytes([encodeText(MAGIC), record('/', index), nameTable, ...records]);
}
