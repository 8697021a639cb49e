// What a code file says of the UCSD units in it and of how it is to be run. These are some of the keys of `facts.ts`.
import { ObjectFormatError } from './object-file.ts';

export interface UnitUse {
  name: string;
  /** Of the interface that the client was compiled against. */
  stamp: string;
}

/** One compilation of the UCSD dialect. Names of units are as `unitKey` gives them. */
export interface UcsdModule {
  kind: 'program' | 'unit' | 'module';
  name: string;
  uses: UnitUse[];
  /** A digest of a unit's interface, which stays when the text is stripped. */
  stamp: string;
  interfaceText?: string;
  initialises?: boolean;
  terminates?: boolean;
}

/** What the Macintosh's Set Options utility sets. */
export interface RunOptions {
  libraryFiles?: string[];
  signature?: string;
  title?: string;
  bundled?: boolean;
  monitored?: boolean;
  /** The bytes that loaded segments may take. */
  codePool?: number;
}

export interface UcsdFacts extends RunOptions {
  modules: UcsdModule[];
}

/** The code sections of a unit or a program, and of a segment routine, have names that begin so. */
export const UNIT_SECTION = '.unit.';
export const SEGMENT_SECTION = '.segment.';
/** The routine that holds a unit's initialisation and its termination. */
export const UNIT_BODY = '$body';

const SIGNIFICANT_CHARACTERS = 8;
export const foldName = (name: string): string => name.replaceAll('_', '').toLowerCase();
export const unitKey = foldName;
/** Whether UCSD Pascal could not tell the two names apart. */
export const areAlike = (one: string, other: string): boolean =>
  foldName(one).slice(0, SIGNIFICANT_CHARACTERS) === foldName(other).slice(0, SIGNIFICANT_CHARACTERS);
/** The global symbol of a name in a unit's interface. */
export const memberSymbol = (unit: string, name: string): string => `${unitKey(unit)}.${foldName(name)}`;

export const unitsIn = ({ ucsd }: { ucsd?: UcsdFacts }): UcsdModule[] =>
  ucsd?.modules.filter(({ kind }) => kind === 'unit') ?? [];
export const usesIn = ({ ucsd }: { ucsd?: UcsdFacts }): UnitUse[] => ucsd?.modules.flatMap(({ uses }) => uses) ?? [];

export function encodeUcsdFacts({ modules, libraryFiles = [], ...options }: UcsdFacts): string[] {
  const facts = libraryFiles.map((pathname) => `library-file=${pathname}`);
  for (const { kind, name, stamp, uses, interfaceText, initialises, terminates } of modules) {
    const parts = `${initialises ? 'i' : '-'}${terminates ? 't' : '-'}`;
    facts.push(`ucsd=${[kind, name, stamp, parts, ...uses.map((use) => `${use.name}:${use.stamp}`)].join(' ')}`);
    if (interfaceText !== undefined) facts.push(`interface=${name} ${interfaceText}`);
  }
  if (options.signature !== undefined) facts.push(`signature=${options.signature}`);
  if (options.title !== undefined) facts.push(`title=${options.title}`);
  if (options.codePool !== undefined) facts.push(`code-pool=${options.codePool}`);
  if (options.bundled) facts.push('bundle=1');
  if (options.monitored) facts.push('monitor=1');
  return facts;
}

function decodeModule(fact: string, interfaces: string[]): UcsdModule {
  const [kind, name, stamp, parts, ...uses] = fact.split(' ');
  if ((kind !== 'program' && kind !== 'unit' && kind !== 'module') || parts === undefined) {
    throw new ObjectFormatError('its list of UCSD units is damaged');
  }
  const text = kind === 'unit' ? interfaces.find((each) => each.startsWith(`${name} `)) : undefined;
  return {
    kind,
    name,
    stamp,
    uses: uses.map((use) => use.split(':')).map(([used, usedStamp = '']) => ({ name: used, stamp: usedStamp })),
    interfaceText: text?.slice(name.length + 1),
    initialises: parts.includes('i'),
    terminates: parts.includes('t'),
  };
}

/** Nothing for a file that has none of these keys. */
export function decodeUcsdFacts(valuesOf: (key: string) => string[]): UcsdFacts | undefined {
  const facts: UcsdFacts = {
    modules: valuesOf('ucsd').map((fact) => decodeModule(fact, valuesOf('interface'))),
    libraryFiles: valuesOf('library-file'),
    signature: valuesOf('signature').at(0),
    title: valuesOf('title').at(0),
    codePool: Number(valuesOf('code-pool').at(0)) || undefined,
    bundled: valuesOf('bundle').length > 0,
    monitored: valuesOf('monitor').length > 0,
  };
  return encodeUcsdFacts(facts).length > 0 ? facts : undefined;
}
