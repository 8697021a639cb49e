// The verifier: it watches a node's bus cycles and calls, and reports each mistake of a driver once for each place.
import type { Card } from '../../machine/controller/card.ts';
import type { Mistake } from '../../machine/user-cards/card-script.ts';
import { peekGpioState } from '../../os/gpio/state.ts';
import { Events } from '../../support/events.ts';
import { seal } from '../../support/plain-data.ts';
import type { Site } from '../sites.ts';
import type { Workbench } from '../workbench.ts';
import { CaseFile, type Notes, type Report } from './case-file.ts';
import type { Finding, Place } from './finding.ts';
import { RULES } from './rule-names.ts';
import { watchAllRules } from './rules/all-rules.ts';
import { verifierSettings } from './settings.ts';

export const NOTES_KEY = 'verifier/notes';
/** Raise it whenever the notes of any rule change their shape. */
const NOTES_FORMAT = 1;
const CARD_SCRIPT = 'card-script';

function parseJson(text: string): { notes?: Notes } | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Plain data. */
export interface SavedVerifier {
  findings: readonly Finding[];
  /** What has been reported: a rule and a place each. */
  reported: readonly string[];
  notes: Notes;
}

function placeOf(site: Site | undefined): Place {
  if (!site) return {};
  const { identity: _identity, ...place } = site;
  return place;
}

/** No rule of a driver's, and so never turned off: without it the driver would seem to fail for no reason. */
function findingFor({ name, machine }: Card, { file, line, message }: Mistake): Finding {
  const fix = `${name} is disabled, and answers nothing. Mend the file, and plug it in again with crcard.`;
  return seal({
    rule: CARD_SCRIPT,
    message: `${message}.`.replace('?.', '?'),
    file,
    line,
    related: [],
    fix,
    time: machine.clock.now,
  });
}

export class Verifier {
  readonly events = new Events<{
    /** Not during a replay. `terminal` is that of the process that was running. */
    found: { finding: Finding; terminal?: number };
    /** Findings that were announced are no more: `findings` is now the whole list. */
    withdrawn: undefined;
  }>();
  /** Up to the node's present moment, oldest first. The list is replaced, never changed. */
  findings: readonly Finding[] = [];
  private reported: readonly string[] = [];
  private readonly file: CaseFile;

  constructor(private readonly bench: Workbench) {
    const file = new CaseFile(bench.kernel, (report) => this.report(report));
    this.file = file;
    watchAllRules(file);
    bench.kernel.machine.events.on('cardDisabled', ({ card, mistake }) => this.add(findingFor(card, mistake)));
    this.restore(undefined);
  }

  save(): SavedVerifier {
    return { findings: this.findings, reported: this.reported, notes: this.file.save() };
  }

  restore(saved: SavedVerifier | undefined): void {
    this.findings = saved?.findings ?? [];
    this.reported = saved?.reported ?? [];
    this.file.restore(saved?.notes ?? {});
  }

  /** For the named texts of an image, so that a driver that is saved half-way is judged as if it had not been. */
  exportNotes(): Record<string, string> {
    const isIdle = Object.keys(peekGpioState(this.bench.kernel).devices).length === 0;
    return isIdle ? {} : { [NOTES_KEY]: JSON.stringify({ format: NOTES_FORMAT, notes: this.file.save() }) };
  }

  /** Notes of another release are passed over: the rules then judge only what they see from now on. */
  importNotes(text = ''): void {
    const kept = text.startsWith(`{"format":${NOTES_FORMAT},`) ? parseJson(text) : undefined;
    if (kept?.notes) this.file.restore(kept.notes);
  }

  forgetFuture(): void {
    this.events.emit('withdrawn', undefined);
  }

  /** Each mistake will be reported again when it is next made. */
  clear(): void {
    this.findings = [];
    this.reported = [];
    if (!this.bench.replaying) this.events.emit('withdrawn', undefined);
  }

  private report({ rule, site, message, related = [], once = site }: Report): void {
    const { kernel } = this.bench;
    const key = `${rule} ${once?.identity}`;
    if (this.reported.includes(key) || verifierSettings(kernel).off.includes(rule)) return;
    if (rule === 'csr-absent' && this.hasReportedDisabledCard) return;
    const finding = seal<Finding>({
      rule,
      message,
      ...placeOf(site),
      related: related.flatMap(([note, other]) =>
        other && other.identity !== site?.identity ? { ...placeOf(other), note } : [],
      ),
      fix: RULES[rule].fix,
      time: kernel.now,
    });
    this.reported = [...this.reported, key];
    this.add(finding);
  }

  /** Then it is no fault of the driver's that nothing answers. */
  private get hasReportedDisabledCard(): boolean {
    const isDisabled = this.bench.kernel.machine.cards.some(({ state }) => state.mistake);
    return isDisabled && this.findings.some(({ rule }) => rule === CARD_SCRIPT);
  }

  private add(finding: Finding): void {
    const { kernel } = this.bench;
    this.findings = [...this.findings, finding];
    const terminal = kernel.findProcess(kernel.state.interrupt?.process ?? kernel.state.scheduler.running)?.terminal;
    if (!this.bench.replaying) this.events.emit('found', { finding, terminal });
  }
}
