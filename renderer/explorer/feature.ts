// Adds the explorer's window and its commands.
import { defineCommands } from '../commands/registry.ts';
import { inspectorWindow } from '../inspector/InspectorWindow.tsx';
import { explorerWindow } from './ExplorerWindow.tsx';
import './explorer.css';

defineCommands('Debug', [
  { id: 'explorer', label: 'Race Explorer', keys: ['Alt+4'], toolbar: 'Explorer', run: () => explorerWindow.open({}) },
  { id: 'inject-fault', label: 'Inject a Fault', run: () => inspectorWindow.open({ tab: 'faults' }) },
]);
