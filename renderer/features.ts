// Each of these adds its windows, commands and margins as it loads. Menus list their groups in this order.
import './commands/node-commands.ts';
import './editor/edit-windows.ts';
import './process/process-windows.tsx';
import './desk/window-commands.ts';
import './debugger/feature.ts';
