import { evaluateConstant, ExpressionError } from '../expr/compile.ts';
import { parseCppArithmetic } from '../expr/cpp-arithmetic.ts';
import { parseExpression } from '../expr/parse.ts';
import { didYouMean, shorten } from '../expr/suggest.ts';
import { parseUnit } from './dimensions.ts';
import type { InputError } from './errors.ts';
import { errorAt } from './lexer.ts';
import { LIMITS } from './limits.ts';
import { COSTS } from './scope.ts';
import type { Scope } from './scope.ts';
import { tokensText } from './tokens.ts';
import type { NumberToken, FileLine, RawEntry, Token } from './tokens.ts';

const LONGEST_NAME = 1000;

/** Keywords may themselves hold dots, as `alpha.water` does, so every split is tried. */
function descend(scope: Scope, name: string, byPattern: boolean): RawEntry | undefined {
  const whole = scope.find(name);
  if (whole !== undefined) return whole;
  for (const { index } of name.matchAll(/[./]/g)) {
    const child = scope.child(name.slice(0, index));
    const entry = child && descend(child, name.slice(index + 1), byPattern);
    if (entry !== undefined) return entry;
  }
  return scope.find(name, byPattern);
}

/**
 * The dictionary that a name's prefix points to, and the rest of the name: the top for `:a.b`,
 * `/a/b` and `!a/b`; the parent for `..a` and `../a`. Without a prefix, the name is unchanged.
 */
export function splitScope(scope: Scope, name: string): [Scope | undefined, string] {
  if (/^[:^/!]/.test(name)) return [scope.root, name.slice(1)];
  const prefix = /^(?:\.\.?\/)+|^\.+/.exec(name)?.[0] ?? '';
  const levels = prefix.includes('/') ? prefix.split('../').length - 1 : prefix.length - 1;
  let start: Scope | undefined = scope;
  for (let level = 0; level < levels; level++) start = start?.parent;
  return [start, name.slice(prefix.length)];
}

/** A name without a prefix is sought here, then in each enclosing dictionary. */
export function lookUp(scope: Scope, name: string, byPattern = false): RawEntry | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const [start, rest] = splitScope(scope, name);
  if (rest !== name) return start && descend(start, rest, byPattern);
  for (let level = start; level !== undefined; level = level.parent) {
    const entry = descend(level, name, byPattern);
    if (entry !== undefined) return entry;
  }
  return undefined;
}

export function undefinedMacro(scope: Scope, name: string, place: FileLine): InputError {
  const visible = (level?: Scope): string[] =>
    level ? [...level.entries.map((entry) => entry.keyword), ...visible(level.parent)] : [];
  const names = visible(scope);
  scope.budget.spend(COSTS.evaluation + COSTS.comparison * names.length, place);
  const hint = /^[A-Z]+(_[A-Z]+)+\b|^HOME\b/.test(name)
    ? ' Environment variables are not read.'
    : didYouMean(name, names);
  return errorAt(place, `"$${shorten(name)}" is not defined before this line.${hint}`);
}

export function numberToken(value: number, { file, line }: FileLine): NumberToken {
  return { kind: 'number', value, text: String(value), file, line };
}

/** An entry's value as an operand: without its name, `uniform` or unit, and a vector spelled out. */
function operandText(tokens: readonly Token[], place: FileLine): string {
  const unit = tokens.find((token) => token.kind === 'dimensions');
  const value = tokens.findLast((token) => token.kind === 'number' || token.kind === 'list');
  const isLabelled = unit !== undefined || tokensText(tokens.slice(0, -1)) === 'uniform';
  if (value === undefined || (tokens.length > 1 && !isLabelled)) return plainText(tokens);
  const bare =
    value.kind === 'list'
      ? `vector(${value.items.map((item) => tokensText([item])).join(', ')})`
      : tokensText([value]);
  if (unit === undefined) return bare;
  const { factor } = parseUnit(unit.text, (text) => {
    throw errorAt(place, text);
  });
  return factor === 1 ? bare : `(${bare}*${factor})`;
}

function plainText(tokens: readonly Token[]): string {
  const [first] = tokens;
  const isText = tokens.length === 1 && (first.kind === 'string' || first.kind === 'verbatim');
  return isText ? first.text : tokensText(tokens);
}

/** Expands the macros inside a string: a file name, a macro's name or an expression. */
export class TextExpander {
  private depth = 0;

  constructor(
    private readonly scope: Scope,
    private readonly place: FileLine,
    private readonly isExpression = false,
  ) {}

