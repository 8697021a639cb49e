// The ways to move, for the menu and the toolbar. With Ctrl, or the Mac's Cmd, each key goes backwards.
import type { Movement } from '../../preload/contract/areas/debugger.ts';

interface MovementChoice {
  movement: Movement;
  button: string;
  key: string;
  forwards: string;
  backwards: string;
}

export const MOVEMENTS: MovementChoice[] = [
  { movement: 'continue', button: 'Run', key: 'F5', forwards: 'Continue', backwards: 'Run Back' },
  { movement: 'over', button: 'Over', key: 'F10', forwards: 'Step Over', backwards: 'Step Back Over' },
  { movement: 'into', button: 'Into', key: 'F11', forwards: 'Step Into', backwards: 'Step Back Into' },
  { movement: 'out', button: 'Out', key: 'Shift+F11', forwards: 'Step Out', backwards: 'Step Back Out' },
  {
    movement: 'instruction',
    button: 'Instr',
    key: 'F7',
    forwards: 'Step an Instruction',
    backwards: 'Step Back an Instruction',
  },
];
