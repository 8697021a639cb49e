// The course's lessons and their marks. A check is a shell command, so the window only types it.
import * as z from 'zod/mini';
import { count, pathname, query } from '../define.ts';

const lesson = z.object({
  number: count,
  title: z.string(),
  /** As the shell shows it. */
  text: z.string(),
  folder: pathname,
  /** Whether the folder has a driver. */
  isStarted: z.boolean(),
  standing: z.enum(['not started', 'started', 'failed', 'passed']),
  /** Builds the driver and runs its test program, in that folder. */
  tryCommands: z.string(),
});
export type LessonView = z.output<typeof lesson>;

export const courseArea = {
  calls: {
    listLessons: query({}, z.array(lesson)),
    /** Writes the starting files that are missing, and gives those to edit, each with the line at which to begin. */
    startLesson: query(
      { number: count, language: z.optional(z.enum(['pascal', 'c'])) },
      z.array(z.object({ path: pathname, line: z.optional(count) })),
    ),
  },
  events: {},
};
