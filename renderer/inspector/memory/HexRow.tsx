// One row of the memory inspector: its address, its page's marks, and its bytes as hex and as text.
import { memo } from 'react';
import { PAGE_SIZE, type PageView } from '../../../preload/contract/areas/inspector.ts';
import { asCharacter, hex } from '../../format.ts';

interface HexRowProps {
  address: number;
  length: number;
  /** Absent until the node has answered. */
  page?: PageView;
  /** The page's bytes before they last changed. */
  before?: Uint8Array;
  /** Columns, the second just past the selection. */
  selectedFrom: number;
  selectedTo: number;
}

export const HexRow = memo(function HexRow({ address, length, page, before, selectedFrom, selectedTo }: HexRowProps) {
  const start = address % PAGE_SIZE;
  const cells = Array.from({ length }, (_, column) => {
    const byte = page?.present?.[start + column] === 0 ? undefined : page?.bytes?.[start + column];
    const classes = [
      column >= selectedFrom && column < selectedTo && 'selected',
      byte !== undefined && before && before[start + column] !== byte && 'fresh',
      !byte && 'zero',
    ];
    return { at: address + column, byte, className: classes.filter(Boolean).join(' ') };
  });
  const column = (format: (byte: number) => string, gap: string) =>
    cells.map(({ at, byte, className }) => (
      <span key={at} data-address={at} className={className}>
        {byte === undefined ? gap : format(byte)}
      </span>
    ));
  return (
    <div className={start === 0 ? 'hex-row page-start' : 'hex-row'}>
      <span className="faint">{hex(address, 8)}</span>
      <span className="hex-marks" title={page?.note}>
        <span className={page?.resident ? 'resident' : undefined}>{page?.resident ? 'R' : ' '}</span>
        <span className={page?.wired ? 'wired' : undefined}>{page?.wired ? 'W' : ' '}</span>
        <span className={page?.mapped ? 'mapped' : undefined}>{page?.mapped ? 'M' : ' '}</span>
      </span>
      <span className="hex-bytes">{column((byte) => hex(byte, 2), page ? '--' : '  ')}</span>
      <span className="hex-text">{column(asCharacter, ' ')}</span>
    </div>
  );
});
