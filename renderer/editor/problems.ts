// Compilers' messages, in the margins of edit pads.
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import type { EditorState } from '@codemirror/state';
import { ViewPlugin } from '@codemirror/view';
import { create } from 'zustand';
import type { Problem } from '../../preload/contract/areas/editing.ts';
import { defineCommands } from '../commands/registry.ts';
import { host } from '../connection/host.ts';
import { onNodeShown } from '../desk/keeping.ts';
import { inform, report, useDesk } from '../store.ts';
import { openFile } from './edit-windows.ts';
import { addEditorExtension } from './margins.ts';
import { findPad } from './pads.ts';

const useProblems = create<{ problems: Problem[]; visited?: number }>(() => ({ problems: [] }));

const takeProblems = (problems: Problem[]) => useProblems.setState({ problems, visited: undefined });

function diagnosticFor(state: EditorState, { line, column, level, message }: Problem): Diagnostic {
  const { from: lineStart, to: lineEnd } = state.doc.line(Math.max(1, Math.min(line, state.doc.lines)));
  const from = Math.min(lineStart + Math.max(0, column - 1), lineEnd);
  const to = Math.max(state.wordAt(from)?.to ?? from, Math.min(from + 1, lineEnd));
  return { from, to, severity: level, message };
}

addEditorExtension((path) => [
  lintGutter(),
  ViewPlugin.define((view) => {
    let shown = '[]';
    const refresh = () => {
      const problems = useProblems.getState().problems.filter((problem) => problem.path === path);
      // Marks that have moved with the text are left where they are.
      if (JSON.stringify(problems) === shown) return;
      shown = JSON.stringify(problems);
      view.dispatch(
        setDiagnostics(
          view.state,
          problems.map((problem) => diagnosticFor(view.state, problem)),
        ),
      );
    };
    queueMicrotask(refresh);
    return { destroy: useProblems.subscribe(refresh) };
  }),
]);

async function visitProblem(step: 1 | -1): Promise<void> {
  const { problems, visited = step > 0 ? -1 : 0 } = useProblems.getState();
  if (problems.length === 0) return inform('The compilers have reported nothing.');
  const index = (visited + step + problems.length) % problems.length;
  const { path, line, column, level, message } = problems[index];
  useProblems.setState({ visited: index });
  await openFile(path, { line, column });
  inform(`${index + 1} of ${problems.length}: ${level}: ${message}`);
}

defineCommands('Edit', [
  { id: 'next-problem', label: 'Next Error', keys: ['F8'], run: () => visitProblem(1) },
  { id: 'previous-problem', label: 'Previous Error', keys: ['Shift+F8'], run: () => visitProblem(-1) },
]);

const ERROR_HINT = 'F8 goes to the next error, and so does a click on its file and line.';
const countErrors = (problems: Problem[]) => problems.filter(({ level }) => level === 'error').length;

host.on('problemsChanged', (problems) => {
  const errors = countErrors(problems);
  const { notice } = useDesk.getState();
  if (errors > countErrors(useProblems.getState().problems) && notice?.kind !== 'error') inform(ERROR_HINT);
  else if (errors === 0 && notice?.text === ERROR_HINT) inform('');
  takeProblems(problems);
});
host.on('compiling', ({ path }) => {
  if (findPad(path)?.modified) report(`${path} was compiled without the changes in its pad, which is not saved.`);
});
onNodeShown(() => {
  takeProblems([]);
  host.call.listProblems().then(takeProblems, report);
});
