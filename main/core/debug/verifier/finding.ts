// A mistake that the verifier or the explorer has found, and its forms as text and as JSON.
import { TICKS_PER_MILLISECOND } from '../../machine/clock.ts';
import { hostPathOf } from '../../os/files/host-volume.ts';

/** `file` is a pathname on the node. For code with no line numbers it is the object file, and there is no `line`. */
export interface Place {
  file?: string;
  line?: number;
  routine?: string;
}

export interface RelatedPlace extends Place {
  /** What happened there, as "the pages were wired here". */
  note: string;
}

export interface Finding extends Place {
  /** A rule of the verifier, or one of the explorer's own. */
  rule: string;
  /** One sentence on what happened. */
  message: string;
  related: RelatedPlace[];
  fix: string;
  /** In ticks. */
  time: number;
}

/** Names each file in the mounted folder by its path in that folder. */
export function withHostPaths(finding: Finding): Finding {
  const convert = <Each extends Place>(place: Each): Each => ({ ...place, file: place.file && hostPathOf(place.file) });
  return { ...convert(finding), related: finding.related.map(convert) };
}

function describePlace({ file, line, routine }: Place): string {
  if (file === undefined) return '';
  if (line !== undefined) return `${file}:${line}: `;
  return routine === undefined ? `${file}: ` : `${file}: in ${routine}: `;
}

/** Whole lines, which start as a compiler's messages do, so that editors can follow them. */
export function formatFinding(finding: Finding): string {
  const { rule, message, related, fix, time } = finding;
  const lines = [
    `${describePlace(finding)}${rule}: ${message}`,
    ...related.map((place) => `  ${describePlace(place)}${place.note}`),
    `  Fix: ${fix}`,
    `  At ${(time / TICKS_PER_MILLISECOND).toFixed(3)} ms of emulated time.`,
  ];
  return lines.map((line) => `${line}\n`).join('');
}

/** Every key is always there: null stands for what is not known. */
const jsonPlace = ({ file, line, routine }: Place) => ({
  file: file ?? null,
  line: line ?? null,
  routine: routine ?? null,
});

/** What `--report` writes. */
export function jsonReport(findings: readonly Finding[]): string {
  const entries = findings.map((finding) => ({
    rule: finding.rule,
    message: finding.message,
    ...jsonPlace(finding),
    related: finding.related.map((place) => ({ ...jsonPlace(place), note: place.note })),
    fix: finding.fix,
    milliseconds: finding.time / TICKS_PER_MILLISECOND,
  }));
  return `${JSON.stringify({ findings: entries }, undefined, 2)}\n`;
}
