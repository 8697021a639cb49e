// The course area.
import type { courseArea } from '../../../../preload/contract/areas/course.ts';
import type { Handlers } from '../../../../preload/contract/define.ts';
import { joinPath } from '../../../core/os/files/volume.ts';
import { hostFiles } from '../../../core/os/inputs.ts';
import { LESSONS, type Lesson, lessonNamed, pageOf } from '../../../core/shell/course/lessons.ts';
import {
  folderOf,
  homeOfCourse,
  languageIn,
  sourceNamed,
  standingOf,
  startingFiles,
} from '../../../core/shell/course/workspace.ts';
import { encodeText } from '../../../core/support/text.ts';
import type { Session } from '../session.ts';

const PLACE_TO_BEGIN = 'YOUR PART';

export function courseHandlers(session: Session): Handlers<typeof courseArea> {
  const { kernel } = session.node;
  const { door } = kernel;
  const files = hostFiles(kernel);
  const folderFor = (lesson: Lesson) => folderOf(files, lesson, homeOfCourse(files));

  function describe(lesson: Lesson) {
    const { title, body } = pageOf(kernel, lesson);
    const folder = folderFor(lesson);
    return {
      number: lesson.number,
      title,
      text: body,
      folder,
      isStarted: languageIn(files, folder) !== undefined,
      standing: standingOf(kernel, files, lesson, folder),
      tryCommands: `build.sh; aqdev /dev/store -c try ${lesson.tryLength}`,
    };
  }

  function placeToBegin(path: string) {
    const lines = files.readText(path).split('\n');
    return { path, line: lines.findIndex((line) => line.includes(PLACE_TO_BEGIN)) + 1 || undefined };
  }

  return {
    listLessons: () => door.look(() => LESSONS.map(describe)),
    startLesson({ number, language }) {
      const lesson = lessonNamed(`${number}`);
      const folder = door.look(() => folderFor(lesson));
      const { missing } = door.look(() =>
        startingFiles(kernel, files, lesson, folder, language ?? languageIn(files, folder) ?? 'pascal'),
      );
      if (!door.look(() => files.info(folder))) session.edit({ kind: 'create-directory', pathname: folder });
      for (const [leaf, text] of Object.entries(missing)) {
        session.edit({ kind: 'write-file', pathname: joinPath(folder, leaf), bytes: encodeText(text) });
      }
      return door.look(() => lesson.edits.flatMap((name) => sourceNamed(files, folder, name) ?? []).map(placeToBegin));
    },
  };
}
