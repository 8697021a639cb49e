// Conditional names, and the conditions of `%if` and `%ifdef` that are made of them.
import { LIMITS } from '../../../support/limits.ts';
import type { Reporter } from '../reporter.ts';
import type { Scanner } from './scanner.ts';
import { describeToken, type Token } from './tokens.ts';

const PREDECLARED = { _isp__m68k: true, _bfmt__coff: true, _isp__a88k: false };
/** Apollo's insert files test these too, and some declare them. */
const CUSTOMARY = { isp_$m68k: true, isp_$a88k: false, obj_$coff: true };

export class ConditionalNames {
  private readonly values = new Map<string, boolean>(Object.entries({ ...PREDECLARED, ...CUSTOMARY }));
  private readonly configured: Set<string>;

  constructor(
    private readonly reporter: Reporter,
    configured: readonly string[],
  ) {
    this.configured = new Set(configured.map((name) => name.toLowerCase()));
  }

  /** The names that `%var` has declared, with their values. */
  get declared(): [string, boolean][] {
    return [...this.values].filter(([name]) => !Object.hasOwn(PREDECLARED, name) && !Object.hasOwn(CUSTOMARY, name));
  }

  /** The names given to `-config` that no `%var` declared. */
  get unknownConfigured(): string[] {
    return [...this.configured].filter((name) => !this.values.has(name));
  }

  declare(name: Token): void {
    if (Object.hasOwn(CUSTOMARY, name.text)) return;
    if (this.values.has(name.text)) this.reporter.error(name, `${describeToken(name)} is already declared by %var.`);
    else this.values.set(name.text, this.configured.has(name.text));
  }

  enable(name: Token): void {
    if (this.valueOf(name) && !Object.hasOwn(CUSTOMARY, name.text)) {
      this.reporter.error(name, `${describeToken(name)} is already enabled.`);
    }
    this.values.set(name.text, true);
  }

  /** Reads a condition and its `%then`. Under `%ifdef` a name is true if it is declared. */
  evaluate(scanner: Scanner, testsDeclaration: boolean): boolean {
    const accept = (kind: string) => scanner.peek(true).kind === kind && scanner.next();
    const factor = (depth: number): boolean => {
      const token = scanner.peek(true);
      if (depth > LIMITS.pascalCondition)
        this.reporter.fatal(token, `A condition nests at most ${LIMITS.pascalCondition} deep.`);
      if (accept('not')) return !factor(depth + 1);
      if (accept('name')) return testsDeclaration ? this.values.has(token.text) : this.valueOf(token);
      if (token.text === 'config' && accept('directive')) return this.configured.size > 0;
      if (!accept('(')) return this.refuse(token, 'a conditional name');
      const value = alternatives(depth + 1);
      return accept(')') ? value : this.refuse(scanner.peek(true), '")"');
    };
    const conjunction = (depth: number) => {
      let value = factor(depth);
      while (accept('and')) value = factor(depth) && value;
      return value;
    };
    const alternatives = (depth: number): boolean => {
      let value = conjunction(depth);
      while (accept('or')) value = conjunction(depth) || value;
      return value;
    };
    const value = alternatives(0);
    const closer = scanner.peek(true);
    if (closer.text === 'then') scanner.next();
    if (closer.text !== 'then' || closer.kind !== 'directive') this.refuse(closer, '%then');
    return value;
  }

  private valueOf(name: Token): boolean {
    const value = this.values.get(name.text);
    if (value === undefined) this.reporter.error(name, `${describeToken(name)} has not been declared by %var.`);
    return value ?? false;
  }

  private refuse(token: Token, expected: string): false {
    this.reporter.error(token, `Expected ${expected} but found ${describeToken(token)}.`);
    return false;
  }
}
