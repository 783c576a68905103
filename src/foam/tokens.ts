import { shorten } from '../expr/suggest.ts';
/** Where a token or an entry was written. After `#include`, that is the included file. */
export interface FileLine {
  readonly file: string;
  readonly line: number;
}

/** `string` was written in double quotes, `verbatim` between `#{` and `#}`. */
export interface TextToken extends FileLine {
  readonly kind: 'word' | 'string' | 'verbatim' | 'punctuation';
  readonly text: string;
}

export interface NumberToken extends FileLine {
  readonly kind: 'number';
  readonly value: number;
  readonly text: string;
}

/**
 * `( ... )`. A length written before it stays a token of its own, since only the reader knows
 * whether the 5 of `arc 1 5 (0 1 0)` is one.
 */
export interface ListToken extends FileLine {
  readonly kind: 'list';
  readonly items: readonly Token[];
}

/** `[ ... ]`, with the text between the brackets. */
export interface DimensionsToken extends FileLine {
  readonly kind: 'dimensions';
  readonly text: string;
}

/** `List<vector> 2((0 0 0) (1 0 0))` and the like, which may hold millions of numbers. */
export interface PackedToken extends FileLine {
  readonly kind: 'packed';
  /** The name between the angle brackets. */
  readonly type: string;
  readonly components: number;
  readonly length: number;
  /** Holds a single item where the file had the form `1000{0}`. */
  readonly values: Float64Array;
}

export interface DictionaryToken extends FileLine {
  readonly kind: 'dictionary';
  readonly entries: readonly RawEntry[];
}

/** One item of an entry's value, after macros and directives have been expanded. */
export type Token =
  TextToken | NumberToken | ListToken | DimensionsToken | PackedToken | DictionaryToken;

export interface RawEntry extends FileLine {
  readonly keyword: string;
  /** The keyword was quoted, which makes it a regular expression. */
  readonly isPattern: boolean;
  /** A sub-dictionary is a single token. */
  readonly tokens: readonly Token[];
  /** Marks a `$name;` that names nothing, and says so. It is no entry, but might have given some. */
  readonly fault?: string;
}

export function asDictionary(tokens: readonly Token[]): DictionaryToken | undefined {
  return tokens.length === 1 && tokens[0].kind === 'dictionary' ? tokens[0] : undefined;
}

export function quote(text: string): string {
  return `"${text.replaceAll('"', '\\"').replaceAll('\n', '\\\n')}"`;
}

/** Tokens on one line, as they could be typed. Packed lists are only outlined. */
export function tokensText(tokens: readonly Token[]): string {
  return tokens.map(tokenText).join(' ');
}

export function keywordText({ keyword, isPattern }: RawEntry): string {
  return isPattern ? quote(keyword) : keyword;
}

function tokenText(token: Token): string {
  switch (token.kind) {
    case 'string':
      return quote(token.text);
    case 'verbatim':
      return `#{${token.text}#}`;
    case 'dimensions':
      return `[${token.text}]`;
    case 'list':
      return `(${tokensText(token.items)})`;
    case 'packed':
      return `List<${token.type}> ${token.length}(...)`;
    case 'dictionary':
      return `{ ${token.entries.map(entryText).join(' ')} }`;
    default:
      return token.text;
  }
}

function entryText(entry: RawEntry): string {
  const end = asDictionary(entry.tokens) ? '' : ';';
  return `${keywordText(entry)} ${tokensText(entry.tokens)}${end}`;
}

/** Names a token in a message. */
export function describeToken(token: Token | undefined): string {
  if (token === undefined) return 'nothing';
  if (token.kind === 'dictionary') return 'a dictionary { ... }';
  const text = shorten(tokenText(token));
  return token.kind === 'word' || token.kind === 'punctuation' ? `"${text}"` : text;
}

/** The numbers of a packed list, with the form `1000{0}` written out. */
export function unpack({ values, length, components }: PackedToken): Float64Array {
  if (values.length === length * components) return values;
  return repeat(values, length);
}

export function repeat(item: ArrayLike<number>, count: number): Float64Array {
  const width = item.length;
  const values = new Float64Array(width * count);
  for (let component = 0; component < width; component++) {
    const value = item[component];
    for (let index = component; index < values.length; index += width) values[index] = value;
  }
  return values;
}