  expand(text: string): string {
    if (++this.depth > LIMITS.nesting) {
      throw errorAt(this.place, 'These macros refer to one another in a loop.');
    }
    let result = '';
    let offset = 0;
    for (let dollar; (dollar = text.indexOf('$', offset)) >= 0;) {
      const [value, length] = this.expandFirst(text.slice(dollar + 1));
      this.scope.budget.spendText(value.length + length, this.place);
      result += text.slice(offset, dollar) + value;
      offset = dollar + 1 + length;
    }
    this.depth--;
    return result + text.slice(offset);
  }

  /** The value of the macro whose `$` stood before `text`, and how much of `text` names it. */
  private expandFirst(text: string): [string, number] {
    if (text[0] === '{' || text[0] === '[') {
      const inner = this.bracketed(text);
      return [this.expandBracketed(inner), inner.length + 2];
    }
    const [, cast, longest] = /^(<\w+>|)([\w.:!/]*)/.exec(text.slice(0, LONGEST_NAME)) ?? [];
    // In `$length/2` and `$velocity.x()`, the name ends where it stops being defined.
    for (let name = longest; name !== ''; name = name.replace(/[.:!/]?\w*$/, '')) {
      const value = this.valueOf(name);
      if (value !== undefined) return [value, cast.length + name.length];
    }
    throw undefinedMacro(this.scope, longest, this.place);
  }

  private bracketed(text: string): string {
    const closer = text[0] === '{' ? '}' : ']';
    for (let end = 0, depth = 0; end < text.length; end++) {
      if (text[end] === text[0]) depth++;
      if (text[end] === closer && --depth === 0) return text.slice(1, end);
    }
    throw errorAt(this.place, `A "$${text[0]}" is never closed with "${closer}".`);
  }

  /** `${name}`, `${name:-fallback}`, `${name:+instead}`, `${{ expression }}` or `$[(vector) name]`. */
  private expandBracketed(inner: string): string {
    const expanded = this.expand(inner);
    if (inner.startsWith('{') && inner.endsWith('}')) {
      const result = evaluate(expanded.slice(1, -1), 'eval', this.scope, this.place);
      return this.isExpression ? operandText([result], this.place) : tokensText([result]);
    }
    const [name, operator, alternative] = expanded.replace(/^\s*\(\w+\)/, '').split(/(:[-+])(.*)/s);
    const value = this.valueOf(name.trim());
    if (operator === ':+') return value ? alternative : '';
    if (operator === ':-') return value || alternative;
    if (value === undefined) throw undefinedMacro(this.scope, name, this.place);
    return value;
  }

  private valueOf(name: string): string | undefined {
    const entry = lookUp(this.scope, name);
    if (entry === undefined) return this.scope.environment.get(name);
    const { tokens } = entry;
    return this.expand(this.isExpression ? operandText(tokens, this.place) : plainText(tokens));
  }
}

export const CODE_ADVICE =
  'Millrace never compiles or runs code from a case. For a constant, write #eval{ ... }; ' +
  'for a profile in space or time, use the type exprFixedValue with a valueExpr.';

/** The fault, with the expression shown up to the place where it went wrong. */
export function describeExpressionError(error: ExpressionError, source: string): string {
  if (error.column === 1) return `${error.message} In: ${shorten(source.trim())}`;
  const near = shorten(source.slice(error.column - 1).trim());
  const place = near === '' ? `at the end of: ${shorten(source.trim())}` : `at: ${near}`;
  return `${error.message} Column ${error.column}, ${place}`;
}

/** The number or vector that an `#eval` or a `#calc` stands for. */
export function evaluate(
  text: string,
  directive: 'eval' | 'calc',
  scope: Scope,
  place: FileLine,
): Token {
  scope.budget.spend(COSTS.evaluation + text.length, place);
  const uncommented = text.replace(/\/\/.*|\/\*[^]*?(\*\/|$)/g, ' ');
  const source = new TextExpander(scope, place, true).expand(uncommented);
  try {
    const tree = directive === 'calc' ? parseCppArithmetic(source) : parseExpression(source);
    const items = evaluateConstant(tree).map((value) => numberToken(value, place));
    return items.length === 1
      ? items[0]
      : { kind: 'list', items, file: place.file, line: place.line };
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    const advice = directive === 'calc' ? `\n#calc may hold only arithmetic. ${CODE_ADVICE}` : '';
    throw errorAt(place, `#${directive}: ${describeExpressionError(error, source)}${advice}`);
  }
}
