// The node set-up window, and the menu items that lead to a card's own windows.
import { useCallback } from 'react';
import type { InstalledCard } from '../../preload/contract/areas/setup.ts';
import { defineCommands } from '../commands/registry.ts';
import { host } from '../connection/host.ts';
import { usePolled } from '../desk/polling.ts';
import { defineWindowKind, type WindowProps } from '../desk/window-kinds.tsx';
import { pick } from '../store.ts';
import { CardControls, OwnCardRow } from './CardControls.tsx';
import { lineWindows, pictureWindows } from './card-windows.tsx';
import { PlanForm } from './PlanForm.tsx';
import './setup.css';

function NodeSetup({ visible }: WindowProps) {
  const { answer: setup, refresh } = usePolled(
    useCallback(() => host.call.describeSetup(), []),
    visible,
  );
  return (
    setup && (
      <div className="scroll setup">
        <h3>Hardware</h3>
        {/* A card that is plugged in meanwhile starts the plan afresh, or applying it would take that card out. */}
        <PlanForm key={JSON.stringify(setup.plan)} setup={setup} />
        <h3>Installed cards</h3>
        <OwnCardRow onChanged={refresh} />
        {setup.cards.map((card) => (
          <CardControls key={card.name} card={card} onChanged={refresh} />
        ))}
      </div>
    )
  );
}

const setupWindow = defineWindowKind({
  kind: 'setup',
  title: 'Node set-up',
  glyph: 'N',
  place: { left: 0.42, top: 0, width: 0.58, height: 1 },
  Body: NodeSetup,
});

async function openOnCard(windows: typeof lineWindows, what: string, has: (card: InstalledCard) => boolean) {
  const cards = (await host.call.describeSetup()).cards.filter(has);
  if (cards.length === 0) throw new Error(`This node has no card with ${what}. Add one in Node Set-up.`);
  const card =
    cards.length === 1
      ? cards[0]
      : await pick('Which card?', cards, ({ name, title }) => ({ label: name, detail: title }));
  if (card) windows.open({ card: card.name });
}

defineCommands('Node', [
  { id: 'setup', label: 'Node Set-up', keys: ['Mod+,'], toolbar: 'Set-up', run: () => setupWindow.open({}) },
  {
    id: 'picture',
    label: 'Frame Buffer Picture',
    run: () => openOnCard(pictureWindows, 'a picture', (card) => card.hasPicture),
  },
  {
    id: 'line-pane',
    label: 'Serial Line Pane',
    run: () => openOnCard(lineWindows, 'a serial line', (card) => card.hasLine),
  },
]);
