// The findings area, and where a new finding goes: to its terminal, to the timeline and to the window.

import type { findingsArea, VerifierView } from '../../../preload/contract/areas/findings.ts';
import type { Emit, Handlers } from '../../../preload/contract/define.ts';
import type { Coverage } from '../../core/debug/coverage/coverage.ts';
import { Timeline } from '../../core/debug/timeline/timeline.ts';
import { type Finding, formatFinding, withHostPaths } from '../../core/debug/verifier/finding.ts';
import { RULE_NAMES, RULES } from '../../core/debug/verifier/rule-names.ts';
import { verifierSettings } from '../../core/debug/verifier/settings.ts';
import { Verifier } from '../../core/debug/verifier/verifier.ts';
import { encodeText } from '../../core/support/text.ts';
import type { DebuggerLink } from './debugger/link.ts';
import type { Session } from './session.ts';

type Area = typeof findingsArea;

/** New lines come in floods, and go to the window together. */
const COVERAGE_DELAY_MILLISECONDS = 100;

export class FindingsLink {
  private readonly verifier: Verifier;
  /** All that have been announced, those after the node's present moment too. */
  private findings: readonly Finding[] = [];
  private coverage?: Promise<Coverage>;
  private isCoverageDue = false;
  private hasWindow = false;
  /** What the window has been told. */
  private readonly told = { findings: this.findings, settings: '' };

  constructor(
    private readonly session: Session,
    private readonly debuggerLink: DebuggerLink,
    private readonly emit: Emit<Area>,
  ) {
    this.verifier = session.node.workbench.use(Verifier);
    this.verifier.events.on('found', ({ finding, terminal }) => this.announce(finding, terminal));
    this.verifier.events.on('withdrawn', () => {
      this.findings = this.verifier.findings;
    });
    session.runner.events.on('sliceEnded', () => this.sendNews());
    session.events.on('windowAttached', () => {
      this.hasWindow = true;
    });
  }

  handlers(): Handlers<Area> {
    return {
      verifierState: () => this.state,
      changeVerifier: (change) => {
        this.session.edit({ kind: 'verifier', ...change });
        this.sendNews();
      },
      clearFindings: () => {
        this.verifier.clear();
        this.sendNews();
      },
      coverage: async () => ({ files: (await this.startCoverage()).files }),
      clearCoverage: async () => (await this.startCoverage()).clear(),
    };
  }

  private get state(): VerifierView {
    const { off, stops } = verifierSettings(this.session.node.kernel);
    const rules = RULE_NAMES.map((name) => ({ name, when: RULES[name].when, on: !off.includes(name) }));
    return { findings: [...this.findings], rules, stops };
  }

  private announce(finding: Finding, terminal: number | undefined): void {
    const { session } = this;
    const { kernel, workbench } = session.node;
    const { rule, message, file, line } = finding;
    this.findings = [...this.findings, finding];
    workbench.find(Timeline)?.mark({ lane: 'findings', text: `${rule}: ${message}`, file, line });
    const bytes = encodeText(formatFinding(this.hasWindow ? finding : withHostPaths(finding)));
    if (terminal !== undefined) session.shown.emit('output', { terminal, channel: 'error', bytes });
    session.events.emit('found', { terminal, bytes });
    if (verifierSettings(kernel).stops) this.stop(`${rule}: ${message}`);
  }

  private stop(message: string): void {
    if (!this.debuggerLink.stop({ reason: 'finding', message })) this.session.events.emit('stopWanted', undefined);
  }

  private sendNews(): void {
    const { told, findings } = this;
    const settings = JSON.stringify(verifierSettings(this.session.node.kernel));
    if (!this.hasWindow || (told.findings === findings && told.settings === settings)) return;
    Object.assign(told, { findings, settings });
    this.emit('verifierChanged', this.state);
  }

  private sendCoverageSoon(coverage: Coverage): void {
    if (!this.hasWindow || this.isCoverageDue) return;
    this.isCoverageDue = true;
    setTimeout(() => {
      this.isCoverageDue = false;
      this.emit('coverageChanged', { files: coverage.files });
    }, COVERAGE_DELAY_MILLISECONDS);
  }

  /** Most runs without a window want none, and start sooner without it. */
  private startCoverage(): Promise<Coverage> {
    this.coverage ??= import('../../core/debug/coverage/coverage.ts').then(({ Coverage }) => {
      const coverage = this.session.node.workbench.use(Coverage);
      coverage.events.on('changed', () => this.sendCoverageSoon(coverage));
      return coverage;
    });
    return this.coverage;
  }
}
