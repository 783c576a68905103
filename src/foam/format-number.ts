import { LETTER_E, MINUS, PLUS, POINT, POWERS_OF_TEN, ZERO } from './scanner.ts';
import { FULL_PRECISION } from './write-format.ts';

/** No number takes more bytes than this. */
export const NUMBER_BYTES = 32;

/** The significant digits of the number being written, as characters. */
const digits = new Uint8Array(FULL_PRECISION + 1);

/** Writes the last `count` digits of a whole number below 2^31, ending before `end`. */
function putDigits(bytes: Uint8Array, end: number, count: number, value: number): void {
  let rest = value | 0;
  for (let index = end - 1; index >= end - count; index--) {
    const tens = (rest / 10) | 0;
    bytes[index] = ZERO + rest - 10 * tens;
    rest = tens;
  }
}

/** Writes a whole number from 0 to 2^31 - 1, and returns the offset after it. */
export function putLabel(bytes: Uint8Array, offset: number, label: number): number {
  let count = 1;
  while (label >= POWERS_OF_TEN[count]) count++;
  putDigits(bytes, offset + count, count, label);
  return offset + count;
}

/** Lays out `digits` as C's `%g` does: no trailing zeros, and an exponent only where needed. */
function layOut(bytes: Uint8Array, start: number, precision: number, exponent: number): number {
  let count = precision;
  while (count > 1 && digits[count - 1] === ZERO) count--;
  const isScientific = exponent < -4 || exponent >= precision;
  const whole = isScientific ? 1 : exponent + 1;
  let offset = start;
  if (whole <= 0) bytes[offset++] = ZERO;
  for (let index = 0; index < whole; index++) bytes[offset++] = digits[index];
  if (count > whole) bytes[offset++] = POINT;
  for (let index = whole; index < count; index++)
    bytes[offset++] = index < 0 ? ZERO : digits[index];
  if (!isScientific) return offset;
  bytes[offset++] = LETTER_E;
  bytes[offset++] = exponent < 0 ? MINUS : PLUS;
  if (Math.abs(exponent) < 10) bytes[offset++] = ZERO;
  return putLabel(bytes, offset, Math.abs(exponent));
}

function scaledBy(size: number, power: number): number {
  if (power < 0)
    return size / POWERS_OF_TEN[Math.min(-power, 22)] / POWERS_OF_TEN[Math.max(-power - 22, 0)];
  return size * POWERS_OF_TEN[Math.min(power, 22)] * POWERS_OF_TEN[Math.max(power - 22, 0)];
}

/**
 * Fills `digits` by scaling and rounding in floating point, and returns the decimal exponent. Gives
 * NaN where the error of the scaling could change the last digit.
 */
function roundQuickly(size: number, precision: number): number {
  const exponent = Math.floor(Math.log10(size));
  const power = precision - 1 - exponent;
  if (precision > 15 || Math.abs(power) > 44) return NaN;
  const scaled = scaledBy(size, power);
  const rounded = Math.round(scaled);
  if (0.5 - Math.abs(scaled - rounded) <= scaled * 2.3e-16) return NaN;
  if (scaled < POWERS_OF_TEN[precision - 1] || rounded >= POWERS_OF_TEN[precision]) return NaN;
  if (precision <= 9) putDigits(digits, precision, precision, rounded);
  else {
    const high = Math.floor(rounded / 1e8);
    putDigits(digits, precision - 8, precision - 8, high);
    putDigits(digits, precision, 8, rounded - 1e8 * high);
  }
  return exponent;
}

/** C rounds an exact half to the even digit, where JavaScript rounds it up. */
function exponentialText(size: number, precision: number): string {
  if (precision === FULL_PRECISION) return size.toExponential();
  const longer = size.toExponential(precision);
  const isHalf = /[02468]\.?5e/.test(longer) && /50{40}e/.test(size.toExponential(precision + 40));
  return isHalf ? longer.replace('5e', 'e') : size.toExponential(precision - 1);
}

function roundExactly(size: number, precision: number): number {
  const text = exponentialText(size, precision);
  const mark = text.indexOf('e');
  digits.fill(ZERO);
  digits[0] = text.charCodeAt(0);
  for (let index = 2; index < mark; index++) digits[index - 1] = text.charCodeAt(index);
  return Number(text.slice(mark + 1));
}

/** Writes a finite number to `precision` significant digits, and returns the offset after it. */
export function putNumber(
  bytes: Uint8Array,
  start: number,
  value: number,
  precision: number,
): number {
  let offset = start;
  if (value === 0) {
    bytes[offset++] = ZERO;
    return offset;
  }
  if (value < 0) bytes[offset++] = MINUS;
  const size = Math.abs(value);
  const kept = Math.min(Math.max(precision, 1), FULL_PRECISION);
  let exponent = roundQuickly(size, kept);
  if (Number.isNaN(exponent)) exponent = roundExactly(size, kept);
  return layOut(bytes, offset, kept, exponent);
}

const scratch = new Uint8Array(NUMBER_BYTES);

/** A number as OpenFOAM prints it, which is C's `%g`. Throws a `RangeError` if it is not finite. */
export function formatGeneral(value: number, precision = FULL_PRECISION): string {
  if (!Number.isFinite(value)) throw new RangeError(`Cannot write the number ${value}.`);
  return String.fromCharCode(...scratch.subarray(0, putNumber(scratch, 0, value, precision)));
}
