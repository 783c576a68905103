import { describe, expect, test } from 'vitest';
import { Contributions } from '../../src/physics/flow/terms.ts';

function sealed(parts) {
  const contributions = new Contributions();
  contributions.seal(Object.entries(parts).map(([source, part]) => ({ source, part })));
  return contributions;
}

describe('what models contribute', () => {
  test('is all kept, where it is a term', () => {
    const contributions = sealed({ a: { typicalSpeed: 1 }, b: {}, c: { typicalSpeed: 2 } });
    expect(contributions.all('typicalSpeed')).toEqual([1, 2]);
  });

  test('cannot overwrite a property', () => {
    const parts = { 'the gas': { typicalDensity: 1 }, 'the free surface': { typicalDensity: 2 } };
    expect(() => sealed(parts)).toThrow(/the gas and the free surface give the typicalDensity/);
  });

  test('is not read before it is whole, nor changed after', () => {
    expect(() => new Contributions().property('density')).toThrow(/until every model is built/);
    expect(() => sealed({}).seal([])).toThrow(/already sealed/);
  });
});
