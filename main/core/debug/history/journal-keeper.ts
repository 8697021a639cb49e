// Keeps the door's journal: finds the next input of a replay, cuts either end off, and knows what it all costs.
import type { Door, DoorState, Journal } from '../../os/door.ts';
import { bytesBeyond } from './shared-data.ts';

export class JournalKeeper {
  private readonly journal: Journal;
  private measuredBytes = 0;
  /** The entries before these have been measured. */
  private readonly measured: DoorState;

  constructor(door: Door, start: DoorState) {
    this.journal = door.startJournal();
    this.measured = { ...start };
  }

  get bytes(): number {
    const { journal, measured } = this;
    for (let entry = this.input(measured.inputsTaken); entry; entry = this.input(++measured.inputsTaken)) {
      this.measuredBytes += bytesBeyond(entry);
    }
    for (; measured.questionsAsked < journal.questionsAnswered; measured.questionsAsked++) {
      this.measuredBytes += bytesBeyond(journal.answers.get(measured.questionsAsked));
    }
    return this.measuredBytes;
  }

  input(number: number): Journal['inputs'][number] | undefined {
    const { inputs } = this.journal;
    return inputs.length > 0 && number >= inputs[0].number ? inputs[number - inputs[0].number] : undefined;
  }

  dropBefore({ inputsTaken, questionsAsked }: DoorState): void {
    this.drop(
      (number) => number < inputsTaken,
      (number) => number < questionsAsked,
    );
  }

  dropFrom({ inputsTaken, questionsAsked }: DoorState): void {
    this.drop(
      (number) => number >= inputsTaken,
      (number) => number >= questionsAsked,
    );
    this.journal.questionsAnswered = questionsAsked;
    Object.assign(this.measured, { inputsTaken, questionsAsked });
  }

  private drop(inputGoes: (number: number) => boolean, answerGoes: (number: number) => boolean): void {
    const { journal } = this;
    let { bytes } = this;
    for (const entry of journal.inputs) if (inputGoes(entry.number)) bytes -= bytesBeyond(entry);
    journal.inputs = journal.inputs.filter(({ number }) => !inputGoes(number));
    for (const [number, answer] of journal.answers) {
      if (answerGoes(number) && journal.answers.delete(number)) bytes -= bytesBeyond(answer);
    }
    this.measuredBytes = bytes;
  }
}
