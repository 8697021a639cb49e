// The selected frame's instructions. Those of its current line are tinted.

import { Fragment } from 'react';
import type { FrameView } from '../../preload/contract/areas/debugger.ts';
import { host } from '../connection/host.ts';
import { hex } from '../format.ts';
import { useAnswer } from './store.ts';

const askForCode = () => host.call.disassemble();

/** `scrollIntoView` would scroll the desk as well. */
function centre(row: HTMLElement | null): void {
  const list = row?.parentElement;
  if (row && list) list.scrollTop = row.offsetTop - list.clientHeight / 2;
}

export function Disassembly({ frame }: { frame: FrameView }) {
  const instructions = useAnswer(askForCode) ?? [];
  const current = instructions.findLast(({ address }) => address <= frame.address);
  return (
    <div className="scroll debugger-disassembly">
      {instructions.map((instruction, index) => {
        const { address, words, text, line } = instruction;
        const isCurrent = instruction === current;
        const tint = line !== undefined && line === current?.line ? 'tint-warning' : '';
        return (
          <Fragment key={address}>
            {line !== undefined && line !== instructions[index - 1]?.line && <div className="faint">line {line}</div>}
            <div className={isCurrent ? 'tint-current' : tint} title={words} ref={isCurrent ? centre : undefined}>
              {isCurrent ? '▶' : ' '} <span className="faint">{hex(address)}</span> {text}
            </div>
          </Fragment>
        );
      })}
    </div>
  );
}
