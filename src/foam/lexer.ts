import { InputError } from './errors.ts';
import { LIMITS, TOO_DEEP } from './limits.ts';
import {
  COMPONENTS,
  isFieldType,
  readIntegerList,
  readNumberList,
  typeOfWidth,
} from './read-lists.ts';
import { CLOSE, CLOSE_BRACE, END, NEWLINE, OPEN, OPEN_BRACE, RETURN } from './scanner.ts';
import { MINUS, NINE, SLASH, SPACE, TAB, ZERO } from './scanner.ts';
import type { BinaryLayout, Scanner } from './scanner.ts';
import type { DimensionsToken, NumberToken, PackedToken, FileLine, TextToken } from './tokens.ts';

/** `$name` or `${name}`, or `#name`, with the text after the sign. */
export interface SignedLexeme extends FileLine {
  readonly kind: 'macro' | 'directive';
  readonly text: string;
}

/** A token before brackets are paired and macros expanded. */
export type Lexeme = (TextToken | NumberToken | DimensionsToken | PackedToken | SignedLexeme) & {
  /** The column of the first thing on a line; -1 for all that follow it. Used to place mistakes. */
  readonly indent: number;
};

const code = (character: string): number => character.charCodeAt(0);
const [QUOTE, HASH, DOLLAR, BACKSLASH, OPEN_SQUARE, CLOSE_SQUARE] = Array.from('"#$\\[]', code);
const PUNCTUATION = new Set(Array.from('(){};]', code));
const ENDS_WORD = new Set(Array.from('";{}', code));
const ENDS_OUTSIDE_BRACKETS = new Set(Array.from(')[]', code));
const LONGEST_TEXT = 2 ** 20;
const TAB_WIDTH = 4;

export function isSymbol(lexeme: Lexeme | undefined, text: string): boolean {
  return lexeme?.kind === 'punctuation' && lexeme.text === text;
}

/** Cuts a file into lexemes. It notes the header's `format` on the way, which says how lists are stored. */
export class Lexer {
  readonly lexemes: Lexeme[] = [];
  private line = 0;
  private indent = -1;
  private headerStart = -1;

  constructor(private readonly scanner: Scanner) {}

  readAll(): Lexeme[] {
    while (this.scanner.peek() !== END) this.readNext();
    return this.lexemes;
  }

  /** Reads the `FoamFile` header if the file starts with one, and stops after it. */
  readHeader(): Lexeme[] {
    const { scanner } = this;
    scanner.peek();
    if (scanner.text(scanner.offset, scanner.offset + 8) !== 'FoamFile') return [];
    do this.readNext();
    while (this.headerStart >= 0 && scanner.peek() !== END);
    return this.lexemes;
  }

  private readNext(): void {
    const { scanner, lexemes } = this;
    const byte = scanner.peek();
    if (lexemes.length >= LIMITS.tokens) {
      throw scanner.error(
        `The file has more than the limit of ${LIMITS.tokens} words and numbers.`,
      );
    }
    const line = scanner.lineAt();
    this.indent = line > this.line ? this.column() : -1;
    this.line = line;

    const start = scanner.offset;
    if (PUNCTUATION.has(byte)) this.readPunctuation(byte);
    else if (byte === QUOTE) this.push('string', this.readString());
    else if (byte === OPEN_SQUARE) this.push('dimensions', this.readDimensions());
    else if (byte === DOLLAR) this.push('macro', this.readMacro());
    else if (byte === HASH) this.readDirective();
    else if (byte === MINUS && scanner.bytes[start + 1] === DOLLAR) {
      scanner.offset++;
      this.push('directive', 'neg');
    } else if (byte < SPACE) {
      throw scanner.error(
        `This is not text (byte ${byte}). Is the file damaged, or binary without "format binary;" in its header?`,
      );
    } else if (!this.readNumber(start)) this.readWordOrList();
  }

  private push(kind: TextToken['kind'] | SignedLexeme['kind'] | 'dimensions', text: string): void {
    const { line, indent } = this;
    this.lexemes.push({ kind, text, file: this.scanner.file, line, indent });
  }

  private column(): number {
    const { bytes, offset } = this.scanner;
    let column = 0;
    for (let index = offset - 1; index >= 0; index--) {
      if (bytes[index] === NEWLINE || bytes[index] === RETURN) break;
      column += bytes[index] === TAB ? TAB_WIDTH : 1;
    }
    return column;
  }

  /** The text from `start` to `end`; reading goes on `skip` bytes later. */
  private take(start: number, end: number, skip = 0): string {
    const { scanner } = this;
    if (end - start > LONGEST_TEXT) {
      throw scanner.error(`This text is longer than the limit of ${LONGEST_TEXT} bytes.`);
    }
    scanner.offset = end + skip;
    return scanner.text(start, end);
  }

