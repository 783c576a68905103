import { didYouMean, unknownName } from '../expr/suggest.ts';
import { parseUnit, sameDimensions, wrongDimensions } from './dimensions.ts';
import type { Dimensions, Unit } from './dimensions.ts';
import { InputError } from './errors.ts';
import { LIMITS } from './limits.ts';
import type { Vector } from './poly-mesh.ts';
import { describeToken, unpack } from './tokens.ts';
import type { DictionaryToken, PackedToken, FileLine, Token } from './tokens.ts';

const TRUE_WORDS = ['true', 'on', 'yes', 'y', 't', 'any', '1'];
const FALSE_WORDS = ['false', 'off', 'no', 'n', 'f', 'none', '0'];

/** The meaning of a switch such as `on` or `no`; undefined for any other word. */
export function switchValue(text: string): boolean | undefined {
  if (TRUE_WORDS.includes(text)) return true;
  return FALSE_WORDS.includes(text) ? false : undefined;
}

function packedItems(token: PackedToken): Token[] {
  const { file, line, components } = token;
  const numbers = Array.from(unpack(token), (value): Token => {
    return { kind: 'number', value, text: String(value), file, line };
  });
  if (components === 1) return numbers;
  return Array.from({ length: token.length }, (_, index): Token => {
    const items = numbers.slice(index * components, (index + 1) * components);
    return { kind: 'list', items, file, line };
  });
}

/**
 * Reads the tokens of an entry or of a list from left to right. Each method takes what it names, or
 * throws an `InputError` at the line of what stands there instead.
 */
export class TokenReader {
  private index = 0;

  constructor(
    readonly tokens: readonly Token[],
    private readonly start: FileLine,
    /** The entry's path, for messages. */
    readonly path: string,
    private readonly isList = false,
  ) {}

  get done(): boolean {
    return this.index >= this.tokens.length;
  }

