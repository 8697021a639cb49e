// Shares jobs among laboratories, which may be in other threads. Answers come in the order of the questions.
import type { Laboratory } from '../laboratory.ts';

type Job = 'describe' | 'survey' | 'probe' | 'judge' | 'tell' | 'chances';

export type RemoteLaboratory = {
  [Name in Job]: (...input: Parameters<Laboratory[Name]>) => Promise<ReturnType<Laboratory[Name]>>;
};

/** So that a laboratory has its next job at hand while its last answer travels. */
const JOBS_IN_HAND = 2;

export class Crew {
  isCancelled = false;

  constructor(private readonly laboratories: readonly RemoteLaboratory[]) {}

  get first(): RemoteLaboratory {
    return this.laboratories[0];
  }

  /** Once cancelled, it answers only a leading part of the questions, unless it is `unstoppable`. */
  async map<Question, Answer>(
    questions: readonly Question[],
    ask: (laboratory: RemoteLaboratory, question: Question) => Promise<Answer>,
    unstoppable = false,
  ): Promise<Answer[]> {
    const answers: Answer[] = [];
    let next = 0;
    const work = async (laboratory: RemoteLaboratory) => {
      while (next < questions.length && (unstoppable || !this.isCancelled)) {
        const index = next++;
        answers[index] = await ask(laboratory, questions[index]);
      }
    };
    await Promise.all(Array.from({ length: JOBS_IN_HAND }, () => this.laboratories.map(work)).flat());
    return answers;
  }
}
