// What a generated part is written with.

export const code = (text) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);

/** Pads its cells as the formatter does, which therefore leaves it alone. */
export function table(headings, rows) {
  const cell = (value) => String(value).replaceAll('|', '\\|').replace(/\s+/g, ' ').trim();
  const [top, ...body] = [headings, ...rows].map((row) => row.map(cell));
  const widths = top.map((_, column) => Math.max(3, ...[top, ...body].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((text, column) => text.padEnd(widths[column])).join(' | ')} |`;
  return [top, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}

/** For entries too long for a table's cell. */
export const list = (items) => items.map((item) => `- ${item.replace(/\s+/g, ' ').trim()}`).join('\n');
