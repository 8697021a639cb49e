import { defineCommands } from '../commands/registry.ts';
import { chooseDdf, showDdfEditor } from './ddf-windows.tsx';

defineCommands('Node', [
  { id: 'ddf-editor', label: 'DDF Editor', toolbar: 'DDF', run: showDdfEditor },
  { id: 'open-ddf', label: 'Open a DDF…', run: chooseDdf },
]);
