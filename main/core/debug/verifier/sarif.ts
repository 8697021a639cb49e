// Findings in SARIF 2.1.0, from which CI services annotate source lines.
import type { Finding, Place } from './finding.ts';
import { isRuleName, RULES } from './rule-names.ts';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';

/** In a SARIF message, `[text](target)` is a link and `{0}` is a placeholder. A driver's names must be neither. */
const messageOf = (text: string) => ({ text: text.replace(/\](?=\()/g, '] ').replace(/[{}]/g, '$&$&') });

/** Nothing for a place with no file. */
function locationsOf({ file, line, routine }: Place) {
  if (file === undefined) return [];
  // Two slashes at the start would name a server.
  const uri = file
    .replace(/^\/+/, '/')
    .replace(/\p{Surrogate}/gu, '\ufffd')
    .split('/')
    .map(encodeURIComponent)
    .join('/');
  return [
    {
      physicalLocation: { artifactLocation: { uri }, region: line === undefined ? undefined : { startLine: line } },
      logicalLocations: routine === undefined ? undefined : [{ name: routine, kind: 'function' }],
    },
  ];
}

export function sarifReport(findings: readonly Finding[], version: string): string {
  const fixes = new Map(findings.map(({ rule, fix }) => [rule, fix]));
  const rules = [...fixes].map(([id, fix]) => ({
    id,
    shortDescription: isRuleName(id) ? { text: `Reported when ${RULES[id].when}.` } : undefined,
    help: { text: fix },
  }));
  const results = findings.map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: rules.findIndex(({ id }) => id === finding.rule),
    level: 'error',
    message: messageOf(finding.message),
    locations: locationsOf(finding),
    relatedLocations: finding.related.flatMap((place, id) =>
      locationsOf(place).map((location) => ({ id, ...location, message: messageOf(place.note) })),
    ),
  }));
  const run = { tool: { driver: { name: 'Backplane', version, rules } }, results };
  return `${JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
}
