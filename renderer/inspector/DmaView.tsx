// The DMA picture: for each page, a chain of boxes from the buffer to the card. A broken link is a cross.
import { Fragment, type ReactNode } from 'react';
import { type DmaPicture, type DmaRow, type MemorySpace, PAGE_SIZE } from '../../preload/contract/areas/inspector.ts';
import { host } from '../connection/host.ts';
import { hex, seconds } from '../format.ts';
import { useLook } from './looking.ts';
import { SiteLink } from './SiteLink.tsx';

type ShowMemory = (space: MemorySpace, address: number) => void;
type LinkName = NonNullable<DmaRow['problem']>['link'];

interface ChainProps {
  picture: DmaPicture;
  row: DmaRow;
  /** The row above, unless something comes between them. */
  above?: DmaRow;
  showMemory: ShowMemory;
}

const MOST_LISTED = 3;
const MIDDLE_TITLES = { map: 'I/O map', channel: 'Channel', direct: undefined };

const describeFrame = ({ number, wired }: NonNullable<DmaRow['frame']>) =>
  `${hex(number)} ${wired ? 'wired' : 'not wired'}`;

function Box({ children, className = '' }: { children?: ReactNode; className?: string }) {
  return <td className={children ? `dma-box ${className}` : undefined}>{children}</td>;
}

/** The buffer is one tall box, which gives the offset at which each page begins. */
function BufferBox({ picture, row, above }: Omit<ChainProps, 'showMemory'>) {
  const buffer = row.buffer === undefined ? undefined : picture.buffers[row.buffer];
  if (!buffer || !row.page) return <td />;
  const offset = row.page.address - buffer.address;
  const isFirst = above?.buffer !== row.buffer;
  return (
    <td
      className={isFirst ? 'dma-buffer first' : 'dma-buffer'}
      title={`${buffer.length} bytes at ${hex(buffer.address)}`}
    >
      {isFirst && <b>{buffer.name?.split('+')[0] ?? 'buffer'} </b>}
      <span className="faint">+{Math.max(0, offset)}</span>
    </td>
  );
}

function Chain({ picture, row, above, showMemory }: ChainProps) {
  const { page, frame, entry, cycles, problem, buffer, inCardMemory } = row;
  const { path, channel, channelProblem, transfer } = picture;
  const flow = cycles && !problem && !channelProblem && (transfer?.toMemory ? 'leftward' : 'rightward');
  const link = (name: LinkName, isMade: unknown, isBroken = problem?.link === name) => (
    <td className={isBroken ? 'dma-link broken' : isMade ? `dma-link ${flow || ''}` : undefined}>{isBroken && '×'}</td>
  );
  const address = (space: MemorySpace, at: number, text: string) => (
    <button type="button" title="Show these bytes" onClick={() => showMemory(space, at)}>
      {text}
    </button>
  );
  const middle = path === 'map' ? entry : cycles;
  return (
    <tr data-mapped={entry?.valid}>
      <BufferBox picture={picture} row={row} above={above} />
      {link('buffer', buffer !== undefined)}
      <Box>{page && address({ kind: 'process', process: page.space }, page.address, hex(page.address))}</Box>
      {link('page', page && frame)}
      <Box className={frame?.wired === false ? 'unsound' : ''}>
        {frame
          ? address({ kind: 'physical' }, frame.number * PAGE_SIZE, describeFrame(frame))
          : inCardMemory && 'card memory'}
      </Box>
      {link('frame', (frame || inCardMemory) && middle)}
      {path === 'map' && (
        <Box className={entry?.valid ? '' : 'unsound'}>
          {entry && `${hex(entry.number)} ${entry.valid ? (entry.writable ? 'r/w' : 'read') : 'invalid'}`}
        </Box>
      )}
      {path === 'channel' && <Box className={channelProblem ? 'unsound' : ''}>{cycles && `${channel}`}</Box>}
      {path !== 'direct' && link('entry', cycles, problem?.link === 'entry' || (!!cycles && !!channelProblem))}
      <Box className="dma-cycles">
        {cycles && (
          <>
            <span className="dma-moved" style={{ width: `${(100 * cycles.moved) / cycles.length}%` }} />
            <span>
              {hex(cycles.address)} <span className="faint">{`${cycles.moved}/${cycles.length}`}</span>
            </span>
          </>
        )}
      </Box>
    </tr>
  );
}

