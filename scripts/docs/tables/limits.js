// The stated limits, a table for each area.
import { LIMITS_BY_AREA } from '../../../main/core/support/limits.ts';
import { table } from '../markdown.js';

function figureOf({ most, unit }) {
  if (unit !== 'bytes') return `${most.toLocaleString('en-US')} ${unit}`;
  return most >= 1 << 20 ? `${(most / 2 ** 20).toLocaleString('en-US')} MB` : `${most / 2 ** 10} KB`;
}

export default function limits() {
  const rowsOf = (area) => Object.values(area).map((limit) => [limit.what, figureOf(limit)]);
  return Object.entries(LIMITS_BY_AREA)
    .map(([title, area]) => `## ${title}\n\n${table(['What', 'At most'], rowsOf(area))}`)
    .join('\n\n');
}
