import { closestName } from '../expr/suggest.ts';
import type { Dimensions } from './dimensions.ts';
import { InputError } from './errors.ts';
import type { Location, Refusal } from './errors.ts';
import { matchesPattern } from './patterns.ts';
import type { Vector } from './poly-mesh.ts';
import { TokenReader } from './token-reader.ts';
import { asDictionary, tokensText } from './tokens.ts';
import type { RawEntry, Token } from './tokens.ts';

/**
 * A keyword and its value. The typed getters read the whole value, and throw an `InputError` with
 * file, line, entry and cause when it is anything else. `read` serves values of several parts.
 */
export class Entry implements RawEntry {
  readonly keyword: string;
  readonly isPattern: boolean;
  readonly tokens: readonly Token[];
  readonly file: string;
  readonly line: number;
  /** Such as `boundaryField/inlet/type`. */
  readonly path: string;

  constructor(
    raw: RawEntry,
    readonly parent: Dictionary,
  ) {
    this.keyword = raw.keyword;
    this.isPattern = raw.isPattern;
    this.tokens = raw.tokens;
    this.file = raw.file;
    this.line = raw.line;
    this.path = parent.path === '' ? raw.keyword : `${parent.path}/${raw.keyword}`;
  }

  get isDictionary(): boolean {
    return asDictionary(this.tokens) !== undefined;
  }

  dictionary(): Dictionary {
    const token = asDictionary(this.tokens);
    if (token === undefined) return this.read((reader) => Dictionary.from(reader));
    return new Dictionary(token.entries, this, this.path, this.parent);
  }

  reader(): TokenReader {
    return new TokenReader(this.tokens, this, this.path);
  }

  /** Reads the value with `readValue`, and refuses anything that it leaves. */
  read<Value>(readValue: (reader: TokenReader) => Value): Value {
    const reader = this.reader();
    const value = readValue(reader);
    reader.end();
    return value;
  }

  /** The value on one line, for messages. */
  text(): string {
    return tokensText(this.tokens);
  }

  word(): string {
    return this.read((reader) => reader.word());
  }

  choice<Name extends string>(names: readonly Name[], what?: string): Name {
    return this.read((reader) => reader.choice(names, what));
  }

  number(): number {
    return this.read((reader) => reader.number());
  }

  integer(): number {
    return this.read((reader) => reader.integer());
  }

  boolean(): boolean {
    return this.read((reader) => reader.boolean());
  }

  vector(): Vector {
    return this.read((reader) => reader.vector());
  }

  numbers(): number[] {
    return this.read((reader) => reader.numbers());
  }

  /** A list of words, or a single one. */
  words(): string[] {
    if (this.tokens.length === 1 && 'text' in this.tokens[0]) return [this.word()];
    return this.listOf((items) => items.word());
  }

  listOf<Item>(readItem: (items: TokenReader) => Item): Item[] {
    return this.read((reader) => reader.listOf(readItem));
  }

  /** In SI units, from `0.01`, `[0 2 -1 0 0 0 0] 0.01`, `nu [0 2 -1 0 0] 0.01` or `10 [cSt]`. */
  dimensioned(expected?: Dimensions): number {
    return this.withUnit((reader) => [reader.number()], expected)[0];
  }

  dimensionedVector(expected?: Dimensions): Vector {
    const [x, y, z] = this.withUnit((reader) => reader.vector(), expected);
    return [x, y, z];
  }

  refusal(text: string): Refusal {
    return { file: this.file, line: this.line, entry: this.path, text };
  }

  error(text: string): InputError {
    return new InputError(this.refusal(text));
  }

  private withUnit(
    readValue: (reader: TokenReader) => readonly number[],
    expected?: Dimensions,
  ): number[] {
    return this.read((reader) => {
      const isNamed = reader.peek(1)?.kind === 'dimensions' || reader.peek(1)?.line === this.line;
      if (isNamed && reader.peek()?.kind === 'word') reader.word();
      const hasUnitFirst = reader.peek()?.kind === 'dimensions';
      const factorBefore = reader.unitFactor(expected);
      const values = readValue(reader);
      const factor = hasUnitFirst ? factorBefore : reader.unitFactor(expected);
      return values.map((value) => value * factor);
    });
  }
}

/**
 * A parsed dictionary, with macros and directives already expanded. A getter without a fallback
 * refuses a missing entry; every getter refuses a malformed one.
 */
export class Dictionary {
  readonly file: string;
  /** Absent for a whole file. */
  readonly line?: number;
  /** In the order written. A file's `FoamFile` header is not among them. */
  readonly entries: readonly Entry[];
  /** The `FoamFile` header of a whole file, if it has one. */
  readonly header?: Dictionary;
  private readonly byKeyword = new Map<string, Entry>();
  private readonly patterns: readonly Entry[];
  private readonly undefinedMacro?: RawEntry;

