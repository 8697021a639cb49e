import type { ReactNode } from 'react';

interface PaneProps {
  title: string;
  detail?: string;
  onClose(): void;
  children: ReactNode;
}

/** A frame with a banner. */
export function Pane({ title, detail, onClose, children }: PaneProps) {
  return (
    <section className="pane" aria-label={title}>
      <header className="banner">
        <h2>{title}</h2>
        <span className="detail">{detail}</span>
        <button type="button" aria-label={`Close ${title}`} onClick={onClose}>
          ×
        </button>
      </header>
      {children}
    </section>
  );
}
