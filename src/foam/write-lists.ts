import { Gzip } from 'fflate';
import type { OutputFile } from './case-files.ts';
import { NUMBER_BYTES, putLabel, putNumber } from './format-number.ts';
import type { Faces } from './read-faces.ts';
import { CLOSE, NEWLINE, OPEN, SPACE } from './scanner.ts';
import type { WriteFormat } from './write-format.ts';

/** A stretch of a file: text, or a long list whose bytes are made only when they are asked for. */
export type FilePart = string | (() => Iterable<Uint8Array>);

const PIECE_BYTES = 2 ** 20;

/** Writes item `index` at `offset`, and returns the offset after it. */
type PutItem = (bytes: Uint8Array, offset: number, index: number) => number;

function putItems(bytes: Uint8Array, first: number, end: number, put: PutItem): number {
  let offset = 0;
  for (let index = first; index < end; index++) {
    offset = put(bytes, offset, index);
    bytes[offset++] = NEWLINE;
  }
  return offset;
}

/** No item, with its line end, may take more than `itemBytes`. */
function textList(length: number, itemBytes: number, put: PutItem): FilePart[] {
  function* pieces(): Iterable<Uint8Array> {
    const perPiece = Math.ceil(PIECE_BYTES / itemBytes);
    const bytes = new Uint8Array(Math.min(perPiece, length) * itemBytes);
    for (let first = 0; first < length; first += perPiece) {
      yield bytes.slice(0, putItems(bytes, first, Math.min(first + perPiece, length), put));
    }
  }
  return [`\n${length}\n(\n`, pieces, ')\n'];
}

/** The bytes are those of the host, and every host of WebGPU is little-endian. */
function binaryList(length: number, values: Float64Array | Int32Array): FilePart[] {
  if (length === 0) return ['\n0\n'];
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  function* pieces(): Iterable<Uint8Array> {
    for (let offset = 0; offset < bytes.length; offset += PIECE_BYTES) {
      yield bytes.slice(offset, offset + PIECE_BYTES);
    }
  }
  return [`\n${length}\n(`, pieces, ')\n'];
}

/** Checked before the first byte is made, so that no file is left half written. */
function requireFinite(values: Float64Array): void {
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) {
      throw new RangeError(`Cannot write a list whose number ${index} is ${values[index]}.`);
    }
  }
}

/** `width` is the number of components in brackets, or 0 for bare scalars. */
export function numberList(values: Float64Array, width: number, format: WriteFormat): FilePart[] {
  requireFinite(values);
  const { precision } = format;
  const length = values.length / Math.max(width, 1);
  if (format.binary) return binaryList(length, values);
  if (width === 0) {
    return textList(length, NUMBER_BYTES, (bytes, offset, index) =>
      putNumber(bytes, offset, values[index], precision),
    );
  }
  return textList(length, width * NUMBER_BYTES, (bytes, start, index) => {
    let offset = start;
    for (let component = 0; component < width; component++) {
      bytes[offset] = component === 0 ? OPEN : SPACE;
      offset = putNumber(bytes, offset + 1, values[width * index + component], precision);
    }
    bytes[offset] = CLOSE;
    return offset + 1;
  });
}

const LABEL_BYTES = 12;

/** As text, the labels must not be negative. */
export function labelList(labels: Int32Array, format: WriteFormat): FilePart[] {
  if (format.binary) return binaryList(labels.length, labels);
  return textList(labels.length, LABEL_BYTES, (bytes, offset, index) =>
    putLabel(bytes, offset, labels[index]),
  );
}

/** A `faceCompactList` in binary, a `faceList` as text. */
export function faceList({ faceStarts, facePoints }: Faces, format: WriteFormat): FilePart[] {
  if (format.binary) return [...labelList(faceStarts, format), ...labelList(facePoints, format)];
  const length = faceStarts.length - 1;
  let largest = 0;
  for (let face = 0; face < length; face++) {
    largest = Math.max(largest, faceStarts[face + 1] - faceStarts[face]);
  }
  return textList(length, (largest + 1) * LABEL_BYTES, (bytes, start, face) => {
    let offset = putLabel(bytes, start, faceStarts[face + 1] - faceStarts[face]);
    for (let corner = faceStarts[face]; corner < faceStarts[face + 1]; corner++) {
      bytes[offset] = corner === faceStarts[face] ? OPEN : SPACE;
      offset = putLabel(bytes, offset + 1, facePoints[corner]);
    }
    bytes[offset] = CLOSE;
    return offset + 1;
  });
}

function* encode(parts: readonly FilePart[]): Iterable<Uint8Array> {
  const encoder = new TextEncoder();
  let text = '';
  for (const part of parts) {
    if (typeof part === 'string') text += part;
    else {
      yield encoder.encode(text);
      text = '';
      yield* part();
    }
  }
  yield encoder.encode(text);
}

function* gzip(pieces: Iterable<Uint8Array>): Iterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  // Without a time stamp, the same content always gives the same bytes.
  const stream = new Gzip({ level: 1, mtime: 0 }, (piece) => ready.push(piece));
  for (const piece of pieces) {
    stream.push(piece);
    yield* ready.splice(0);
  }
  stream.push(new Uint8Array(0), true);
  yield* ready;
}

/** The arrays behind the parts must stay unchanged until the content has been read. */
export function outputFile(
  path: string,
  parts: readonly FilePart[],
  compress: boolean,
): OutputFile {
  const pieces = (): Iterable<Uint8Array> => (compress ? gzip(encode(parts)) : encode(parts));
  return {
    path: compress ? `${path}.gz` : path,
    content: { [Symbol.iterator]: () => pieces()[Symbol.iterator]() },
  };
}
