// Loads a node and serves the worker's contract for it. A new area's handlers are added here.

import type { WorkerSetup } from '../../../preload/contract/areas/custody.ts';
import { workerContract } from '../../../preload/contract/contract.ts';
import { type Channel, serve } from '../../../preload/contract/rpc.ts';
import { NOTES_KEY, Verifier } from '../../core/debug/verifier/verifier.ts';
import { batchHandlers } from './batch/batch.ts';
import { custodyHandlers, loadNode } from './custody.ts';
import { DebuggerLink } from './debugger/link.ts';
import { courseHandlers } from './desktop/course.ts';
import { ddfHandlers } from './desktop/ddf.ts';
import { editingHandlers } from './desktop/editing.ts';
import { setupHandlers } from './desktop/setup.ts';
import { explorerHandlers } from './explorer.ts';
import { fileHandlers } from './files.ts';
import { FindingsLink } from './findings.ts';
import { attachInspector } from './inspector/attach.ts';
import { lineHandlers } from './lines.ts';
import { logHandlers } from './log.ts';
import { Pads } from './pads.ts';
import { Session } from './session.ts';

export async function serveNode(setup: WorkerSetup, channel: Channel): Promise<Session> {
  const { node, transcripts, desk } = await loadNode(setup);
  // Before the session's history takes its first checkpoint.
  node.workbench.use(Verifier).importNotes(desk.get(NOTES_KEY));
  desk.delete(NOTES_KEY);
  const session = new Session(node);
  const debuggerLink = await DebuggerLink.open(session, desk);
  serve(workerContract, channel, (emit) => {
    const pads = new Pads(session, emit);
    if (setup.keepTranscripts) pads.record(transcripts);
    return {
      ...pads.handlers(),
      ...fileHandlers(session),
      ...attachInspector(node.workbench),
      ...lineHandlers(session, emit),
      ...logHandlers(session, emit),
      ...editingHandlers(session, emit),
      ...ddfHandlers(session),
      ...setupHandlers(session),
      ...courseHandlers(session),
      ...custodyHandlers(session, pads, desk, emit),
      ...batchHandlers(session, pads, emit),
      ...debuggerLink.handlers(emit),
      ...explorerHandlers(session, debuggerLink, emit),
      ...new FindingsLink(session, debuggerLink, emit).handlers(),
    };
  });
  return session;
}
