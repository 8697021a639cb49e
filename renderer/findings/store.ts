// What the node has said of its verifier and its coverage.
import { create } from 'zustand';
import type { CoverageView, VerifierView } from '../../preload/contract/areas/findings.ts';
import { host } from '../connection/host.ts';
import { onNodeShown } from '../desk/keeping.ts';
import { report } from '../store.ts';

interface FindingsStore extends VerifierView, CoverageView {
  /** Whether edit pads have a margin for coverage. */
  showsCoverage: boolean;
}

const NOTHING = { findings: [], rules: [], stops: false, files: [] };

export const useFindings = create<FindingsStore>(() => ({ ...NOTHING, showsCoverage: true }));

const take = (news: Partial<FindingsStore>) => useFindings.setState(news);

export const toggleCoverage = (): void => take({ showsCoverage: !useFindings.getState().showsCoverage });

host.on('verifierChanged', take);
host.on('coverageChanged', take);

onNodeShown(() => {
  take(NOTHING);
  host.call.verifierState().then(take, report);
  host.call.coverage().then(take, report);
});
