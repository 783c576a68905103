import type { OutputFile } from './case-files.ts';
import { Dictionary, Entry } from './dictionary.ts';
import { formatGeneral } from './format-number.ts';
import { folderOf, nameOf } from './read-bytes.ts';
import { COMPONENTS, isFieldType } from './read-lists.ts';
import type { FieldType } from './read-lists.ts';
import { asDictionary, keywordText, quote, tokensText, unpack } from './tokens.ts';
import type { PackedToken, RawEntry, Token } from './tokens.ts';
import { DEFAULT_FORMAT, FULL_PRECISION } from './write-format.ts';
import type { WriteFormat } from './write-format.ts';
import { labelList, numberList, outputFile } from './write-lists.ts';
import type { FilePart } from './write-lists.ts';

/** Numbers that are written as `uniform ...` or `nonuniform List<...> ...`. */
export class FieldEntry {
  constructor(
    readonly type: FieldType,
    readonly values: Float64Array,
    /** Keeps all 64 bits, whatever the format's precision. */
    readonly exact: boolean,
  ) {}
}

export function fieldValues(
  type: FieldType,
  values: Float64Array,
  { exact = false } = {},
): FieldEntry {
  return new FieldEntry(type, values, exact);
}

/** A string is written as it stands; `quote` makes it a quoted one. Numbers keep all their digits. */
export type EntryValue =
  number | string | boolean | readonly EntryValue[] | Int32Array | FieldEntry | Entry | Content;

/** An entry whose value is undefined is left out. */
export interface Entries {
  readonly [keyword: string]: EntryValue | undefined;
}

/** A map keeps its order for any keyword, where an object moves numerals to the front. */
export type Content = Dictionary | Entries | ReadonlyMap<string, EntryValue | undefined>;

const INDENT = '    ';
const KEYWORD_WIDTH = 15;

