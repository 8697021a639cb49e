// Each of these adds its windows, commands and margins as it loads. Menus list their groups in this order.
import './editor/pad-commands.ts';
import './editor/problems.ts';
import './commands/node-commands.ts';
import './process/process-windows.tsx';
import './ddf/ddf-commands.ts';
import './setup/setup-window.tsx';
import './desk/window-commands.ts';
import './help/help-commands.ts';
import './course/feature.ts';
import './debugger/feature.ts';
import './findings/feature.ts';
import './inspector/feature.ts';
import './explorer/feature.ts';
import './log/feature.ts';
