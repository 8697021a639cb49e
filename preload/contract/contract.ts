// The two boundaries. To add an area, declare it in a file of its own and name it here; the compiler then asks for
// its handlers. Areas in `nodeAreas` pass between window and worker with no code in between.
import { batchArea } from './batch.ts';
import { courseArea } from './course.ts';
import { custodyArea } from './custody.ts';
import { ddfArea } from './ddf.ts';
import { debuggerArea } from './debugger.ts';
import { joinAreas } from './define.ts';
import { deskArea } from './desk.ts';
import { editingArea } from './editing.ts';
import { explorerArea } from './explorer.ts';
import { filesArea } from './files.ts';
import { findingsArea } from './findings.ts';
import { hostShellsArea } from './host-shells.ts';
import { inspectorArea } from './inspector.ts';
import { linesArea } from './lines.ts';
import { logArea } from './log.ts';
import { setupArea } from './setup.ts';
import { terminalsArea } from './terminals.ts';
import { workstationArea } from './workstation.ts';

export const nodeAreas = joinAreas(
  terminalsArea,
  filesArea,
  deskArea,
  linesArea,
  logArea,
  editingArea,
  ddfArea,
  setupArea,
  courseArea,
  findingsArea,
  explorerArea,
  debuggerArea,
  inspectorArea,
);

/** Served by the worker, to Electron, the loopback server and the command line. */
export const workerContract = joinAreas(nodeAreas, custodyArea, batchArea);
export type WorkerContract = typeof workerContract;

/** Served by Electron's main process or the loopback server, to the renderer. */
export const windowContract = joinAreas(nodeAreas, workstationArea, hostShellsArea);
export type WindowContract = typeof windowContract;
