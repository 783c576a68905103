import { shorten } from '../expr/suggest.ts';
import { InputError } from './errors.ts';
import { decodeText } from './read-bytes.ts';

/** Character codes, for the loops that read bytes. */
export const TAB = 9;
export const NEWLINE = 10;
export const RETURN = 13;
export const SPACE = 32;
export const OPEN = 40;
export const CLOSE = 41;
export const STAR = 42;
export const PLUS = 43;
export const MINUS = 45;
export const POINT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const NINE = 57;
export const SEMICOLON = 59;
export const LETTER_E = 101;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;
export const END = -1;

/** Every power of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const LONGEST_NUMBER = 1000;
const LOWER_CASE = 32;

const ENDS_NUMBER = new Uint8Array(256).fill(1, 0, SPACE + 1);
for (const character of '(){}[];/"') ENDS_NUMBER[character.charCodeAt(0)] = 1;

/** How the lists of a binary file are stored. */
export interface BinaryLayout {
  readonly labelBytes: 4 | 8;
  readonly scalarBytes: 4 | 8;
  readonly littleEndian: boolean;
}

/** A position in the bytes of a file. Numbers are read straight from the bytes, never via a string. */
export class Scanner {
  offset = 0;
  /** Set once the header has said `format binary`. */
  binary?: BinaryLayout;
  private countedTo = 0;
  private countedLines = 1;

  constructor(
    readonly bytes: Uint8Array,
    readonly file: string,
  ) {}

  /** Lines are counted only when asked for, which the long lists never do. */
  lineAt(offset = this.offset): number {
    const { bytes } = this;
    const end = Math.max(offset, this.countedTo);
    let between = 0;
    for (let index = Math.min(offset, this.countedTo); index < end; index++) {
      const byte = bytes[index];
      if (byte === NEWLINE || (byte === RETURN && bytes[index + 1] !== NEWLINE)) between++;
    }
    this.countedLines = Math.max(1, this.countedLines + (offset < end ? -between : between));
    this.countedTo = offset;
    return this.countedLines;
  }

  /** Moves past binary data, whose bytes are not lines. */
  skipRaw(length: number): void {
    this.lineAt();
    this.offset += length;
    this.countedTo = this.offset;
  }

  error(text: string, offset = this.offset): InputError {
    let last = Math.min(offset, this.bytes.length);
    // At the end of the file, the last line with anything on it is the place to look.
    if (last === this.bytes.length) while (last > 0 && this.bytes[last - 1] <= SPACE) last--;
    return new InputError({ file: this.file, line: this.lineAt(last), text });
  }

  unexpected(expected: string): InputError {
    if (this.peek() === END) {
      return this.error(`The file ends where ${expected} should follow. Was it cut short?`);
    }
    const ahead = this.text(this.offset, Math.min(this.offset + 40, this.bytes.length));
    const found = shorten(/^[^\s();]+/.exec(ahead)?.[0] ?? ahead[0]);
    const hint = /^[-+]?(nan|inf)/i.test(found) ? ' Numbers must be finite.' : '';
    return this.error(`Expected ${expected}, but found "${found}".${hint}`);
  }

  text(start: number, end: number): string {
    if (end - start > 32) return decodeText(this.bytes.subarray(start, end));
    let text = '';
    for (let index = start; index < end; index++) {
      const byte = this.bytes[index];
      if (byte > 127) return decodeText(this.bytes.subarray(start, end));
      text += String.fromCharCode(byte);
    }
    return text;
  }

  /** Skips white space and comments, and returns the byte after them without taking it. */
  peek(): number {
    const { bytes } = this;
    for (let offset = this.offset; offset < bytes.length; offset++) {
      const byte = bytes[offset];
      if (byte === SPACE || (byte >= TAB && byte <= RETURN)) continue;
      if (byte === SLASH || byte >= 0xa0) {
        const length = this.blankLength(offset);
        if (length > 0) {
          offset += length - 1;
          continue;
        }
      }
      this.offset = offset;
      return byte;
    }
    this.offset = bytes.length;
    return END;
  }

