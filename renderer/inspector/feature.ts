// The inspector and the timeline, on the desktop.
import { defineCommands } from '../commands/registry.ts';
import { inspectorWindow } from './InspectorWindow.tsx';
import { timelineWindow } from './timeline/TimelineWindow.tsx';
import './inspector.css';
import './memory/memory.css';
import './timeline/timeline.css';

defineCommands('Debug', [
  { id: 'inspector', label: 'Inspector', keys: ['Alt+2'], toolbar: 'Inspector', run: () => inspectorWindow.open({}) },
  { id: 'inspect-memory', label: 'Memory', run: () => inspectorWindow.open({ tab: 'memory' }) },
  { id: 'inspect-dma', label: 'DMA Picture', run: () => inspectorWindow.open({ tab: 'dma' }) },
  { id: 'timeline', label: 'Timeline', keys: ['Alt+5'], toolbar: 'Timeline', run: () => timelineWindow.open({}) },
]);
