// Turns failing runs into findings: each is shrunk to the fewest changes, told, and kept once for each place.
import type { Finding } from '../../verifier/finding.ts';
import { findingKey } from '../trial/verdict.ts';
import type { Crew, RemoteLaboratory } from './crew.ts';
import type { Trial } from './moves.ts';

/** A driver that fails in more ways than this has had its main faults told by then. */
const MOST_TOLD = 60;

export interface Suspect {
  trial: Trial;
  symptom: string;
  /** Tells apart the suspects that are worth telling separately. */
  place: string;
}

export interface Failure {
  finding: Finding;
  trial: Trial;
  imageTime: number;
}

/** Drops ever smaller groups of moves for as long as the symptom stays. */
async function shrink(laboratory: RemoteLaboratory, { trial, symptom }: Suspect): Promise<Trial> {
  let { moves } = trial;
  for (let size = moves.length >> 1; size >= 1; size >>= 1) {
    for (let start = 0; start < moves.length && moves.length > size; ) {
      const fewer = [...moves.slice(0, start), ...moves.slice(start + size)];
      if ((await laboratory.judge({ ...trial, moves: fewer })).includes(symptom)) moves = fewer;
      else start += size;
    }
  }
  return { ...trial, moves };
}

export class Failures {
  readonly list: Failure[] = [];
  /** Suspects that there was no room to tell. */
  untold = 0;
  private readonly examined = new Set<string>();
  /** By symptom: the fewest changes that it has been reported with. */
  private readonly fewest = new Map<string, number>();

  constructor(private readonly crew: Crew) {}

  async add(suspects: Suspect[]): Promise<void> {
    const fresh = suspects.filter((suspect) => this.isFresh(suspect));
    const accounts = await this.crew.map(
      fresh,
      async (laboratory, suspect) => {
        const trial = await shrink(laboratory, suspect);
        return { suspect, trial, ...(await laboratory.tell(trial)) };
      },
      true,
    );
    const before = new Map(this.fewest);
    for (const { suspect, trial, findings, imageTime } of accounts) {
      for (const { symptom, finding } of findings) {
        // A run that was only slow may have failed in the end, in a way that nobody suspected.
        if (symptom !== suspect.symptom && findings.some((other) => other.symptom === suspect.symptom)) continue;
        // With the same symptom from fewer moves, this is most likely that race again, seen from further off.
        if (!trial.fault && (before.get(symptom) ?? Infinity) < suspect.trial.moves.length) continue;
        if (this.list.some((known) => findingKey(known.finding) === findingKey(finding))) continue;
        this.list.push({ finding, trial, imageTime });
        if (!trial.fault)
          this.fewest.set(symptom, Math.min(this.fewest.get(symptom) ?? Infinity, suspect.trial.moves.length));
      }
    }
  }

  private isFresh({ trial, symptom, place }: Suspect): boolean {
    // The verifier's symptoms name their own place.
    const key = symptom.includes(' ') ? symptom : `${symptom} ${place}`;
    const isKnown = !trial.fault && (this.fewest.get(symptom) ?? Infinity) < trial.moves.length;
    if (isKnown || this.examined.has(key)) return false;
    this.examined.add(key);
    if (this.examined.size > MOST_TOLD) this.untold++;
    return this.examined.size <= MOST_TOLD;
  }
}
