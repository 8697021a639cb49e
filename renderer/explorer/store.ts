// What the node has said of its latest search.
import { create } from 'zustand';
import type { ExplorerView } from '../../preload/contract/areas/explorer.ts';
import { host } from '../connection/host.ts';
import { onNodeShown } from '../desk/keeping.ts';
import { report } from '../store.ts';

const NOTHING: ExplorerView = { stage: 'idle', output: '', findings: [], summary: [] };

export const useExplorer = create<ExplorerView>(() => NOTHING);

const take = (view: ExplorerView) => useExplorer.setState(view, true);

host.on('explorerChanged', take);

onNodeShown(() => {
  take(NOTHING);
  host.call.explorerState().then(take, report);
});
