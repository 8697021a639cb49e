import { expect, it } from 'vitest';
import { DebugSession } from './session.ts';

const TURNS = 10_000_000;

it('does not search the times before a process began for its last instruction', () => {
  const files = { 'spin.c': `int main(void) { volatile int i; for (i = 0; i < ${TURNS}; i++); return 0; }` };
  const session = DebugSession.building(files, 'cc spin', 'spin.bin');
  const { control, kernel, node } = session;
  session.move();
  expect(kernel.instructionCount).toBeGreaterThan(3 * TURNS);

  const stopListening = kernel.events.on('imageLoaded', ({ process }) =>
    control.stop({ reason: 'pause', message: '', process: process.id }),
  );
  node.open({ commands: 'spin.bin' });
  session.move();
  stopListening();

  let replayed = 0;
  kernel.events.on('guestRan', ({ instructions }) => {
    replayed += instructions;
  });
  session.back('instruction');
  expect(control.current.reason).toBe('history-start');
  expect(replayed).toBeLessThan(TURNS);
});
