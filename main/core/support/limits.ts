// Every stated limit, declared once: the code enforces these figures, and docs/limits.md is made from them.
// Each is far above real use, and keeps a runaway input from exhausting the host's stack, memory or patience.

const KB = 1 << 10;
const MB = 1 << 20;

export interface Limit {
  most: number;
  /** `bytes` are shown in KB or MB. */
  unit: string;
  what: string;
}

const limit = (most: number, unit: string, what: string): Limit => ({ most, unit, what });

const COMPILERS = {
  source: limit(16 * MB, 'bytes', 'A source file or script; all that a Pascal unit includes'),
  tokens: limit(3_000_000, 'tokens', 'A source with its includes, after macro expansion'),
  code: limit(4_000_000, 'operations', 'What one source compiles to; a plain line takes about 10'),
  pascalNesting: limit(200, 'deep', 'Pascal routines, statements, types and parentheses, together'),
  pascalChain: limit(400, 'operators', 'One chain in a Pascal expression, as a long sum'),
  pascalCondition: limit(100, 'deep', 'The condition of a `%if`'),
  pascalIncludeDepth: limit(32, 'deep', '`%include` files'),
  pascalIncludes: limit(5000, 'files', 'The includes of a Pascal unit'),
  pascalStorage: limit(64 * MB, 'bytes', 'The static variables of a Pascal unit, or those of one routine'),
  cNesting: limit(256, 'deep', 'C brackets, statements, types, macro arguments and `#if` conditions'),
  cChain: limit(1000, 'operations', 'One chain in a C expression, as a long sum'),
  cIncludeDepth: limit(64, 'deep', '`#include` files'),
  cTokens: limit(6_000_000, 'tokens', 'What `cc` reads and what its macros make, together'),
  cText: limit(32_000_000, 'characters', 'The same'),
  cStorage: limit(128 * MB, 'bytes', 'The static variables of a C file, or those of one function'),
  cString: limit(MB, 'characters', 'A C string, as written'),
  name: limit(4096, 'characters', 'A name in a program'),
  macroParameters: limit(1000, 'parameters', 'A macro'),
  addresses: limit(250_000, 'addresses', 'The initial value of a Pascal variable'),
};

const OBJECTS = {
  section: limit(256 * MB, 'bytes', 'A section or common variable, zeros included'),
  sections: limit(10_000, 'sections', 'An object'),
  bindInput: limit(256 * MB, 'bytes', 'All the files that one `bind` reads'),
  initialisedData: limit(64 * MB, 'bytes', 'The code and initialised data of an object'),
  stack: limit(64 * MB, 'bytes', 'The stack that `bind -stacksize` asks for'),
  heap: limit(64 * MB, 'bytes', "A program's heap; then `malloc` and `new` fail"),
  pagingFile: limit(256 * MB, 'bytes', 'The memory of all processes that is paged out'),
  inlibDepth: limit(16, 'deep', 'Libraries that install each other'),
  programLevels: limit(32, 'deep', 'Programs and scripts that run each other'),
  processes: limit(64, 'processes', 'A node'),
  ucsdProcesses: limit(256, 'processes', 'Those that one UCSD program has started and that have not ended'),
  streams: limit(128, 'streams', 'The open streams of a process'),
};

const STORAGE = {
  file: limit(64 * MB, 'bytes', 'A file'),
  disk: limit(256 * MB, 'bytes', "The node's disk; each name takes 1 KB"),
  buffers: limit(128 * MB, 'bytes', 'Temporary files, pipes and open host files, in the whole node'),
  pathname: limit(1023, 'characters', 'A pathname'),
  leaf: limit(255, 'characters', 'One name in a pathname'),
  links: limit(32, 'links', 'The links in one pathname'),
  image: limit(1024 * MB, 'bytes', 'A node image, packed or unpacked'),
  windowState: limit(64 * MB, 'bytes', 'The transcripts and unsaved pads of an image'),
  transcript: limit(512 * KB, 'characters', "A pad's transcript; older lines are dropped"),
};