  private readPunctuation(byte: number): void {
    this.scanner.offset++;
    this.push('punctuation', String.fromCharCode(byte));
    if (byte === CLOSE_BRACE && this.headerStart >= 0) {
      this.scanner.binary = this.binaryLayout(this.lexemes.slice(this.headerStart));
      this.headerStart = -1;
    }
  }

  private binaryLayout(header: readonly Lexeme[]): BinaryLayout | undefined {
    const texts = header.map((lexeme) => ('text' in lexeme ? lexeme.text : ''));
    const valueOf = (key: string): string => texts[texts.indexOf(key) + 1] ?? '';
    if (valueOf('format') !== 'binary') return undefined;
    const arch = valueOf('arch');
    const bytesOf = (name: string, bits: string): 4 | 8 => {
      const stated = new RegExp(`${name}=(\\d+)`).exec(arch)?.[1] ?? bits;
      if (stated === '32' || stated === '64') return stated === '32' ? 4 : 8;
      throw this.scanner.error(`Binary files must have ${name}=32 or ${name}=64 in "arch".`);
    };
    return {
      labelBytes: bytesOf('label', '32'),
      scalarBytes: bytesOf('scalar', '64'),
      littleEndian: !arch.includes('MSB'),
    };
  }

  private readNumber(start: number): boolean {
    const { scanner, line, indent } = this;
    const value = scanner.tryNumber();
    if (Number.isNaN(value)) return false;
    const text = scanner.text(start, scanner.offset);
    if (!Number.isFinite(value)) throw scanner.error(`The number ${text} is too large.`);
    this.lexemes.push({ kind: 'number', value, text, file: scanner.file, line, indent });
    return true;
  }

  /** A word may hold paired brackets, as `div(phi,U)` does, but no white space. */
  private wordEnd(start: number): number {
    const { scanner } = this;
    const { bytes } = scanner;
    let depth = 0;
    let outermost = start;
    let end = start;
    for (; end < bytes.length; end++) {
      const byte = bytes[end];
      if (byte <= SPACE || ENDS_WORD.has(byte)) break;
      if ((byte === SLASH || byte >= 0xa0) && scanner.blankLength(end) > 0) break;
      if (depth === 0 && ENDS_OUTSIDE_BRACKETS.has(byte)) break;
      if (byte === OPEN && depth++ === 0) outermost = end;
      if (byte === CLOSE) depth--;
      if (depth > LIMITS.nesting) throw scanner.error(TOO_DEEP);
    }
    // In `uniform(1 0 0)` the bracket opens a list.
    return depth > 0 ? outermost : end;
  }

  private readWordOrList(): void {
    const { scanner } = this;
    const { offset } = scanner;
    const type = /^List<(\w+)>/.exec(scanner.bytes[offset] === code('L') ? this.ahead(24) : '');
    const isBinaryBool = type?.[1] === 'bool' && scanner.binary !== undefined;
    if (type !== null && (isFieldType(type[1]) || type[1] === 'label' || isBinaryBool)) {
      scanner.offset += type[0].length;
      if (this.readPacked(type[1])) return;
      scanner.offset = offset;
    }
    const word = this.take(offset, this.wordEnd(offset));
    if (word === 'FoamFile') this.headerStart = this.lexemes.length;
    this.push('word', word);
    if (word === 'nonuniform') this.readUntypedList();
  }

  private ahead(length: number): string {
    const { bytes, offset } = this.scanner;
    return this.scanner.text(offset, Math.min(offset + length, bytes.length));
  }

  /** False for a hand-written list with macros in it, which is then read token by token. */
  private readPacked(type: string): boolean {
    const { scanner, line, indent } = this;
    if (scanner.peek() === DOLLAR || scanner.peek() === HASH) return false;
    const { offset } = scanner;
    try {
      const { length, values } = isFieldType(type)
        ? readNumberList(scanner, type)
        : readIntegerList(scanner, type === 'bool' ? 'bool' : 'label');
      const components = isFieldType(type) ? COMPONENTS[type] : 1;
      const { file } = scanner;
      this.lexemes.push({ kind: 'packed', type, components, length, values, file, line, indent });
      return true;
    } catch (error) {
      const byte = scanner.bytes[scanner.offset];
      if (scanner.binary || (byte !== DOLLAR && byte !== HASH)) throw error;
      scanner.offset = offset;
      return false;
    }
  }

