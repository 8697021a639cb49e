// The one way in from outside. Inputs that the host pushes are logged with their moment, and answers that the node
// asks the host for are logged in order, so that a checkpoint and the journal reproduce a run exactly.

export interface DoorState {
  inputsTaken: number;
  questionsAsked: number;
}

export interface Journal<Input = unknown> {
  /** `number` is what `inputsTaken` was. */
  inputs: { number: number; time: number; instructionCount: number; input: Input }[];
  /** By question number. A question with no entry was answered with nothing, as a write is. */
  answers: Map<number, unknown>;
  /** Questions below this number have been put to the host, and are never put to it again. */
  questionsAnswered: number;
}

export class Door {
  /** Absent while nobody keeps a history. */
  journal?: Journal;
  /** For whoever keeps the journal: an input is about to be counted. */
  beforeInput?: () => void;
  private looking = false;

  constructor(private readonly owner: { state: { door: DoorState }; now: number; instructionCount: number }) {}

  startJournal(): Journal {
    this.journal = { inputs: [], answers: new Map(), questionsAnswered: this.owner.state.door.questionsAsked };
    return this.journal;
  }

  /** Counts an input, and logs it unless it is itself being replayed from the journal. */
  admit(input: unknown): void {
    this.beforeInput?.();
    const { state, now: time, instructionCount } = this.owner;
    const number = state.door.inputsTaken++;
    const last = this.journal?.inputs.at(-1)?.number ?? -1;
    if (number > last) this.journal?.inputs.push({ number, time, instructionCount, input });
  }

  /** The answer must be plain data that nobody changes. */
  ask<Answer>(question: () => Answer): Answer {
    if (this.looking) return question();
    const number = this.owner.state.door.questionsAsked++;
    const { journal } = this;
    if (!journal) return question();
    if (number < journal.questionsAnswered) return journal.answers.get(number) as Answer;
    const answer = question();
    if (answer !== undefined) journal.answers.set(number, answer);
    journal.questionsAnswered = number + 1;
    return answer;
  }

  /** For a window that reads files: what it asks is no part of the node's history. */
  look<Result>(action: () => Result): Result {
    const before = this.looking;
    this.looking = true;
    try {
      return action();
    } finally {
      this.looking = before;
    }
  }
}
