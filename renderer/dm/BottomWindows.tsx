import { useDesk } from '../store.ts';

export function BottomWindows() {
  const { notice, lost } = useDesk();
  return (
    <footer className="bottom-windows">
      <output aria-label="Messages" className={`output-window${lost || notice?.kind === 'error' ? ' bad' : ''}`}>
        {lost ?? notice?.text}
      </output>
    </footer>
  );
}
