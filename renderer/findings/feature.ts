// Adds the findings window, its commands, and the margins for findings and coverage.
import { commandsChanged, defineCommands } from '../commands/registry.ts';
import { ringAlarm } from '../desk/windows.ts';
import { defineMargin, type LineMark } from '../editor/margins.ts';
import { findingsWindow } from './FindingsWindow.tsx';
import { toggleCoverage, useFindings } from './store.ts';
import './findings.css';

function findingMarks(path: string): LineMark[] {
  const labels = new Map<number, string[]>();
  for (const { file, line, rule, message } of useFindings.getState().findings) {
    if (file === path && line !== undefined) labels.set(line, [...(labels.get(line) ?? []), `${rule}: ${message}`]);
  }
  return [...labels].map(([line, texts]) => ({
    line,
    text: '!',
    className: 'bad',
    lineClass: 'tint-bad',
    label: texts.join('\n'),
  }));
}

function coverageMarks(path: string): LineMark[] {
  const { files, showsCoverage } = useFindings.getState();
  const { ran = [], missed = [] } = (showsCoverage && files.find((file) => file.path === path)) || {};
  return [
    ...ran.map((line) => ({ line, text: '·', className: 'good', label: 'This line has run' })),
    ...missed.map((line) => ({ line, text: '#', className: 'warning', label: 'This line has not run' })),
  ];
}

defineMargin({ name: 'findings', marks: findingMarks, subscribe: useFindings.subscribe });
defineMargin({ name: 'coverage', marks: coverageMarks, subscribe: useFindings.subscribe });

defineCommands('Debug', [
  { id: 'findings', label: 'Findings', keys: ['Alt+3'], toolbar: 'Findings', run: () => findingsWindow.open({}) },
  {
    id: 'show-coverage',
    label: 'Coverage in Edit Pads',
    checked: () => useFindings.getState().showsCoverage,
    run: toggleCoverage,
  },
]);

useFindings.subscribe(({ findings, showsCoverage }, before) => {
  if (showsCoverage !== before.showsCoverage) commandsChanged();
  if (findings.length > before.findings.length) for (const { id } of findingsWindow.all()) ringAlarm(id);
});
