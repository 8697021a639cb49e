// Words for people to read: counts with their nouns, and paragraphs that fit a page.

export const PAGE_WIDTH = 80;

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

/** Lines that begin with a blank are kept as they are. `first` takes the place of the first line's indent. */
export function fill(text: string, indent: string, first = indent): string {
  const lines: string[] = [];
  for (const paragraph of text.split('\n')) {
    const words = paragraph.startsWith(' ') ? [paragraph] : paragraph.split(/ +/);
    let line = (lines.length === 0 ? first : indent) + words[0];
    for (const word of words.slice(1)) {
      const fits = line.length + 1 + word.length < PAGE_WIDTH;
      if (!fits) lines.push(line);
      line = fits ? `${line} ${word}` : indent + word;
    }
    lines.push(line.trimEnd());
  }
  return lines.join('\n');
}
