// The model, memory and cards. Changing them takes a restart, so they are edited as a plan and checked as they are typed.
import { useCallback, useState } from 'react';
import type { CardPlan, NodePlan, Setup } from '../../preload/contract/areas/setup.ts';
import { host } from '../connection/host.ts';
import { usePolled } from '../desk/polling.ts';
import { ask, inform, report } from '../store.ts';

const COLUMNS = { csr: 'CSR', unit: 'Unit', dma: 'DMA', memory: 'Memory' };

const nameOf = (cards: CardPlan[], index: number) =>
  cards[index].type + cards.slice(0, index).filter(({ type }) => type === cards[index].type).length;

async function restart(plan: NodePlan): Promise<void> {
  const title = 'Restart the node with this hardware? Running programs end. Files, windows and unsaved pads stay.';
  if (!(await ask({ kind: 'question', title, choices: ['Restart'] }))) return;
  await host.call.refitNode({ plan });
  inform('The node has restarted.');
}

export function PlanForm({ setup: { plan: present, models, types } }: { setup: Setup }) {
  const [plan, setPlan] = useState(present);
  const [addedType, setAddedType] = useState((present.cards.at(0) ?? types[0].usual).type);
  const { answer: fault } = usePolled(
    useCallback(() => host.call.checkPlan({ plan }), [plan]),
    true,
  );
  const { cards } = plan;
  const isChanged = JSON.stringify(plan) !== JSON.stringify(present);
  const setCards = (changed: CardPlan[]) => setPlan({ ...plan, cards: changed });
  const setSetting = (index: number, key: string, value: string) =>
    setCards(cards.with(index, { ...cards[index], settings: { ...cards[index].settings, [key]: value } }));

  function chooseModel(model: string): void {
    const usual = model === present.model ? present.cards : models.find(({ name }) => name === model)?.cards;
    setPlan({ ...plan, model, cards: usual ?? [] });
  }

  return (
    <>
      <div className="setup-row">
        <label>
          Model{' '}
          <select value={plan.model} onChange={({ target }) => chooseModel(target.value)}>
            {models.map(({ name, buses }) => (
              <option key={name} value={name}>
                {name.toUpperCase()}: {buses}
              </option>
            ))}
          </select>
        </label>
        <label>
          Memory{' '}
          <input
            size={3}
            value={plan.memoryMegabytes}
            onChange={({ target }) => setPlan({ ...plan, memoryMegabytes: target.value })}
          />{' '}
          MB
        </label>
      </div>
      <table className="table setup-cards">
        <thead>
          <tr>
            {['Card', 'Bus', ...Object.values(COLUMNS), ''].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {cards.map(({ type, settings }, index) => {
            const name = nameOf(cards, index);
            const { title, bus } = types.find(({ usual }) => usual.type === type) ?? {};
            return (
              <tr key={name}>
                <th title={title}>{name}</th>
                <td>{bus}</td>
                {Object.entries(COLUMNS).map(([key, heading]) => (
                  <td key={key}>
                    {key in settings && (
                      <input
                        className={`setup-${key}`}
                        aria-label={`${heading} of ${name}`}
                        value={settings[key]}
                        onChange={({ target }) => setSetting(index, key, target.value)}
                      />
                    )}
                  </td>
                ))}
                <td className="number">
                  <button
                    type="button"
                    aria-label={`Remove ${name}`}
                    onClick={() => setCards(cards.toSpliced(index, 1))}
                  >
                    Remove
                  </button>
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      <div className="setup-row">
        <select
          className="grow"
          aria-label="Type of card to add"
          value={addedType}
          onChange={({ target }) => setAddedType(target.value)}
        >
          {types.map(({ usual: { type }, title, bus }) => (
            <option key={type} value={type}>
              {type}: {title} ({bus})
            </option>
          ))}
        </select>
        <button
          type="button"
          onClick={() =>
            host.call.placeCard({ plan, type: addedType }).then((card) => setCards([...cards, card]), report)
          }
        >
          Add the card
        </button>
      </div>
      <div className="setup-row">
        <p className={fault ? 'grow bad' : 'grow faint'} aria-live="polite">
          {fault ?? (isChanged ? 'This takes effect at a restart.' : 'Addresses are hexadecimal.')}
        </p>
        <button type="button" disabled={!isChanged} onClick={() => setPlan(present)}>
          Undo
        </button>
        <button
          type="button"
          className="primary"
          disabled={!isChanged || fault !== undefined}
          onClick={() => restart(plan).catch(report)}
        >
          Apply and restart
        </button>
      </div>
    </>
  );
}