function Summary({ picture: { transfer, buffers, channelProblem, rows } }: { picture: DmaPicture }) {
  const inUse = buffers.filter((_, index) => rows.some(({ buffer, cycles }) => buffer === index && cycles));
  const broken = rows.filter(({ problem }) => problem).length;
  return (
    <div className="padded dma-summary">
      {transfer && (
        <p>
          <b className={transfer.failed ? 'bad' : undefined}>
            {transfer.outcome ? `Last transfer: ${transfer.outcome}.` : 'Under way.'}
          </b>{' '}
          {transfer.moved} of {transfer.length} bytes {transfer.toMemory ? 'to' : 'from'} memory at{' '}
          {hex(transfer.address)}, begun at {seconds(transfer.time)} s{' '}
          {transfer.site && (
            <>
              by <SiteLink site={transfer.site} />
            </>
          )}
        </p>
      )}
      {(inUse.length > 0 ? inUse : buffers).slice(-MOST_LISTED).map(({ name, address, length, space, site }) => (
        <p key={`${space} ${address} ${length}`} className="faint">
          Buffer {name}: {length} bytes at {hex(address)} in process {space} {site && <SiteLink site={site} />}
        </p>
      ))}
      {channelProblem && <p className="bad">× {channelProblem}</p>}
      {broken > 0 && <p className="bad">× {broken === 1 ? '1 page has' : `${broken} pages have`} a broken link.</p>}
    </div>
  );
}

const keyOf = ({ cycles, entry, frame }: DmaRow, index: number): string =>
  [index, cycles?.address, entry?.number, frame?.number].join();

export function DmaView({ card, showMemory }: { card: string; showMemory: ShowMemory }) {
  const picture = useLook(host.call.drawDma, { card })?.answer;
  if (!picture) return null;
  const { rows, path, rowsLeftOut } = picture;
  const titles = ['Buffer', 'Page', 'Frame', MIDDLE_TITLES[path], `${card}: moved`].filter(Boolean);
  const across = (text: string, className: string) => (
    <tr>
      <td colSpan={2 * titles.length - 1} className={className}>
        {text}
      </td>
    </tr>
  );
  return (
    <>
      <Summary picture={picture} />
      {rows.length === 0 ? (
        <p className="empty">Unit {picture.unit} has no pages wired or mapped. Stop on DMA to see a transfer.</p>
      ) : (
        <div className="scroll">
          <table className="dma" aria-label="DMA picture">
            <thead>
              <tr>
                {titles.map((title, index) => (
                  <Fragment key={title}>
                    {index > 0 && <td />}
                    <th>{title}</th>
                  </Fragment>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, index) => {
                const above = rows[index - 1];
                const startsSpare = !row.cycles && (!above || above.cycles !== undefined);
                const isNewProblem = row.problem && row.problem.link !== above?.problem?.link;
                return (
                  <Fragment key={keyOf(row, index)}>
                    {startsSpare && across('Held by the unit, and in no transfer:', 'dma-note faint')}
                    {row.problem && isNewProblem && across(`× ${row.problem.text}`, 'dma-note bad')}
                    <Chain
                      picture={picture}
                      row={row}
                      above={startsSpare || isNewProblem ? undefined : above}
                      showMemory={showMemory}
                    />
                  </Fragment>
                );
              })}
              {rowsLeftOut > 0 && across(`and ${rowsLeftOut} more pages`, 'dma-note faint')}
            </tbody>
          </table>
        </div>
      )}
    </>
  );
}
