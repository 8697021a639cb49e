// The CSR inspector: a card's registers, bit by bit.

import type { RegisterView } from '../../preload/contract/areas/inspector.ts';
import { parseHex } from '../../preload/contract/text.ts';
import { host } from '../connection/host.ts';
import { hex, mistyped, seconds } from '../format.ts';
import { ask, report } from '../store.ts';
import { BreakBox } from './BreakBox.tsx';
import { useLook } from './looking.ts';
import { SiteLink } from './SiteLink.tsx';

type Field = RegisterView['fields'][number];

const bitOf = (value: number, bit: number): number => (value >>> bit) & 1;
const holdsBit = ({ low, width }: Field, bit: number): boolean => bit >= low && bit < low + width;
const bitsOf = ({ low, width }: Field): string => (width === 1 ? `${low}` : `${low + width - 1}-${low}`);

/** The bits that the card's latest change turned over. */
const freshBits = ({ change, value }: RegisterView): number => (change?.isLatest ? change.previous ^ value : 0);

async function poke(card: string, { name, size, value }: RegisterView): Promise<void> {
  const title = `Write to ${card}'s ${name} (hexadecimal). The card acts on it.`;
  const text = await ask({ kind: 'text', title, suggestion: hex(value, 2 * size) });
  if (text === undefined) return;
  const written = parseHex(text);
  if (written === undefined || written >= 2 ** (8 * size)) {
    throw mistyped(text, `"${text}" is not a hexadecimal number of at most ${2 * size} digits.`);
  }
  await host.call.pokeCardRegister({ card, register: name, value: written });
}

function Bits({ register }: { register: RegisterView }) {
  const { size, value, fields } = register;
  const numbers = Array.from({ length: 8 * size }, (_, index) => 8 * size - 1 - index);
  return (
    <span className="csr-bits">
      {numbers.map((bit) => {
        const field = fields.find((each) => holdsBit(each, bit));
        const isReserved = fields.length > 0 && !field;
        const classes = [
          bitOf(value, bit) && 'set',
          isReserved && 'reserved',
          bitOf(freshBits(register), bit) && 'fresh',
        ];
        return (
          <span
            key={bit}
            className={classes.filter(Boolean).join(' ')}
            title={`Bit ${bit} ${isReserved ? 'reserved' : (field?.name ?? '')}`}
          >
            {isReserved ? '·' : bitOf(value, bit)}
          </span>
        );
      })}
    </span>
  );
}

function Fields({ register }: { register: RegisterView }) {
  return (
    <table className="csr-fields">
      <tbody>
        {register.fields.map((field) => {
          const isFresh = ((freshBits(register) >>> field.low) & (2 ** field.width - 1)) !== 0;
          return (
            <tr key={field.name} className={field.value === 0 ? 'faint' : 'set'}>
              <td className="number">{bitsOf(field)}</td>
              <td>{field.name}</td>
              <td className={isFresh ? 'number fresh' : 'number'}>{hex(field.value)}</td>
              <td className="faint">
                {field.summary}
                {field.mode !== register.mode && ` (${field.mode})`}
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

function Past({ register: { change, write, size } }: { register: RegisterView }) {
  return (
    <>
      {change && (
        <p className={change.isLatest ? undefined : 'faint'}>
          {change.isLatest ? 'Just changed' : 'Changed'} from {hex(change.previous, 2 * size)} at {seconds(change.time)}{' '}
          s
        </p>
      )}
      {write && (
        <p className="faint">
          {hex(write.value, 2 * size)} written at {seconds(write.time)} s {write.byHand && 'by hand'}
          {write.site && (
            <>
              by <SiteLink site={write.site} />
            </>
          )}
        </p>
      )}
    </>
  );
}

function Register({ card, register }: { card: string; register: RegisterView }) {
  const { name, offset, size, mode, value, meaning, summary, reachable, change } = register;
  const breakOn = (access: 'read' | 'write') => (
    <BreakBox
      label={access}
      title={`Stop on a ${access} of ${name}`}
      on={{ event: 'register', card, register: name, access }}
    />
  );
  return (
    <li className={reachable ? 'csr' : 'csr other-bank'} data-register={name}>
      <div className="csr-line">
        <span className="faint csr-offset">+{hex(offset)}</span>
        <h3>{name}</h3>
        <span className="faint grow">
          {mode}
          {!reachable && ', bank not selected'}
        </span>
        <span className="faint">stop on</span>
        {mode !== 'write-only' && breakOn('read')}
        {mode !== 'read-only' && breakOn('write')}
      </div>
      <div className="csr-line csr-body">
        <button
          type="button"
          className={change?.isLatest ? 'csr-value fresh' : 'csr-value'}
          aria-label={`Poke ${name}`}
          title={mode === 'read-only' ? 'Read-only' : 'Write a value'}
          disabled={mode === 'read-only' || !reachable}
          onClick={() => poke(card, register).catch(report)}
        >
          {hex(value, 2 * size)}
        </button>
        <Bits register={register} />
        <span className="csr-meaning">{meaning ?? (register.fields.length === 0 && `decimal ${value}`)}</span>
      </div>
      <div className="csr-body">
        <p className="faint">{summary}</p>
        <Fields register={register} />
        <Past register={register} />
      </div>
    </li>
  );
}

export function Registers({ card }: { card: string }) {
  const seen = useLook(host.call.readCardRegisters, { card });
  return (
    <ul className="scroll csr-list">
      {seen?.answer.map((register) => (
        <Register key={register.name} card={seen.question.card} register={register} />
      ))}
    </ul>
  );
}
