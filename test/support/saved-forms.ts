// One text, as people's editors and systems save it.
const crlf = (text) => text.replaceAll('\n', '\r\n');
const utf16 = (text) => Buffer.from(text, 'utf16le');

function mixedEnds(text) {
  let count = 0;
  // In this order no return is followed by an empty line's line feed.
  return text.replace(/\n/g, () => ['\n', '\r', '\r\n'][count++ % 3]);
}

/** Each takes LF-ended text that Latin-1 can hold, and gives bytes. */
export const SAVED_FORMS = {
  CRLF: (text) => Buffer.from(crlf(text)),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'mixed line ends': (text) => Buffer.from(mixedEnds(text)),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'UTF-16LE with a mark': (text) => utf16(`\ufeff${crlf(text)}`),
  'UTF-16BE with a mark': (text) => utf16(`\ufeff${crlf(text)}`).swap16(),
  'UTF-16LE with no mark': (text) => utf16(text),
  'UTF-16BE with no mark': (text) => utf16(text).swap16(),
  'a DOS end mark': (text) => Buffer.from(`${crlf(text)}\x1a`),
  'a padded DOS end mark, straight after the text': (text) => Buffer.from(`${crlf(text).trimEnd()}\x1a\0\0\x1a`),
  'no last newline': (text) => Buffer.from(text.trimEnd()),
};