  /** Where the token read last stands; before the first, where the entry or list starts. */
  get place(): FileLine {
    const { file, line } = this.tokens[this.index - 1] ?? this.start;
    return { file, line };
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.index + ahead];
  }

  next(): Token {
    if (this.done) throw this.unexpected('a value');
    return this.tokens[this.index++];
  }

  /** Takes the given word if it comes next. */
  accept(word: string): boolean {
    const token = this.peek();
    if (token?.kind !== 'word' || token.text !== word) return false;
    this.index++;
    return true;
  }

  /** A word, with or without quotes, or the text of a `#{ #}` block. */
  word(): string {
    const token = this.peek();
    if (token?.kind !== 'word' && token?.kind !== 'string' && token?.kind !== 'verbatim') {
      throw this.unexpected('a word');
    }
    this.index++;
    return token.text;
  }

  choice<Name extends string>(names: readonly Name[], what = 'value'): Name {
    const word = this.word();
    const name = names.find((candidate) => candidate === word);
    if (name === undefined) throw this.error(unknownName(what, word, names));
    return name;
  }

  /** Always finite. */
  number(): number {
    const token = this.peek();
    if (token?.kind !== 'number') throw this.unexpected('a number');
    this.index++;
    return token.value;
  }

  integer(): number {
    const token = this.peek();
    if (token?.kind !== 'number' || !Number.isSafeInteger(token.value)) {
      throw this.unexpected('a whole number');
    }
    return this.number();
  }

  boolean(): boolean {
    const token = this.peek();
    const text = token !== undefined && 'text' in token ? token.text : '';
    const value = switchValue(text);
    if (value === undefined) {
      const hint = didYouMean(text, ['true', 'false', 'yes', 'no', 'on', 'off']);
      throw this.unexpected('yes or no (or on, off, true, false)', hint);
    }
    this.index++;
    return value;
  }

  vector(): Vector {
    const [x, y, z] = this.tuple(3);
    return [x, y, z];
  }

  /** Exactly `length` numbers in brackets. */
  tuple(length: number): number[] {
    if (this.peek()?.kind !== 'list') throw this.unexpected(`${length} numbers in brackets`);
    const numbers = this.numbers();
    if (numbers.length === length) return numbers;
    throw this.error(`Expected ${length} numbers in the brackets, but found ${numbers.length}.`);
  }

  numbers(): number[] {
    return this.listOf((items) => items.number());
  }

  /** A list in any spelling: `(a b)`, `2(a b)`, `2{a}`, `List<word> 2(a b)`. */
  listOf<Item>(readItem: (items: TokenReader) => Item): Item[] {
    const { items, declared } = this.openList();
    const result: Item[] = [];
    while (!items.done) result.push(readItem(items));
    if (declared !== undefined && declared !== result.length) {
      throw this.error(`The list declares ${declared} items, but has ${result.length}.`);
    }
    return result;
  }

  /** A reader of a list's tokens. Unlike `listOf`, it cannot check a declared length. */
  list(): TokenReader {
    return this.openList().items;
  }

  /** `{ ... }`, from which `Dictionary.from` makes a dictionary. */
  braces(): DictionaryToken {
    const token = this.peek();
    if (token?.kind !== 'dictionary') throw this.unexpected('a dictionary { ... }');
    this.index++;
    return token;
  }

  unit(): Unit {
    const token = this.peek();
    if (token?.kind !== 'dimensions') {
      throw this.unexpected('dimensions such as [0 1 -1 0 0 0 0]');
    }
    this.index++;
    return parseUnit(token.text, (text) => {
      throw this.error(text);
    });
  }

  /** Takes dimensions if they come next, checks them, and returns their factor to SI; else 1. */
  unitFactor(expected?: Dimensions): number {
    if (this.peek()?.kind !== 'dimensions') return 1;
    const { dimensions, factor } = this.unit();
    if (expected === undefined || sameDimensions(dimensions, expected)) return factor;
    throw this.error(wrongDimensions(dimensions, expected));
  }

  /** Refuses whatever is left unread. */
  end(): void {
    if (this.done) return;
    if (this.startsNewEntry()) throw this.error('A ";" is missing at the end of this line.');
    const surplus = this.next();
    const hint = surplus.kind === 'word' && !this.isList ? ' Is a ";" missing before it?' : '';
    throw this.error(
      `Unexpected ${describeToken(surplus)} after the value.${hint}${typo(surplus)}`,
    );
  }

  /** An error at the token read last. */
  error(text: string): InputError {
    return new InputError({ ...this.place, entry: this.path || undefined, text });
  }

  private startsNewEntry(): boolean {
    const token = this.peek();
    if (this.isList || (token?.kind !== 'word' && token?.kind !== 'string')) return false;
    const { file, line } = this.place;
    return this.index > 0 && token.file === file && token.line > line;
  }

  private unexpected(expected: string, hint = ''): InputError {
    const token = this.peek();
    const { file, line } = token ?? this.place;
    const text = `Expected ${expected}, but found ${describeToken(token)}.${hint}${typo(token)}`;
    return new InputError({ file, line, entry: this.path || undefined, text });
  }

  private openList(): { items: TokenReader; declared?: number } {
    const first = this.peek();
    if (first?.kind === 'word' && first.text.startsWith('List<')) this.index++;
    const isCounted = this.peek()?.kind === 'number' && this.peek(1)?.kind === 'list';
    const declared = isCounted ? this.integer() : undefined;
    const token = this.peek();
    if (token?.kind !== 'list' && token?.kind !== 'packed') {
      throw this.unexpected('a list in brackets');
    }
    this.index++;
    if (token.kind === 'packed' && token.length * token.components > LIMITS.tokens) {
      throw this.error(`This list is longer than the limit of ${LIMITS.tokens} numbers.`);
    }
    const tokens = token.kind === 'list' ? token.items : packedItems(token);
    return { items: new TokenReader(tokens, token, this.path, true), declared };
  }
}

/** A hint for the usual ways of mistyping a number. */
function typo(token: Token | undefined): string {
  if (token?.kind !== 'word' && token?.kind !== 'punctuation') return '';
  if (/^[-+]?(nan|inf|infinity)$/i.test(token.text)) return ' Numbers must be finite.';
  if (/^[-+\d.]*,/.test(token.text)) {
    return ' Write decimals with a point, and separate numbers with spaces.';
  }
  return /^[\u2010-\u2015\u2212]/.test(token.text) ? ' Write a minus sign as "-".' : '';
}