  constructor(
    entries: readonly RawEntry[],
    place: Location,
    /** Such as `boundaryField/inlet`; empty for a whole file. */
    readonly path = '',
    readonly parent?: Dictionary,
  ) {
    this.file = place.file;
    this.line = place.line;
    this.undefinedMacro = entries.find((raw) => raw.fault !== undefined);
    const all = entries.filter((raw) => raw.fault === undefined).map((raw) => new Entry(raw, this));
    const header = all.find((entry) => entry.path === 'FoamFile' && entry.isDictionary);
    this.header = header?.dictionary();
    this.entries = all.filter((entry) => entry !== header);
    this.patterns = this.entries.filter((entry) => entry.isPattern);
    for (const entry of this.entries) this.byKeyword.set(entry.keyword, entry);
  }

  /** Reads `{ ... }` inside a value or a list. `name` extends the path in its messages. */
  static from(reader: TokenReader, name?: string): Dictionary {
    const token = reader.braces();
    return new Dictionary(token.entries, token, [reader.path, name].filter(Boolean).join('/'));
  }

  keywords(): string[] {
    return this.entries.map((entry) => entry.keyword);
  }

  /** The entry with exactly this keyword. */
  findLiteral(keyword: string): Entry | undefined {
    const entry = this.byKeyword.get(keyword);
    if (entry !== undefined) return entry;
    this.refuseSwallowed(keyword);
    if (this.undefinedMacro?.fault === undefined) return undefined;
    const { file, line, fault } = this.undefinedMacro;
    throw new InputError({ file, line, entry: this.path, text: fault });
  }

  /** The entry with this keyword, or else the last one whose regular expression matches it. */
  find(keyword: string): Entry | undefined {
    return (
      this.findLiteral(keyword) ??
      this.patterns.findLast((entry) => matchesPattern(entry.keyword, keyword))
    );
  }

  has(keyword: string): boolean {
    return this.find(keyword) !== undefined;
  }

  get(keyword: string): Entry {
    const entry = this.find(keyword);
    if (entry !== undefined) return entry;
    const text = `The entry "${keyword}" is missing.`;
    const similar = this.byKeyword.get(closestName(keyword, this.keywords()) ?? keyword);
    if (similar === undefined) throw this.error(text);
    throw similar.error(`${text} Did you mean "${keyword}" here?`);
  }

  dictionary(keyword: string): Dictionary {
    return this.get(keyword).dictionary();
  }

  optionalDictionary(keyword: string): Dictionary | undefined {
    return this.find(keyword)?.dictionary();
  }

  word(keyword: string, fallback?: string): string {
    return this.value(keyword, fallback, (entry) => entry.word());
  }

  choice<Name extends string>(
    keyword: string,
    names: readonly Name[],
    fallback?: NoInfer<Name>,
  ): Name {
    return this.value(keyword, fallback, (entry) => entry.choice(names));
  }

  number(keyword: string, fallback?: number): number {
    return this.value(keyword, fallback, (entry) => entry.number());
  }

  integer(keyword: string, fallback?: number): number {
    return this.value(keyword, fallback, (entry) => entry.integer());
  }

  boolean(keyword: string, fallback?: boolean): boolean {
    return this.value(keyword, fallback, (entry) => entry.boolean());
  }

  vector(keyword: string, fallback?: Vector): Vector {
    return this.value(keyword, fallback, (entry) => entry.vector());
  }

  numbers(keyword: string, fallback?: number[]): number[] {
    return this.value(keyword, fallback, (entry) => entry.numbers());
  }

  words(keyword: string, fallback?: string[]): string[] {
    return this.value(keyword, fallback, (entry) => entry.words());
  }

  dimensioned(keyword: string, expected?: Dimensions, fallback?: number): number {
    return this.value(keyword, fallback, (entry) => entry.dimensioned(expected));
  }

  /** A refusal at the entry `keyword` if there is one, or else at this dictionary. */
  refusal(text: string, keyword?: string): Refusal {
    const entry = keyword === undefined ? undefined : this.find(keyword);
    const { file, line, path } = entry ?? this;
    return { file, line, entry: path || undefined, text };
  }

  error(text: string, keyword?: string): InputError {
    return new InputError(this.refusal(text, keyword));
  }

  private value<Value>(
    keyword: string,
    fallback: Value | undefined,
    read: (entry: Entry) => Value,
  ): Value {
    return fallback !== undefined && !this.has(keyword) ? fallback : read(this.get(keyword));
  }

  /** Without its semicolon, an entry takes the next as part of its value, which then seems absent. */
  private refuseSwallowed(keyword: string): void {
    for (const { tokens, path } of this.entries) {
      for (let index = 1; index < tokens.length - 1; index++) {
        const [before, token] = [tokens[index - 1], tokens[index]];
        if (token.kind !== 'word' || token.text !== keyword) continue;
        if (before.kind === 'word' && before.line === token.line) continue;
        const text = `A ";" is missing before "${keyword}".`;
        throw new InputError({ file: before.file, line: before.line, entry: path, text });
      }
    }
  }
}
