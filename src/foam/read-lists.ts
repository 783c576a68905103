import { LIMITS } from './limits.ts';
import { CLOSE, CLOSE_BRACE, END, OPEN, OPEN_BRACE } from './scanner.ts';
import type { BinaryLayout, Scanner } from './scanner.ts';

/** The numbers in one item of each type of list. */
export const COMPONENTS = {
  scalar: 1,
  vector: 3,
  sphericalTensor: 1,
  symmTensor: 6,
  tensor: 9,
} as const;

export type FieldType = keyof typeof COMPONENTS;

export function isFieldType(name: string): name is FieldType {
  return Object.hasOwn(COMPONENTS, name);
}

/** The type whose items have this many numbers. */
export function typeOfWidth(width: number): FieldType | undefined {
  return Object.keys(COMPONENTS)
    .filter(isFieldType)
    .find((type) => COMPONENTS[type] === width);
}

export interface NumberList<Values> {
  readonly length: number;
  /** Holds a single item where the file had the form `1000{0}`. */
  readonly values: Values;
}

/** Counts the items of the list that opens here, without moving. */
function countItems(scanner: Scanner): number {
  const start = scanner.offset++;
  let count = 0;
  for (let depth = 0; ;) {
    const byte = scanner.peek();
    if (byte === END) throw scanner.unexpected('")"');
    if (byte === CLOSE && depth === 0) break;
    if (byte === OPEN || byte === CLOSE) {
      scanner.offset++;
      depth += byte === OPEN ? 1 : -1;
    } else {
      scanner.number();
      // A number directly before a bracket is the length of an inner list.
      if (scanner.peek() === OPEN) continue;
    }
    if (depth === 0) count++;
  }
  scanner.offset = start;
  return count;
}

/** The start of a list: its length, declared or counted, and where that was written. */
export interface ListStart {
  readonly length: number;
  readonly offset: number;
}

export function readLength(scanner: Scanner): ListStart {
  const isCounted = scanner.peek() !== OPEN;
  const { offset } = scanner;
  if (!isCounted) return { length: countItems(scanner), offset };
  const length = scanner.tryNumber();
  if (!Number.isInteger(length) || length < 0) {
    scanner.offset = offset;
    throw scanner.unexpected('a list, or its length');
  }
  if (length > LIMITS.listLength) {
    const text = `The list declares ${length} items; the limit is ${LIMITS.listLength}.`;
    throw scanner.error(text, offset);
  }
  return { length, offset };
}

export function wrongLength(scanner: Scanner, start: ListStart, found: number | string): Error {
  return scanner.error(`The list declares ${start.length} items, but has ${found}.`, start.offset);
}

/** Takes the opening bracket, and refuses a length that cannot fit before any memory is given to it. */
export function openText(scanner: Scanner, start: ListStart, leastBytes: number): void {
  if (scanner.peek() !== OPEN) throw scanner.unexpected('"("');
  if (start.length * leastBytes > scanner.bytes.length - scanner.offset) {
    throw wrongLength(scanner, start, countItems(scanner));
  }
  scanner.offset++;
}

export function closeText(scanner: Scanner, start: ListStart): void {
  const byte = scanner.peek();
  const { offset } = scanner;
  if (byte === OPEN || !Number.isNaN(scanner.tryNumber())) {
    scanner.offset = start.offset;
    scanner.label();
    scanner.peek();
    throw wrongLength(scanner, start, countItems(scanner));
  }
  scanner.offset = offset;
  scanner.expect(CLOSE);
}

/** OpenFOAM writes no brackets around an empty binary list. */
function takeBinary(scanner: Scanner, size: number): DataView {
  const { bytes } = scanner;
  if (size === 0 && scanner.peek() !== OPEN) return new DataView(new ArrayBuffer(0));
  scanner.expect(OPEN);
  const left = bytes.length - scanner.offset;
  if (size >= left) {
    throw scanner.error(
      `The binary list needs ${size} bytes, but the file ends after ${left}. Was it cut short?`,
    );
  }
  if (bytes[scanner.offset + size] !== CLOSE) {
    throw scanner.error(
      'The binary list does not end where its length says. Check "format" and "arch" in the ' +
        'header, and that the file was not saved by a text editor.',
    );
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset + scanner.offset, size);
  scanner.skipRaw(size + 1);
  return view;
}

