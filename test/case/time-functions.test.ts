import { describe, expect, it } from 'vitest';
import { namesOf } from '../../src/case/entries.ts';
import { timeFunctions } from '../../src/case/time-functions.ts';
import { boundaryOf, expectNumbers, readChannel, transient } from './channel.ts';

const files = {
  'constant/pairs': '// time and pressure\n(\n(0 0)\n(2 4)\n)\n',
  'constant/counted': 'FoamFile { version 2.0; format ascii; }\n2((0 0) (2 4));',
  'constant/pump.csv': 'time,speed,pressure\n0,7,0\n2,8,4\n',
};
const csv =
  'file "<constant>/pump.csv"; nHeaderLine 1; refColumn 0; componentColumns (2); separator ",";';
const root = Math.SQRT1_2;

// What follows `uniformValue`, and its values at the times 0.5, 1 and 3.
// prettier-ignore
const samples = [
  ['5;', [5, 5, 5]],
  ['constant 5;', [5, 5, 5]],
  ['uniform 5;', [5, 5, 5]],
  ['{ type constant; value 5; }', [5, 5, 5]],
  ['zero;', [0, 0, 0]],
  ['one;', [1, 1, 1]],
  ['table ((0 0) (2 4));', [1, 2, 4]],
  ['table 3((0.75 1) (1 2) (5 0));', [1, 2, 1]],
  ['{ type table; values ((0 0) (2 4)); outOfBounds repeat; }', [1, 2, 2]],
  ['{ type table; values ((0 0) (1 4) (4 6)); interpolationScheme step; }', [0, 4, 4]],
  ['table; uniformValueCoeffs { values ((0 0) (2 4)); }', [1, 2, 4]],
  ['tableFile; uniformValueCoeffs { file "$FOAM_CASE/constant/pairs"; outOfBounds clamp; }', [1, 2, 4]],
  ['{ type table; file "constant/counted"; }', [1, 2, 4]],
  [`csvFile; uniformValueCoeffs { ${csv} mergeSeparators no; }`, [1, 2, 4]],
  [`{ type csv; ${csv} }`, [1, 2, 4]],
  [`{ type table; format csv; ${csv} }`, [1, 2, 4]],
  ['polynomial ((1 0) (4 2));', [2, 5, 37]],
  ['{ type polynomial; coeffs (1 0 4); }', [2, 5, 37]],
  ['sine; frequency 0.25; amplitude 2; scale 3; level 1;', [1 + 6 * root, 7, -5]],
  ['{ type sine; frequency 0.25; amplitude 6; start 1; level 1; }', [1 - 6 * root, 1, 1]],
  ['{ type sine; period 4; amplitude table ((0 0) (4 4)); scale 1; level 0; }', [root / 2, 1, -3]],
  ['{ type cosine; frequency 0.5; amplitude 1; t0 1; }', [0, 1, 1]],
  ['{ type square; frequency 0.25; amplitude 2; scale 1; level 1; }', [3, 3, -1]],
  ['{ type square; frequency 0.25; amplitude 1; markSpace 0.25; }', [1, -1, -1]],
  ['{ type scale; scale linearRamp; start 0; duration 2; value 8; }', [2, 4, 8]],
  ['{ type scale; scale { type linearRamp; duration 2; } value polynomial ((1 1)); }', [0.125, 0.5, 3]],
  ['{ type linearRamp; start 0.75; duration 1; }', [0, 0.25, 1]],
  ['{ type quadraticRamp; duration 2; }', [0.0625, 0.25, 1]],
  ['{ type halfCosineRamp; duration 2; }', [(1 - root) / 2, 0.5, 1]],
  ['{ type quarterSineRamp; duration 1; }', [root, 1, 1]],
  ['{ type quarterCosineRamp; duration 1; }', [1 - root, 1, 1]],
];

function withOutlet(text, changes) {
  const outlet = `type uniformFixedValue; uniformValue ${text}`;
  return readChannel({ ...changes, p: { outlet }, files });
}

describe('functions of time', () => {
  it('all have a sample here', () => {
    const words = new Set(samples.flatMap(([text]) => text.split(/\W+/)));
    expect(namesOf(timeFunctions).filter((name) => !words.has(name))).toEqual([]);
  });

  it.each(samples)('%s', async (text, expected) => {
    const solved = await withOutlet(text, transient);
    const { pressure } = boundaryOf(solved, 'outlet');
    expectNumbers(
      [0.5, 1, 3].map((time) => pressure.at(time).value[0]),
      expected,
    );
    expect(solved.notes).toEqual([]);
  });

  it('give a steady run their last value from the start, and say so', async () => {
    const solved = await withOutlet('table ((0 0) (50 4));');
    const { pressure } = boundaryOf(solved, 'outlet');
    expect([pressure.varies, ...pressure.at(0).value]).toEqual(['never', 4, 4]);
    expect(solved.notes).toMatchObject([{ kind: 'replaced', file: '0/p' }]);
  });
});
