// The verifier's window: its findings, its rules, and coverage.
import * as z from 'zod/mini';
import { useBanner } from '../desk/banner.ts';
import { Tabs } from '../desk/Tabs.tsx';
import { defineWindowKind, type WindowProps } from '../desk/window-kinds.tsx';
import { CoverageList } from './CoverageList.tsx';
import { FindingList } from './FindingList.tsx';
import { RuleList } from './RuleList.tsx';
import { useFindings } from './store.ts';

const windowState = z.object({ tab: z.optional(z.enum(['findings', 'rules', 'coverage'])) });
const TABS = { findings: 'Findings', rules: 'Rules', coverage: 'Coverage' };
const BODIES = { findings: FindingList, rules: RuleList, coverage: CoverageList };

function FindingsWindow({ state: { tab = 'findings' }, setState }: WindowProps<z.output<typeof windowState>>) {
  const count = useFindings(({ findings }) => findings.length);
  const offCount = useFindings(({ rules }) => rules.filter(({ on }) => !on).length);
  useBanner({ detail: `${count} found${offCount > 0 ? `, ${offCount} of the rules off` : ''}` });
  const Body = BODIES[tab];
  return (
    <>
      <Tabs label="Verifier" tabs={TABS} chosen={tab} onChoose={(chosen) => setState({ tab: chosen })} />
      <Body />
    </>
  );
}

export const findingsWindow = defineWindowKind({
  kind: 'findings',
  title: 'Findings',
  glyph: '!',
  // Edit pads and the debugger, which its links open, come up on the right.
  place: 'topLeft',
  state: windowState,
  Body: FindingsWindow,
});
