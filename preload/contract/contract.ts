// The two boundaries. To add an area, declare it in a file under areas/ and name it here; the compiler then asks for
// its handlers. Areas in `nodeAreas` pass between window and worker with no code in between.
import { batchArea } from './areas/batch.ts';
import { courseArea } from './areas/course.ts';
import { custodyArea } from './areas/custody.ts';
import { ddfArea } from './areas/ddf.ts';
import { debuggerArea } from './areas/debugger.ts';
import { deskArea } from './areas/desk.ts';
import { editingArea } from './areas/editing.ts';
import { explorerArea } from './areas/explorer.ts';
import { filesArea } from './areas/files.ts';
import { findingsArea } from './areas/findings.ts';
import { hostShellsArea } from './areas/host-shells.ts';
import { inspectorArea } from './areas/inspector.ts';
import { linesArea } from './areas/lines.ts';
import { logArea } from './areas/log.ts';
import { setupArea } from './areas/setup.ts';
import { terminalsArea } from './areas/terminals.ts';
import { workstationArea } from './areas/workstation.ts';
import { joinAreas } from './define.ts';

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
