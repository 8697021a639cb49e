// What the host of a search asks of each of its threads. No window and no file can send these messages, so the
// core's own types describe them.
import * as z from 'zod/mini';
import { workerSetup } from '../../../preload/contract/areas/custody.ts';
import { action, bytes, pathname, query } from '../../../preload/contract/define.ts';
import type { Laboratory, Standards } from '../../core/debug/explorer/laboratory.ts';
import type { NormalEnding, OriginNotes } from '../../core/debug/explorer/normal-run.ts';
import type { Failure } from '../../core/debug/explorer/search/failures.ts';
import type { DeviceEvent, Trial } from '../../core/debug/explorer/search/moves.ts';
import type { Finding } from '../../core/debug/verifier/finding.ts';

export interface Origin {
  image: Uint8Array;
  notes: OriginNotes;
}

export interface NormalOutcome {
  ending: NormalEnding | 'cancelled';
  findings: readonly Finding[];
  /** Only if the run finished, and acquired a device. */
  origin?: Origin;
}

const trial = z.custom<Trial>();
const answerOf = <Name extends keyof Laboratory>() => z.custom<ReturnType<Laboratory[Name]>>();

export const laboratoryContract = {
  calls: {
    runNormally: query(
      {
        setup: workerSetup,
        commands: z.string(),
        workingDirectory: z.optional(pathname),
        limitSeconds: z.optional(z.number()),
        rulesOff: z.optional(z.array(z.string())),
      },
      z.custom<NormalOutcome>(),
    ),
    /** The answer to `inputNeeded`: all that there is. */
    supplyInput: action({ bytes }),
    cancel: action({}),
    /** The normal run's node, as it has ended. */
    takeImage: query({}, bytes),

    open: action({ origin: z.custom<Origin>(), folder: z.optional(pathname), standards: z.custom<Standards>() }),
    describe: query({}, answerOf<'describe'>()),
    survey: query({ trial }, answerOf<'survey'>()),
    probe: query({ parent: trial, event: z.custom<DeviceEvent>() }, answerOf<'probe'>()),
    judge: query({ trial }, z.array(z.string())),
    tell: query({ trial }, answerOf<'tell'>()),
    chances: query({}, answerOf<'chances'>()),
    imageAt: query({ failure: z.custom<Failure>() }, bytes),
  },
  events: {
    output: z.object({ channel: z.enum(['output', 'error']), bytes }),
    inputNeeded: z.object({}),
  },
};

export type LaboratoryContract = typeof laboratoryContract;