  expect(byte: number): void {
    if (this.peek() !== byte) throw this.unexpected(`"${String.fromCharCode(byte)}"`);
    this.offset++;
  }

  /** A whole number from 0 to 2^31 - 1. */
  label(): number {
    this.peek();
    const { bytes, offset: start } = this;
    let offset = start;
    let value = 0;
    for (; offset < bytes.length; offset++) {
      const digit = bytes[offset] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (offset === start || value > 0x7fffffff || !this.endsNumber(offset)) {
      throw this.unexpected('a whole number from 0 to 2147483647');
    }
    this.offset = offset;
    return value;
  }

  number(): number {
    this.peek();
    const start = this.offset;
    const value = this.tryNumber();
    if (Number.isFinite(value)) return value;
    this.offset = start;
    throw this.unexpected(Number.isNaN(value) ? 'a number' : 'a finite number');
  }

  /**
   * Takes the number that starts here, correctly rounded; gives NaN and stays put if there is none.
   * Digits below 2^53 and a power of ten up to 22 are both exact, so one product or quotient rounds
   * correctly (Clinger, 1990). Anything longer goes to the engine.
   */
  tryNumber(): number {
    const { bytes, offset: start } = this;
    const sign = bytes[start];
    let offset = sign === MINUS || sign === PLUS ? start + 1 : start;
    const first = offset;
    let digits = 0;
    let point = -1;
    for (; offset < bytes.length; offset++) {
      const byte = bytes[offset];
      if (byte >= ZERO && byte <= NINE) digits = digits * 10 + (byte - ZERO);
      else if (byte === POINT && point < 0) point = offset;
      else break;
    }
    if (offset - first === (point < 0 ? 0 : 1)) return NaN;
    let power = point < 0 ? 0 : point + 1 - offset;

    if (offset < bytes.length && (bytes[offset] | LOWER_CASE) === LETTER_E) {
      const exponentSign = bytes[++offset];
      if (exponentSign === MINUS || exponentSign === PLUS) offset++;
      const exponentStart = offset;
      let exponent = 0;
      while (bytes[offset] >= ZERO && bytes[offset] <= NINE) {
        exponent = exponent * 10 + (bytes[offset++] - ZERO);
      }
      if (offset === exponentStart) return NaN;
      power += exponentSign === MINUS ? -exponent : exponent;
    }
    if (!this.endsNumber(offset) || offset - start > LONGEST_NUMBER) return NaN;

    this.offset = offset;
    if (digits >= 2 ** 53 || power < -22 || power > 22) return Number(this.text(start, offset));
    const size = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
    return sign === MINUS ? -size : size;
  }

  /** The length of the comment, no-break space or stray byte-order mark that starts here, or 0. */
  blankLength(start: number): number {
    const { bytes } = this;
    const [first, second] = [bytes[start], bytes[start + 1]];
    if (first === 0xc2 && second === 0xa0) return 2;
    if (first === 0xef && second === 0xbb && bytes[start + 2] === 0xbf) return 3;
    if (first === 0xa0 && (start === 0 || bytes[start - 1] < 0x80 || bytes[start - 1] === 0xa0)) {
      return 1;
    }
    if (first !== SLASH) return 0;
    let end = start + 2;
    if (second === SLASH) {
      while (end < bytes.length && bytes[end] !== NEWLINE && bytes[end] !== RETURN) end++;
      return end - start;
    }
    if (second !== STAR) return 0;
    while (end < bytes.length && !(bytes[end] === STAR && bytes[end + 1] === SLASH)) end++;
    if (end >= bytes.length) throw this.error('This comment is never closed with "*/".', start);
    return end + 2 - start;
  }

  private endsNumber(offset: number): boolean {
    if (offset >= this.bytes.length) return true;
    const byte = this.bytes[offset];
    return ENDS_NUMBER[byte] === 1 || (byte >= 0xa0 && this.blankLength(offset) > 0);
  }
}
