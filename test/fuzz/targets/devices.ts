// Damaged device descriptors, as bytes and as `crddf`'s input, through acquiring; and damaged tapes under the driver.
import { DDF_FILE } from '../../../main/core/os/gpio/ddf/ddf.ts';
import { allCommands } from '../../../main/core/shell/commands/all-commands.ts';
import { repeated } from '../inputs/grammar.ts';
import { AWKWARD_WORDS, EDGE_NUMBERS, mutateBytes } from '../inputs/mutation.ts';
import { driverNode, EXAMPLES, once, preparedNode, runBriefly } from '../inputs/samples.ts';

const bulkMemoryNode = driverNode('bm_example');
const USE_DEVICE = 'crddf /dev/bm -display -check; aqdev /dev/bm -d -c args acquired';
/** The numbers, the names of the routines, and the fields that later versions added. */
const DDF_SPANS = [
  [0, 6],
  [0, 6],
  [0, 222],
  [222, 256],
  [478, 4],
  [570, 22],
  [570, 22],
  [592, 256],
];

const ddfBytes = once(() => bulkMemoryNode().files.read('/dev/bm'));

function randomOption(random) {
  const { options } = allCommands().find(({ name }) => name === 'crddf').help;
  const [name, ...operands] = random
    .pick(options)[0]
    .replace(/[[\],]/g, '')
    .split(' ');
  const number = () => random.pick([...EDGE_NUMBERS, 0x400, 0x1400, 0xfc00]).toString(random.pick([10, 16]));
  const operand = () =>
    random.chance(0.85)
      ? number()
      : random.pick([...AWKWARD_WORDS, '*', '-1', 'x'.repeat(70), 'bm_$int', '/lib/bm.lib']);
  return [name, ...operands.map(operand)].join(' ');
}

const WANDERER = `program wander;
%include '/sys/ins/base.ins.pas';
%include 'mt.ins.pas';
var buffer: array [0..mt_$max_len] of char; length: integer32; status: status_$t; step: char;
begin
  while not eoln do begin
    read(step);
    case step of
      'r': mt_$read(buffer, mt_$max_len, length, status);
      's': mt_$read(buffer, 3, length, status);
      'w': mt_$write(buffer, 5, status);
      'f': mt_$move(mt_$forward, status);
      'b': mt_$move(mt_$back, status);
      'm': mt_$move(mt_$write_mark, status);
    end;
    if status.all = status_$ok then write('ok ');
  end;
end.`;

const tapeNode = preparedNode(
  `wd ${EXAMPLES}/mt_example; build_lib.sh; build_ddf.sh; pas /user/wander -b /user/wander`,
  { 'wander.pas': WANDERER },
);

/** In SIMH's form, with tape marks, erase gaps, bad records and the end of the medium. */
function randomTape(random) {
  const marker = (value) => [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff);
  const pieces = repeated(random.between(1, 8), () => {
    if (random.chance(0.3)) return marker(random.pick([0, 0, 0xfffffffe, 0xffffffff]));
    const length = random.pick([1, 2, 5, 6, 80, random.chance(0.1) ? 70_001 : 9]);
    const ends = marker(length + (random.chance(0.1) ? 2 ** 31 : 0));
    return [ends, Array(length + (length & 1)).fill(65), ends].flat();
  });
  return mutateBytes(random, pieces.flat());
}

export const deviceTargets = [
  {
    name: 'ddf-bytes',
    quick: 12,
    make(random) {
      const bytes = Uint8Array.from(ddfBytes());
      bytes[1] = random.between(1, 3);
      return { bytes: mutateBytes(random, bytes, DDF_SPANS) };
    },
    run({ bytes }) {
      const node = bulkMemoryNode();
      node.files.write('/dev/bm', bytes, { type: DDF_FILE });
      return /^acquired/m.test(
        runBriefly(node, `abtsev -max; ${USE_DEVICE}; crddf /dev/bm -update -unit 2`, 200).output,
      );
    },
  },
  {
    name: 'ddf-options',
    quick: 12,
    make: (random) => ({ text: repeated(random.between(1, 3), () => randomOption(random)).join('\n') }),
    run: ({ text }) =>
      !/\?\(crddf/.test(
        runBriefly(bulkMemoryNode(), `crddf /dev/bm -update - <<'!'\n${text}\n-end\n!\n${USE_DEVICE}`, 200).errors,
      ),
  },
  {
    name: 'tapes',
    quick: 8,
    make: (random) => ({ bytes: randomTape(random), steps: repeated(12, () => random.pick('rrsfffbbbwm')).join('') }),
    run({ bytes, steps }) {
      const node = tapeNode();
      node.write('x.tap', bytes);
      const commands = `abtsev -max; chcard mt -attach x.tap; args ${steps} | aqdev /dev/mt0 -c wander.bin; catf /dev/mt0; chcard mt -detach`;
      const shell = runBriefly(node, commands, 600_000);
      if (shell.severity === undefined) throw new Error(`The driver never finished:\n${shell.transcript}`);
      return /ok /.test(shell.output);
    },
  },
];