function binaryScalars(scanner: Scanner, layout: BinaryLayout, count: number): Float64Array {
  const { scalarBytes, littleEndian } = layout;
  const view = takeBinary(scanner, count * scalarBytes);
  const values = new Float64Array(count);
  for (let index = 0; index < count; index++) {
    const value =
      scalarBytes === 8
        ? view.getFloat64(8 * index, littleEndian)
        : view.getFloat32(4 * index, littleEndian);
    if (!Number.isFinite(value)) {
      throw scanner.error(
        `Number ${index} of the binary list is ${value}. Numbers must be finite.`,
      );
    }
    values[index] = value;
  }
  return values;
}

function binaryLabels(scanner: Scanner, layout: BinaryLayout, count: number): Int32Array {
  const { labelBytes, littleEndian } = layout;
  const view = takeBinary(scanner, count * labelBytes);
  const labels = new Int32Array(count);
  const low = labelBytes === 8 && !littleEndian ? 4 : 0;
  for (let index = 0; index < count; index++) {
    const label = view.getInt32(labelBytes * index + low, littleEndian);
    if (labelBytes === 8 && view.getInt32(8 * index + 4 - low, littleEndian) !== label >> 31) {
      throw scanner.error(`Label ${index} of the binary list does not fit in 32 bits.`);
    }
    labels[index] = label;
  }
  return labels;
}

function readItem(scanner: Scanner, type: FieldType, values: Float64Array, index: number): void {
  if (type === 'scalar') {
    values[index] = scanner.number();
    return;
  }
  const width = COMPONENTS[type];
  scanner.expect(OPEN);
  for (let component = 0; component < width; component++) {
    values[width * index + component] = scanner.number();
  }
  scanner.expect(CLOSE);
}

/** Reads `N(...)`, `(...)` or `N{...}`, as text or binary. */
export function readNumberList(scanner: Scanner, type: FieldType): NumberList<Float64Array> {
  const start = readLength(scanner);
  const { length } = start;
  const width = COMPONENTS[type];
  if (scanner.peek() === OPEN_BRACE) {
    const values = new Float64Array(width);
    scanner.offset++;
    readItem(scanner, type, values, 0);
    scanner.expect(CLOSE_BRACE);
    return { length, values };
  }
  if (scanner.binary && scanner.offset > start.offset) {
    return { length, values: binaryScalars(scanner, scanner.binary, length * width) };
  }
  openText(scanner, start, 2 * width);
  const values = new Float64Array(length * width);
  for (let index = 0; index < length; index++) {
    if (scanner.peek() === CLOSE) throw wrongLength(scanner, start, index);
    readItem(scanner, type, values, index);
  }
  closeText(scanner, start);
  return { length, values };
}

/** Reads a list of whole numbers, each of which must be from 0 to `bound - 1`. */
export function readLabelList(
  scanner: Scanner,
  bound: number,
  outOfRange: (label: number, index: number) => string,
): NumberList<Int32Array> {
  const start = readLength(scanner);
  const { length } = start;
  const checked = (label: number, index: number): number => {
    if (label < 0 || label >= bound) throw scanner.error(outOfRange(label, index));
    return label;
  };
  if (scanner.peek() === OPEN_BRACE) {
    scanner.offset++;
    const values = Int32Array.of(checked(scanner.label(), 0));
    scanner.expect(CLOSE_BRACE);
    return { length, values };
  }
  if (scanner.binary && scanner.offset > start.offset) {
    const values = binaryLabels(scanner, scanner.binary, length);
    for (let index = 0; index < length; index++) checked(values[index], index);
    return { length, values };
  }
  openText(scanner, start, 2);
  const values = new Int32Array(length);
  for (let index = 0; index < length; index++) {
    if (scanner.peek() === CLOSE) throw wrongLength(scanner, start, index);
    values[index] = checked(scanner.label(), index);
  }
  closeText(scanner, start);
  return { length, values };
}

/** Reads a `List<label>` or `List<bool>` in a dictionary, where negative labels occur too. */
export function readIntegerList(
  scanner: Scanner,
  type: 'label' | 'bool',
): NumberList<Float64Array> {
  const { binary } = scanner;
  const isCounted = scanner.peek() !== OPEN;
  const { offset } = scanner;
  if (binary && isCounted) {
    const { length } = readLength(scanner);
    if (scanner.peek() !== OPEN_BRACE) {
      if (type === 'label') {
        return { length, values: new Float64Array(binaryLabels(scanner, binary, length)) };
      }
      const view = takeBinary(scanner, length);
      return { length, values: Float64Array.from({ length }, (_, index) => view.getUint8(index)) };
    }
    scanner.offset = offset;
  }
  return readNumberList(scanner, 'scalar');
}
