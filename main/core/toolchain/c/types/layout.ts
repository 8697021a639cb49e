// Where members lie, by Apollo's rules, which are those of Pascal's records.
import { roundUp } from '../../../support/bytes.ts';
import {
  type BitPlace,
  type DeclaredMember,
  depthOf,
  isAggregate,
  type Member,
  type RecordLayout,
  sizeOf,
  type Type,
} from './types.ts';

const WORD = 2;
const WORD_BITS = 16;

/** What attributes ask for, on the type or anywhere within it; zero if none does. */
function explicitAlignment(type: Type): number {
  if (type.kind === 'record') return Math.max(type.alignment ?? 0, type.definition.layout?.explicitAlignment ?? 0);
  return type.alignment ?? (type.kind === 'array' ? explicitAlignment(type.element) : 0);
}

export function naturalAlignment(type: Type): number {
  if (type.kind === 'array') return naturalAlignment(type.element);
  return type.kind === 'record' ? (type.definition.layout?.alignment ?? WORD) : Math.max(1, sizeOf(type));
}

function memberAlignment(type: Type, natural: boolean): number {
  const usual = naturalAlignment(type);
  const explicit = explicitAlignment(type);
  // An attribute may put a short on an odd offset, but nothing wider.
  if (explicit) return Math.max(explicit, usual > WORD ? WORD : 1);
  return natural ? usual : Math.min(usual, WORD);
}

/** Arrays start on a word even if they hold characters, because programs and devices read them as words. */
export function variableAlignment(type: Type): number {
  return Math.max(explicitAlignment(type), Math.min(naturalAlignment(type), 4), isAggregate(type) ? WORD : 1);
}

function isSignedField(type: Type): boolean {
  if (type.kind !== 'integer') return false;
  return type.enumeration?.members?.some(({ value }) => value < 0) ?? type.declaredSigned === true;
}

/** The narrowest aligned unit that holds the field. */
function placeField(declared: DeclaredMember, bit: number, width: number): Member {
  const inByte = (bit % 8) + width <= 8;
  const start = bit % (inByte ? 8 : WORD_BITS);
  const wider = start + width <= WORD_BITS ? 2 : 4;
  const bits: BitPlace = { start, width, signed: isSignedField(declared.type), container: inByte ? 1 : wider };
  return { ...declared, offset: (bit - start) / 8, bits };
}

/** A field declared `short` is reached by a word access, unless that would touch an ordinary member. */
function widenShortFields(members: Member[], isUnion: boolean): void {
  const ordinary = isUnion ? [] : members.filter(({ bits }) => !bits);
  const edgeBytes = new Set(ordinary.flatMap(({ offset, type }) => [offset, offset + sizeOf(type) - 1]));
  for (const member of members) {
    const { bits, offset, type } = member;
    if (bits?.container !== 1 || bits.width === 8 || sizeOf(type) !== WORD || edgeBytes.has(offset ^ 1)) continue;
    member.offset -= offset % WORD;
    member.bits = { ...bits, start: bits.start + (offset % WORD) * 8, container: 2 };
  }
}

function indexByName(members: Member[]): Map<string, Member> {
  const byName = new Map<string, Member>();
  for (const member of members) {
    if (member.name) byName.set(member.name, member);
    else if (member.type.kind === 'record') {
      for (const [name, inner] of member.type.definition.layout?.byName ?? []) {
        byName.set(name, { ...inner, offset: member.offset + inner.offset });
      }
    }
  }
  return byName;
}

export function layOut(declared: readonly DeclaredMember[], isUnion: boolean, natural: boolean): RecordLayout {
  const members: Member[] = [];
  const totals = { alignment: WORD, explicitAlignment: 0, depth: 1 };
  let endBit = 0;
  for (const member of declared) {
    const { type, width } = member;
    let bit = isUnion ? 0 : endBit;
    if (width === undefined) {
      const alignment = memberAlignment(type, natural);
      bit = roundUp(bit, alignment * 8);
      members.push({ ...member, offset: bit / 8 });
      totals.alignment = Math.max(totals.alignment, alignment);
      totals.explicitAlignment = Math.max(totals.explicitAlignment, explicitAlignment(type));
      totals.depth = Math.max(totals.depth, depthOf(type) + 1);
    } else {
      if (width === 0 || (bit % WORD_BITS) + width > 32) bit = roundUp(bit, WORD_BITS);
      members.push(placeField(member, bit, width));
    }
    endBit = Math.max(endBit, bit + (width ?? sizeOf(type) * 8));
  }
  widenShortFields(members, isUnion);
  const size = roundUp(Math.max(1, Math.ceil(endBit / 8)), totals.alignment);
  return { members, byName: indexByName(members), size, ...totals };
}
