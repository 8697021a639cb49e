// The course: its lessons with their marks, one lesson's text, and the buttons that start, try and check it.
import * as z from 'zod/mini';
import type { LessonView } from '../../preload/contract/areas/course.ts';
import { host } from '../connection/host.ts';
import { useBanner } from '../desk/banner.ts';
import { usePolled } from '../desk/polling.ts';
import { Tabs } from '../desk/Tabs.tsx';
import { defineWindowKind, type WindowProps } from '../desk/window-kinds.tsx';
import { report } from '../store.ts';
import '../styles/prose.css';
import { COURSE_PLACE, openLesson, runInLesson } from './actions.ts';
import { LessonText } from './LessonText.tsx';

const windowState = z.object({ lesson: z.optional(z.number()) });

const STANDINGS: Record<LessonView['standing'], { text: string; className: string }> = {
  'not started': { text: 'Not started', className: 'faint' },
  started: { text: 'Not checked yet', className: 'faint' },
  failed: { text: 'The last check failed', className: 'bad' },
  passed: { text: 'Passed', className: 'good' },
};

const listLessons = () => host.call.listLessons();

function LessonButtons({ lesson, refresh }: { lesson: LessonView; refresh(): void }) {
  const { isStarted, number, standing, tryCommands } = lesson;
  const button = (label: string, action: () => Promise<void>, { isPrimary = false, isDisabled = false } = {}) => (
    <button
      type="button"
      className={isPrimary ? 'primary' : undefined}
      disabled={isDisabled}
      onClick={() => action().then(refresh, report)}
    >
      {label}
    </button>
  );
  return (
    <div className="toolbar">
      {isStarted && button('Edit', () => openLesson(lesson))}
      {!isStarted && button('Start in Pascal', () => openLesson(lesson, 'pascal'), { isPrimary: true })}
      {!isStarted && button('Start in C', () => openLesson(lesson, 'c'))}
      {button('Try', () => runInLesson(lesson, tryCommands), { isDisabled: !isStarted })}
      {button('Check', () => runInLesson(lesson, `course check ${number}`), {
        isPrimary: isStarted,
        isDisabled: !isStarted,
      })}
      <span className="grow" />
      <b className={STANDINGS[standing].className}>{STANDINGS[standing].text}</b>
    </div>
  );
}

function CourseWindow({ state, setState, visible }: WindowProps<z.output<typeof windowState>>) {
  const { answer: lessons = [], failure, refresh } = usePolled(listLessons, visible);
  const passed = lessons.filter(({ standing }) => standing === 'passed');
  const lesson = lessons.find(({ number }) => number === state.lesson) ?? lessons.at(0);
  useBanner({ detail: lesson && `${passed.length} of ${lessons.length} passed` });
  if (!lesson) return <p className="empty">{failure}</p>;
  const tabs = lessons.map((each) => [each.number, `Lesson ${each.number}${passed.includes(each) ? ' ✓' : ''}`]);
  return (
    <>
      <Tabs
        label="Lessons"
        tabs={Object.fromEntries(tabs)}
        chosen={`${lesson.number}`}
        onChoose={(name) => setState({ lesson: Number(name) })}
      />
      <LessonButtons lesson={lesson} refresh={refresh} />
      <div className="scroll prose" key={lesson.number}>
        <h3>{lesson.title}</h3>
        <LessonText text={lesson.text} />
      </div>
    </>
  );
}

export const courseWindow = defineWindowKind({
  kind: 'course',
  title: 'Course',
  glyph: 'C',
  place: COURSE_PLACE,
  state: windowState,
  Body: CourseWindow,
});
