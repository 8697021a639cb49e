// Adds the Course window to the Help menu.
import { defineCommands } from '../commands/registry.ts';
import { COURSE_PLACE } from './actions.ts';
import { courseWindow } from './CourseWindow.tsx';

defineCommands('Help', [
  {
    id: 'course',
    label: 'Course',
    keys: ['Alt+6'],
    toolbar: 'Course',
    run: () => courseWindow.open({}, { box: COURSE_PLACE }),
  },
]);
