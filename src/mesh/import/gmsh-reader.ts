import { InputError } from '../../foam/errors.ts';
import { END, NEWLINE, RETURN, SPACE, type Scanner } from '../../foam/scanner.ts';

/** The values of a Gmsh file, which are the same in the same order whether as text or as bytes. */
export class GmshReader {
  readonly version: 2 | 4;
  readonly isBinary: boolean;
  private readonly sizeBytes: number;
  private readonly view: DataView;
  private littleEndian = true;

  /** Starts after `$MeshFormat`. */
  constructor(readonly scanner: Scanner) {
    const { bytes } = scanner;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const version = scanner.number();
    if (version !== 4.1 && Math.floor(version) !== 2) {
      throw scanner.error(`Gmsh format ${version} is not supported. Save as version 4.1 or 2.2.`);
    }
    this.version = version === 4.1 ? 4 : 2;
    this.isBinary = scanner.label() === 1;
    this.sizeBytes = scanner.label();
    if (!this.isBinary) return;
    if (this.sizeBytes !== 8 && (this.sizeBytes !== 4 || this.version === 2)) {
      throw scanner.error(`A data size of ${this.sizeBytes} bytes is not supported.`);
    }
    this.startData();
    const one = this.integer();
    if (one !== 1 && one !== 1 << 24) throw this.error('The binary data is damaged.');
    this.littleEndian = one === 1;
  }

  /** The next line that holds anything, without its end; undefined after the last. */
  line(): string | undefined {
    const { scanner } = this;
    if (scanner.peek() === END) return undefined;
    const { bytes, offset: start } = scanner;
    let end = start;
    while (end < bytes.length && bytes[end] !== NEWLINE && bytes[end] !== RETURN) end++;
    scanner.offset = end;
    return scanner.text(start, Math.min(end, start + 1000)).trim();
  }

  /** Binary data starts right after the end of the line, and may itself start with white space. */
  startData(): void {
    const { scanner } = this;
    if (!this.isBinary) return;
    while ([SPACE, RETURN].includes(scanner.bytes[scanner.offset])) scanner.offset++;
    this.take(1);
  }

  integer(): number {
    if (this.isBinary) return this.view.getInt32(this.take(4), this.littleEndian);
    const value = this.scanner.number();
    if (!Number.isSafeInteger(value)) throw this.error(`Expected a whole number, not ${value}.`);
    return value;
  }

  /** A count or a tag, which format 4 stores in more bytes than other integers. */
  size(): number {
    if (!this.isBinary) return this.scanner.label();
    if (this.version === 2 || this.sizeBytes === 4) {
      return this.view.getUint32(this.take(4), this.littleEndian);
    }
    const at = this.take(8);
    const low = this.view.getUint32(at + (this.littleEndian ? 0 : 4), this.littleEndian);
    const high = this.view.getUint32(at + (this.littleEndian ? 4 : 0), this.littleEndian);
    return low + high * 2 ** 32;
  }

  real(): number {
    if (!this.isBinary) return this.scanner.number();
    const value = this.view.getFloat64(this.take(8), this.littleEndian);
    if (!Number.isFinite(value)) throw this.error('Numbers must be finite.');
    return value;
  }

  /** A binary file has no lines to speak of, so its errors name a byte. */
  error(text: string, offset = this.scanner.offset): InputError {
    if (!this.isBinary) return this.scanner.error(text, offset);
    return new InputError({ file: this.scanner.file, text: `At byte ${offset}: ${text}` });
  }

  private take(length: number): number {
    const { scanner } = this;
    if (scanner.offset + length > scanner.bytes.length) {
      throw this.error('The file ends in the middle of its data. Was it cut short?');
    }
    scanner.offset += length;
    return scanner.offset - length;
  }
}