/** Whether a name reads back as one word when it is written without quotes. */
export function isPlainWord(name: string): boolean {
  let flat = name;
  for (let level = 0; level < 10; level++)
    flat = flat.replace(/\([^()]*\)/g, (inner) => `_${inner.slice(1, -1)}_`);
  return (
    /^[^\s\p{Cc}"/\\;{}()[\]$#]+$/u.test(flat) &&
    !name.startsWith('(') &&
    Number.isNaN(Number(name))
  );
}

/** Any other name becomes the regular expression that matches just that name. */
function safeKeyword(name: string): string {
  if (isPlainWord(name) || /^"[^"\n\\]*"$/.test(name)) return name;
  return quote(name.replace(/[.*+?^$|\\()[\]{}]/g, '\\$&').replaceAll('/', '[/]'));
}

function isContent(value: EntryValue): value is Content {
  if (typeof value !== 'object' || Array.isArray(value)) return false;
  return !(value instanceof Entry || value instanceof FieldEntry || value instanceof Int32Array);
}

function isUniform(values: Float64Array, width: number): boolean {
  for (let index = width; index < values.length; index++) {
    if (values[index] !== values[index - width]) return false;
  }
  return true;
}

/** Collects the parts of one file. */
export class Printer {
  readonly parts: FilePart[] = [];
  private indent = '';

  constructor(private readonly format: WriteFormat) {}

  print(...parts: FilePart[]): void {
    this.parts.push(...parts);
  }

  header(path: string, className: string, note?: string): void {
    const { binary } = this.format;
    const name = nameOf(path);
    const FoamFile = {
      version: '2.0',
      format: binary ? 'binary' : 'ascii',
      class: className,
      arch: binary ? quote('LSB;label=32;scalar=64') : undefined,
      note: note && quote(note),
      location: quote(folderOf(path)),
      object: isPlainWord(name) ? name : quote(name),
    };
    this.content({ FoamFile });
    this.print('\n');
  }

  content(content: Content): void {
    if (content instanceof Dictionary) return this.rawEntries(content.entries);
    const pairs: Iterable<[string, EntryValue | undefined]> =
      content instanceof Map ? content : Object.entries(content);
    for (const [name, value] of pairs) {
      if (value === undefined) continue;
      const isOwnKeyword = value instanceof Entry && value.keyword === name;
      const keyword = isOwnKeyword ? keywordText(value) : safeKeyword(name);
      const isBlock = value instanceof Entry ? value.isDictionary : isContent(value);
      this.entry(keyword, isBlock, () => this.value(value));
    }
  }

  value(value: EntryValue): void {
    if (typeof value === 'number') this.print(formatGeneral(value));
    else if (typeof value !== 'object') this.print(String(value));
    else if (value instanceof Entry) this.tokens(value.tokens);
    else if (value instanceof FieldEntry) this.field(value);
    else if (value instanceof Int32Array)
      this.print('List<label> ', ...labelList(value, this.format));
    else if (isContent(value)) this.block(() => this.content(value));
    else this.list(() => this.spaced(value, (item) => this.value(item)));
  }

  private entry(keyword: string, isBlock: boolean, printValue: () => void): void {
    this.print(this.indent, isBlock ? keyword : `${keyword.padEnd(KEYWORD_WIDTH)} `);
    printValue();
    this.print(isBlock ? '\n' : ';\n');
  }

  private rawEntries(entries: readonly RawEntry[]): void {
    for (const entry of entries.filter(({ fault }) => fault === undefined)) {
      const isBlock = asDictionary(entry.tokens) !== undefined;
      this.entry(keywordText(entry), isBlock, () => this.tokens(entry.tokens));
    }
  }

  private indented(printInside: () => void): void {
    const outer = this.indent;
    this.indent += INDENT;
    printInside();
    this.indent = outer;
  }

  private block(printInside: () => void): void {
    this.print(`\n${this.indent}{\n`);
    this.indented(printInside);
    this.print(`${this.indent}}`);
  }

  private list(printInside: () => void): void {
    this.print('(');
    this.indented(printInside);
    this.print(')');
  }

  private spaced<Item>(items: readonly Item[], printItem: (item: Item) => void): void {
    items.forEach((item, index) => {
      if (index > 0) this.print(' ');
      printItem(item);
    });
  }

  private tokens(tokens: readonly Token[]): void {
    this.spaced(tokens, (token) => {
      if (token.kind === 'list') this.list(() => this.tokens(token.items));
      else if (token.kind === 'dictionary') this.block(() => this.rawEntries(token.entries));
      else if (token.kind === 'packed') this.packed(token);
      else this.print(tokensText([token]));
    });
  }

  /** A list that came from the user's own file is data, and loses no digits. */
  private packed(token: PackedToken): void {
    const { type } = token;
    const values = unpack(token);
    if (isFieldType(type)) return this.typedList(type, values, FULL_PRECISION);
    if (type === 'label' && this.format.binary) return this.value(new Int32Array(values));
    const asText = { ...this.format, binary: false, precision: FULL_PRECISION };
    this.print(type === 'label' ? 'List<label> ' : '', ...numberList(values, 0, asText));
  }

  private typedList(type: FieldType, values: Float64Array, precision: number): void {
    const width = type === 'scalar' ? 0 : COMPONENTS[type];
    this.print(`List<${type}> `, ...numberList(values, width, { ...this.format, precision }));
  }

  private field({ type, values, exact }: FieldEntry): void {
    const width = COMPONENTS[type];
    const precision = exact || this.format.binary ? FULL_PRECISION : this.format.precision;
    if (!isUniform(values, width)) {
      this.print('nonuniform ');
      return this.typedList(type, values, precision);
    }
    // An empty list is uniform too, which every reader takes in every format.
    const item = Array.from({ length: width }, (_, index) =>
      formatGeneral(values[index] ?? 0, precision),
    );
    this.print(type === 'scalar' ? `uniform ${item[0]}` : `uniform (${item.join(' ')})`);
  }
}

/** A dictionary with its `FoamFile` header. Throws a `RangeError` at once if a number is not finite. */
export function dictionaryFile(
  path: string,
  content: Content,
  format = DEFAULT_FORMAT,
  className = 'dictionary',
): OutputFile {
  const printer = new Printer(format);
  printer.header(path, className);
  printer.content(content);
  return outputFile(path, printer.parts, format.compress);
}
