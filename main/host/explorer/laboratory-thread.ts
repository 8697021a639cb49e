// The entry of each thread of a search. The first also makes the normal run.
import { setImmediate } from 'node:timers/promises';
import { parentPort } from 'node:worker_threads';
import type { Emit, Handlers, InputOf } from '../../../preload/contract/define.ts';
import { serve } from '../../../preload/contract/rpc.ts';
import { Laboratory } from '../../core/debug/explorer/laboratory.ts';
import { NormalRun } from '../../core/debug/explorer/normal-run.ts';
import { NOTES_KEY, Verifier } from '../../core/debug/verifier/verifier.ts';
import { encodeImage } from '../../core/image/image.ts';
import { TICKS_PER_MILLISECOND, TICKS_PER_SECOND } from '../../core/machine/clock.ts';
import type { DomainNode } from '../../core/node.ts';
import { MOUNT_POINT } from '../../core/os/files/host-volume.ts';
import { loadNode } from '../worker/custody.ts';
import { STOP_KEY } from '../worker/debugger/link.ts';
import { unusedTerminal } from '../worker/waiting.ts';
import { imageOf, stopMessageFor } from './images.ts';
import { type LaboratoryContract, laboratoryContract, type NormalOutcome } from './laboratory-contract.ts';

/** How long the normal run goes on between two looks at the thread's messages. */
const SLICE_TICKS = 100 * TICKS_PER_MILLISECOND;

function opened<Thing>(thing: Thing | undefined): Thing {
  if (!thing) throw new Error('The explorer was asked for a node that it has not opened.');
  return thing;
}

function handlers(emit: Emit<LaboratoryContract>): Handlers<LaboratoryContract> {
  let node: DomainNode | undefined;
  let trialNode: DomainNode | undefined;
  let laboratory: Laboratory | undefined;
  let isCancelled = false;
  let takeInput: ((bytes: Uint8Array) => void) | undefined;

  async function runNormally(request: InputOf<LaboratoryContract['calls']['runNormally']>): Promise<NormalOutcome> {
    const { setup, commands, rulesOff, limitSeconds = Infinity } = request;
    const loaded = await loadNode(setup);
    node = loaded.node;
    node.workbench.use(Verifier).importNotes(loaded.desk.get(NOTES_KEY));
    const { kernel } = node;
    const terminal = unusedTerminal(kernel);
    const workingDirectory = request.workingDirectory ?? (setup.folder && MOUNT_POINT);
    const run = new NormalRun(node.workbench, terminal, kernel.now + Math.ceil(limitSeconds * TICKS_PER_SECOND));
    // Timers and chances are counted from here, as they are when a window replays a failure.
    node.input({ kind: 'inject', action: 'replay', changes: { delays: [], faults: [] } });
    if (rulesOff) node.input({ kind: 'verifier', off: rulesOff });
    node.input({ kind: 'open-shell', terminal, interactive: false, commands, workingDirectory });
    kernel.events.on('output', (output) => {
      if (output.terminal === terminal) emit('output', { channel: output.channel, bytes: output.bytes.slice() });
    });
    while (!isCancelled) {
      const ending = run.advance(SLICE_TICKS);
      if (ending === 'running') {
        await setImmediate();
      } else if (ending === 'input') {
        emit('inputNeeded', {});
        run.supplyInput(await new Promise((resolve) => (takeInput = resolve)));
      } else {
        const origin = ending === 'finished' ? run.origin : undefined;
        const { findings } = run.verifier;
        return {
          ending,
          findings,
          origin: origin && { image: encodeImage({ state: origin.state, window: {} }), notes: origin.notes },
        };
      }
    }
    return { ending: 'cancelled', findings: run.verifier.findings };
  }

  return {
    runNormally,
    supplyInput: ({ bytes }) => takeInput?.(bytes),
    cancel() {
      isCancelled = true;
      takeInput?.(new Uint8Array(0));
    },
    takeImage: () => imageOf(opened(node)),

    async open({ origin, folder, standards }) {
      const loaded = await loadNode({ image: origin.image, folder, keepTranscripts: false });
      laboratory = new Laboratory(loaded.node.workbench, origin.notes, standards);
      trialNode = loaded.node;
    },
    describe: () => opened(laboratory).describe(),
    survey: ({ trial }) => opened(laboratory).survey(trial),
    probe: (question) => opened(laboratory).probe(question),
    judge: ({ trial }) => opened(laboratory).judge(trial),
    tell: ({ trial }) => opened(laboratory).tell(trial),
    chances: () => opened(laboratory).chances(),
    imageAt({ failure }) {
      opened(laboratory).goTo(failure.trial, failure.imageTime);
      return imageOf(opened(trialNode), { [STOP_KEY]: stopMessageFor(failure) });
    },
  };
}

serve(
  laboratoryContract,
  { post: (message) => parentPort?.postMessage(message), listen: (receive) => parentPort?.on('message', receive) },
  handlers,
);
