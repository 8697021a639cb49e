// The options of an X comment. PL6FMT's own, such as DMR and IND=5, lay out code; they are accepted and passed over.

export interface Layout {
  /** The last column that commentary may use. */
  width: number;
  /** How far after its keyword a paragraph's text starts; 0 for just past the longest keyword. */
  textOffset: number;
  /** Join a paragraph's lines, rather than only break those that are too long. */
  fill: boolean;
  /** False leaves comments as they are. */
  format: boolean;
}

export const DEFAULT_LAYOUT: Layout = { width: 79, textOffset: 0, fill: false, format: true };

const NUMBERS = new Map<string, { key: 'width' | 'textOffset'; least: number; most: number }>([
  ['WIDTH', { key: 'width', least: 40, most: 255 }],
  ['TEXT', { key: 'textOffset', least: 0, most: 30 }],
]);

const SWITCHES = new Map<string, Partial<Layout>>([
  ['FILL', { fill: true }],
  ['NOFILL', { fill: false }],
  ['FORMAT', { format: true }],
  ['NOFORMAT', { format: false }],
]);

/** `text` is `option,option,...`. Each option changes `base`. */
export function applyControls(base: Layout, text: string): { layout: Layout; problems: string[] } {
  const layout = { ...base };
  const problems: string[] = [];
  for (const option of text
    .split(',')
    .map((each) => each.trim())
    .filter(Boolean)) {
    const [, name, value] = /^([A-Z]\w*) *(?:= *(\S+))?$/.exec(option.toUpperCase()) ?? [];
    const range = NUMBERS.get(name);
    const number = /^\d+$/.test(value) ? Number(value) : -1;
    if (!name) problems.push(`"${option}" is not NAME or NAME=value`);
    else if (!range) Object.assign(layout, SWITCHES.get(name));
    else if (number >= range.least && number <= range.most) layout[range.key] = number;
    else problems.push(`${name} is from ${range.least} to ${range.most}`);
  }
  return { layout, problems };
}
