import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatGeneral } from '../../src/foam/format-number.ts';
import { Scanner } from '../../src/foam/scanner.ts';
import { SEEDED } from './support.ts';

const MANY = { ...SEEDED, numRuns: 20_000 };
const scan = (text) => new Scanner(new TextEncoder().encode(text), 'file').number();
const anyDouble = fc.double({ noNaN: true, noDefaultInfinity: true });
const decimal = fc
  .tuple(fc.bigInt(-(10n ** 19n), 10n ** 19n), fc.nat(19), fc.integer({ min: -40, max: 40 }))
  .map(([digits, dropped, power]) => {
    const mantissa = String(digits / 10n ** BigInt(dropped)).replace(/(\d)/, '$1.');
    return `${mantissa}e${power}`;
  });
const doubles = fc.oneof(anyDouble, decimal.map(Number));

test('numbers are read correctly rounded', () => {
  const texts = fc.oneof(decimal, anyDouble.map(String));
  fc.assert(
    fc.property(texts, (text) => Object.is(scan(text), Number(text))),
    MANY,
  );
  for (const text of ['9007199254740993', '.5', '5.', '+1E+2', '1e-400']) {
    expect(scan(text)).toBe(Number(text));
  }
});

test.each(['.', '-', '1e', '1.2.3', '1x', 'nan', '1e999', '1,5'])('%s is no number', (text) => {
  expect(() => scan(text)).toThrow(/Expected a/);
});

// The expected texts are those of C's printf("%.*g").
test.each([
  [0.0001, 6, '0.0001'],
  [0.00001234, 6, '1.234e-05'],
  [100000, 6, '100000'],
  [999999.5, 6, '1e+06'],
  [-1234567, 6, '-1.23457e+06'],
  [0.1 + 0.2, 6, '0.3'],
  [0.001953125, 6, '0.00195312'],
  [2.5, 1, '2'],
  [3.5, 1, '4'],
  [0.15, 1, '0.1'],
  [0.45, 1, '0.5'],
  [1e-300, 6, '1e-300'],
  [Math.PI, 12, '3.14159265359'],
])('%d at precision %d is %s', (value, precision, text) => {
  expect(formatGeneral(value, precision)).toBe(text);
});

test('numbers are written correctly rounded', () => {
  const property = fc.property(doubles, fc.integer({ min: 1, max: 16 }), (value, precision) => {
    const isExactHalf = /50{50}e/.test(value.toExponential(precision + 50).replace('.', ''));
    fc.pre(!isExactHalf);
    return Number(formatGeneral(value, precision)) === Number(value.toPrecision(precision));
  });
  fc.assert(property, MANY);
});

test('full precision reads back exactly', () => {
  fc.assert(
    fc.property(doubles, (value) => scan(formatGeneral(value)) === value),
    MANY,
  );
});
