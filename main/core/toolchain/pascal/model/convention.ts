// Apollo's calling convention: how each parameter and each result travels.
import { isCharArray, type Parameter, type Signature } from './types.ts';
import { isShortString } from './ucsd-types.ts';

export function passesByValue({ mode, type, universal }: Parameter, { options }: Signature): boolean {
  if (type.kind === 'routine') return true;
  if (isShortString(type)) return false;
  if (mode === 'var' || mode === 'out' || universal || isCharArray(type) || !options.has('val_param')) return false;
  if (options.has('c_param') && (type.kind === 'record' || type.kind === 'real')) return true;
  return type.size > 0 && type.size <= 4;
}

/** A UCSD string of any size may be passed by reference, so its capacity follows the declared arguments. */
export const passesCapacity = ({ mode, type, universal }: Parameter): boolean =>
  (mode === 'var' || mode === 'out') && isShortString(type) && !universal;

/** Otherwise the caller passes, as the first argument, the address where the result goes. */
export const resultIsInRegister = ({ result }: Signature): boolean => [1, 2, 4].includes(result?.size ?? 0);

export function resultIsInA0({ result, options }: Signature): boolean {
  return options.has('a0_return') || (result?.kind === 'pointer' && !options.has('d0_return'));
}
