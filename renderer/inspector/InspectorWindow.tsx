// The inspector's window: registers, DMA, memory or tables. Several can be open, to see them side by side.
import * as z from 'zod/mini';
import { type CardView, memorySpace } from '../../preload/contract/areas/inspector.ts';
import { host } from '../connection/host.ts';
import { useBanner } from '../desk/banner.ts';
import { PLACES } from '../desk/geometry.ts';
import { Tabs } from '../desk/Tabs.tsx';
import { defineWindowKind, type WindowProps } from '../desk/window-kinds.tsx';
import { FaultsView } from '../explorer/FaultsView.tsx';
import { hex, seconds } from '../format.ts';
import { BreakBox } from './BreakBox.tsx';
import { DmaView } from './DmaView.tsx';
import { OnShow, useLook, usePulse } from './looking.ts';
import { MemoryView } from './memory/MemoryView.tsx';
import { Registers } from './Registers.tsx';
import { Tables } from './Tables.tsx';

const TABS = { registers: 'Registers', dma: 'DMA', memory: 'Memory', tables: 'Tables', faults: 'Faults' };

const inspectorState = z.object({
  tab: z.optional(z.enum(['registers', 'dma', 'memory', 'tables', 'faults'])),
  card: z.optional(z.string()),
  space: z.optional(memorySpace),
  address: z.optional(z.int().check(z.minimum(0), z.maximum(0xffffffff))),
});
type InspectorState = z.output<typeof inspectorState>;

function CardBar({ cards, card, onChoose }: { cards: CardView[]; card: CardView; onChoose(name: string): void }) {
  const { name, bus, csr, unit, device, busy, requesting } = card;
  const conditions = [busy ? 'busy' : 'idle', requesting && 'requesting an interrupt'].filter(Boolean).join(', ');
  return (
    <div className="toolbar">
      <select className="grow" aria-label="Card" value={name} onChange={({ target }) => onChoose(target.value)}>
        {cards.map((each) => (
          <option key={each.name} value={each.name}>
            {each.name}: {each.title}
          </option>
        ))}
      </select>
      <span className="faint">stop on</span>
      <BreakBox label="interrupt" title="Stop on an interrupt" on={{ event: 'interrupt', unit }} />
      <BreakBox label="DMA" title="Stop on DMA" on={{ event: 'dma', card: name }} />
      <p className="card-facts">
        <span className="faint">
          {bus} {hex(csr)}, unit {unit}, {device ?? 'not acquired'}:
        </span>{' '}
        {conditions}
      </p>
    </div>
  );
}

function CardTab({ state, setState }: Pick<WindowProps<InspectorState>, 'state' | 'setState'>) {
  const cards = useLook(host.call.listCards, {})?.answer;
  const card = cards?.find(({ name }) => name === state.card) ?? cards?.find(({ device }) => device) ?? cards?.[0];
  if (!cards) return null;
  if (!card) return <p className="empty">This node has no cards.</p>;
  return (
    <>
      <CardBar cards={cards} card={card} onChoose={(name) => setState({ card: name })} />
      {state.tab === 'dma' ? (
        <DmaView card={card.name} showMemory={(space, address) => setState({ tab: 'memory', space, address })} />
      ) : (
        <Registers card={card.name} />
      )}
    </>
  );
}

function InspectorWindow({ state, setState, visible }: WindowProps<InspectorState>) {
  const { tab = 'registers', space, address } = state;
  const now = usePulse(({ pulse }) => (visible ? pulse?.now : undefined));
  useBanner({ position: now === undefined ? undefined : `${seconds(now)} s` });
  return (
    <OnShow value={visible}>
      <div className="inspector-tabs">
        <Tabs label="Inspector" tabs={TABS} chosen={tab} onChoose={(chosen) => setState({ tab: chosen })} />
        <button
          type="button"
          className="link"
          onClick={() => inspectorWindow.open(state, { another: true, box: PLACES.right })}
        >
          Another window
        </button>
      </div>
      {(tab === 'registers' || tab === 'dma') && <CardTab state={state} setState={setState} />}
      {tab === 'memory' && <MemoryView space={space} address={address} onMove={setState} />}
      {tab === 'tables' && <Tables />}
      {tab === 'faults' && <FaultsView />}
    </OnShow>
  );
}

export const inspectorWindow = defineWindowKind({
  kind: 'inspector',
  title: 'Inspector',
  glyph: '01',
  place: 'left',
  state: inspectorState,
  Body: InspectorWindow,
});