const SHELL = {
  command: limit(4 * MB, 'bytes', 'A command with its here-documents, as written and as expanded'),
  shellNesting: limit(64, 'deep', 'Constructs and parentheses in a command'),
  shellOperators: limit(500, 'operators', 'An expression in `(( ))`'),
  shellFrames: limit(1000, 'deep', 'Constructs under way, through scripts that `source` each other'),
  string: limit(MB, 'characters', 'A word or the value of a variable'),
  variables: limit(2000, 'variables', 'One shell'),
  variableText: limit(8 * MB, 'characters', 'The variables and parameters of all shells in a process'),
  substitutions: limit(500, 'substitutions', 'Active functions in a command; `!1` and `!*` in a construct'),
  searchRules: limit(100, 'directories', 'The command search rules'),
  pipe: limit(16 * MB, 'bytes', 'A pipe, or the output of an active function'),
  pipeWrites: limit(250_000, 'writes', 'The same'),
  line: limit(MB, 'characters', 'A line that a filter reads or makes, or that a pattern searches'),
  heldLines: limit(1_000_000, 'lines', 'What `srf` sorts or `cmf` compares; `srf` holds as much text as a file'),
  pattern: limit(256, 'characters', 'A pattern, or one level of a wildcard'),
  wildcardNames: limit(100_000, 'names', 'What one wildcard stands for, or passes on its way'),
};

const DEBUGGER = {
  debuggerNesting: limit(64, 'deep', "An expression of the debugger's"),
  debuggerTokens: limit(1000, 'tokens', 'The same'),
  breakpoints: limit(1000, 'breakpoints', 'A node'),
  debugData: limit(64 * MB, 'bytes', "What the entries of an object's debugging data refer to; the rest is left out"),
  gdbPacket: limit(16 * KB, 'bytes', 'A packet from gdb'),
};

const CONTROLLERS = {
  cardSource: limit(256 * KB, 'bytes', "The file of a user's controller"),
  cardSteps: limit(50_000_000, 'steps', 'Loading it, or one handler: over a million turns of a short loop'),
  cardPace: limit(20_000, 'steps', 'Its work in the long run, short handlers apart, for each emulated microsecond'),
  cardMemory: limit(10 * MB, 'bytes', 'Its memory'),
  cardStack: limit(64 * KB, 'bytes', 'Its stack, which holds over 300 calls'),
  cardState: limit(64 * KB, 'bytes', 'Its `state`, written as JSON'),
  cardStorage: limit(64 * MB, 'bytes', 'Its storage, its controller memory, or one transfer'),
  cardBytes: limit(128 * KB, 'bytes', 'What one call of `board` reads, writes or moves'),
  cardDelay: limit(3600, 'seconds', 'The delay of one of its events'),
};

export const LIMITS_BY_AREA = {
  Compilers: COMPILERS,
  'Objects and processes': OBJECTS,
  'Files and images': STORAGE,
  Shell: SHELL,
  Debugger: DEBUGGER,
  'Your own controller': CONTROLLERS,
};

const DECLARED = { ...COMPILERS, ...OBJECTS, ...STORAGE, ...SHELL, ...DEBUGGER, ...CONTROLLERS };

export type LimitName = keyof typeof DECLARED;

export const LIMITS = Object.fromEntries(Object.entries(DECLARED).map(([name, { most }]) => [name, most])) as Readonly<
  Record<LimitName, number>
>;

/** A limit as a message names it: `16 MB`, `500 operators`. */
export function describeLimit(name: LimitName): string {
  const [most, { unit }] = [LIMITS[name], DECLARED[name]];
  if (unit !== 'bytes') return `${most} ${unit}`;
  return most >= MB ? `${most / MB} MB` : `${most / KB} KB`;
}