  /** After `nonuniform`, scripts often leave out `List<vector>`. The first item then tells the type. */
  private readUntypedList(): void {
    const { scanner } = this;
    const byte = scanner.peek();
    if (scanner.binary || (byte !== OPEN && (byte < ZERO || byte > NINE))) return;
    const first = /^\d*\s*\(\s*(?:\(([^()$#/]*)\)|[-+.\d])/.exec(this.ahead(400));
    if (first === null) return;
    const width = first[1]?.trim().split(/\s+/).length ?? 1;
    const type = typeOfWidth(width);
    this.indent = -1;
    if (type !== undefined) this.readPacked(type);
  }

  private readString(): string {
    const { scanner } = this;
    const { bytes, offset } = scanner;
    // OpenFOAM ends a string at the line unless that ends in a backslash.
    for (let end = offset + 1; end < bytes.length; end++) {
      const byte = bytes[end];
      if (byte === QUOTE) {
        const text = this.take(offset + 1, end, 1);
        return text.replace(/\\(\r\n?|[^])/g, (escape, next: string) => {
          if (next === '"') return next;
          return /[\r\n]/.test(next) ? '\n' : escape;
        });
      }
      if (byte === NEWLINE || byte === RETURN) break;
      if (byte === BACKSLASH)
        end += bytes[end + 1] === RETURN && bytes[end + 2] === NEWLINE ? 2 : 1;
    }
    throw scanner.error('The closing quote of this string is missing.');
  }

  private readDimensions(): string {
    const { scanner } = this;
    const { bytes, offset } = scanner;
    for (let end = offset + 1; end < bytes.length && bytes[end] !== code(';'); end++) {
      if (bytes[end] !== CLOSE_SQUARE) continue;
      const text = this.take(offset + 1, end, 1).replace(/\/\/.*|\/\*[^]*?(\*\/|$)/g, ' ');
      return text.replace(/\s+/g, ' ').trim();
    }
    throw scanner.error('This "[" is never closed with "]".');
  }

  /** The text between the brace at `open` and its partner. */
  private readBraced(open: number): string {
    const { bytes } = this.scanner;
    for (let end = open, depth = 0; end < bytes.length; end++) {
      if (bytes[end] === OPEN_BRACE) depth++;
      if (bytes[end] === CLOSE_BRACE && --depth === 0) return this.take(open + 1, end, 1);
    }
    throw this.scanner.error('This "{" is never closed with "}".');
  }

  private readMacro(): string {
    const { bytes, offset } = this.scanner;
    if (bytes[offset + 1] === OPEN_BRACE) return `{${this.readBraced(offset + 1)}}`;
    return this.take(offset + 1, this.wordEnd(offset + 1));
  }

  private readDirective(): void {
    const { scanner } = this;
    const { bytes, offset } = scanner;
    if (bytes[offset + 1] === OPEN_BRACE) return this.push('verbatim', this.readVerbatim());
    const name = /^#(\w*)/.exec(this.ahead(40))?.[1] ?? '';
    scanner.offset += name.length + 1;
    this.push('directive', name);
    this.indent = -1;
    if (name === 'eval') this.readEvalArgument();
    if (/^include(Func|Model|Constraint)$/.test(name) && scanner.peek() !== QUOTE) {
      this.push('string', this.readCall());
    }
  }

  private readVerbatim(): string {
    const { bytes, offset } = this.scanner;
    for (let end = offset + 2; end < bytes.length; end++) {
      if (bytes[end] === HASH && bytes[end + 1] === CLOSE_BRACE) {
        return this.take(offset + 2, end, 2).replace(/\r\n?/g, '\n');
      }
    }
    throw this.scanner.error('This "#{" is never closed with "#}".');
  }

  /** What follows `#eval` in braces is an expression, not dictionary tokens. */
  private readEvalArgument(): void {
    const { scanner } = this;
    if (scanner.peek() === OPEN_BRACE) this.push('verbatim', this.readBraced(scanner.offset));
  }

  /** `name` or `name(arguments)`, where the arguments may hold spaces and span lines. */
  private readCall(): string {
    const { scanner } = this;
    const { bytes, offset } = scanner;
    const name = this.take(offset, offset + (/^[\w.:/-]*/.exec(this.ahead(200))?.[0].length ?? 0));
    if (scanner.peek() !== OPEN) return name;
    const open = scanner.offset;
    for (let end = open, depth = 0; end < bytes.length; end++) {
      if (bytes[end] === OPEN) depth++;
      if (bytes[end] === CLOSE && --depth === 0) return name + this.take(open, end + 1);
    }
    throw scanner.error('This "(" is never closed with ")".');
  }
}

export function errorAt({ file, line }: FileLine, text: string, entry?: string): InputError {
  return new InputError({ file, line, entry: entry || undefined, text });
}
