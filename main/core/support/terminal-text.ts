// A guest's output on its way to a terminal. It may colour text and move the cursor. Every other control is shown and
// not obeyed, so none can reach the clipboard, make a link, set a title or have the terminal type an answer.
import { hex } from './text.ts';
import { StreamDecoder } from './text-stream.ts';

/** Nul, bell, backspace, tab, the line and page ends, and delete. */
const HARMLESS_CONTROLS = '\0\x07\b\t\n\v\f\r\x7f';
const ESCAPE = '\x1b';

/** What may follow an escape. */
const HARMLESS_SEQUENCES = [
  // Colours, cursor movement, erasing, inserting and scrolling.
  String.raw`\[[\d;:]{0,64}[@A-MPSTXZ\x60adefgmrsu]`,
  // Wrapping, the cursor's visibility and the second screen.
  String.raw`\[\?(?:7|25|47|1047|1049)[hl]`,
  // Saving the cursor, index, reset, and line drawing.
  String.raw`[78DEHMc]|\([0B]`,
];
const CONTROL = new RegExp(`${ESCAPE}(?:${HARMLESS_SEQUENCES.join('|')})|[^\\P{Cc}\\n]`, 'gu');
const UNFINISHED_SEQUENCE = new RegExp(`${ESCAPE}(?:\\(|\\[\\??[\\d;:]{0,64})?$`);

/** `^[` for an escape, and `<9B>` for a control beyond ASCII. */
function showControl(control: string): string {
  const code = control.charCodeAt(0);
  return code < 0x80 ? `^${String.fromCharCode(code ^ 0x40)}` : `<${hex(code)}>`;
}

/** For a name or a message that has to stay on one line. */
export const showControls = (text: string): string => text.replace(/\p{Cc}/gu, showControl);

export const forTerminal = (text: string): string =>
  text.replace(CONTROL, (found) =>
    found.length > 1 || HARMLESS_CONTROLS.includes(found) ? found : showControl(found),
  );

/** `forTerminal` for bytes that come in pieces. Half a sequence is never let out, so no two halves can meet. */
export class TerminalDecoder {
  private readonly decoder = new StreamDecoder();
  private held = '';

  decode(piece: Uint8Array): string {
    const text = this.held + this.decoder.decode(piece);
    this.held = UNFINISHED_SEQUENCE.exec(text)?.[0] ?? '';
    return forTerminal(text.slice(0, text.length - this.held.length));
  }

  /** No more is coming for now. */
  flush(): string {
    const text = this.held + this.decoder.flush();
    this.held = '';
    return forTerminal(text);
  }
}
