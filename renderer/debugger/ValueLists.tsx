// The variables, watches and registers of the selected frame.
import { useCallback } from 'react';
import type { ValueView } from '../../preload/contract/areas/debugger.ts';
import { host } from '../connection/host.ts';
import { useAnswer, useDebugger } from './store.ts';
import { TextEntry } from './TextEntry.tsx';
import { ValueRow } from './ValueRow.tsx';

const askForVariables = () => host.call.listVariables();
const askForRegisters = () => host.call.listRegisters();

const rowsOf = (values: ValueView[]) => values.map((value) => <ValueRow key={value.expression} value={value} />);

export function Variables() {
  const { locals, globals } = useAnswer(askForVariables) ?? {};
  if (!locals || !globals) return null;
  if (locals.length + globals.length === 0) {
    return <p className="faint padded">No variables here. Only code compiled with -dbs or -dba shows them.</p>;
  }
  // A global that a local hides could not be opened or changed by its name.
  const visible = globals.filter(({ name }) => !locals.some((local) => local.name === name));
  return (
    <>
      {locals.length > 0 && <h3 className="debugger-heading">Local</h3>}
      {rowsOf(locals)}
      {visible.length > 0 && <h3 className="debugger-heading">Global</h3>}
      {rowsOf(visible)}
    </>
  );
}

export function Registers() {
  return <div className="debugger-registers">{rowsOf(useAnswer(askForRegisters) ?? [])}</div>;
}

function Watch({ expression, onRemove }: { expression: string; onRemove(): void }) {
  const answer = useAnswer(useCallback(() => host.call.evaluate({ expression }), [expression]));
  const isShown = useDebugger(({ stop }) => stop !== undefined);
  const blank = { name: expression, expression, text: '', type: '', partCount: 0, editable: false, failed: true };
  const value = isShown ? answer : undefined;
  // The first answer is no change of value, so it starts a row of its own.
  return <ValueRow key={String(value === undefined)} value={value ?? blank} onRemove={onRemove} />;
}

export function Watches({ watches, onChange }: { watches: string[]; onChange(watches: string[]): void }) {
  const without = (expression: string) => watches.filter((other) => other !== expression);
  return (
    <>
      {watches.map((expression) => (
        <Watch key={expression} expression={expression} onRemove={() => onChange(without(expression))} />
      ))}
      <div className="debugger-row padded">
        <TextEntry
          label="New watch"
          placeholder="An expression, such as cb.csr^.status or p->next[2]"
          onEnter={(text) => text && onChange([...without(text), text])}
        />
      </div>
    </>
  );
}
