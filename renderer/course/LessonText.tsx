// A lesson's help page, filled to the window's width. Lines in capitals are headings, and indented ones are examples.
import { Fragment } from 'react';

const HEADING = /^[A-Z ]+\n/;

export function LessonText({ text }: { text: string }) {
  return [...text.trim().split('\n\n').entries()].map(([place, block]) => {
    const heading = HEADING.exec(`${block}\n`)?.[0] ?? '';
    const rest = block.slice(heading.length);
    return (
      <Fragment key={place}>
        {heading && <h4>{heading}</h4>}
        {rest.startsWith(' ') ? <pre>{rest.replace(/^ {2}/gm, '')}</pre> : rest && <p>{rest}</p>}
      </Fragment>
    );
  });
}
