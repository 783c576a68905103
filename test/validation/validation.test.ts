import { describe, expect, it } from 'vitest';
import { updatePage } from '../../validation/page.ts';
import { atLeast, atMost, within } from '../../validation/row.ts';
import { extremum, relativeL2, risingZeros } from '../../validation/support/measures.ts';

describe('targets', () => {
  it('are missed on either side, and by a result that is no number', () => {
    const values = [-1.02, -1.005, -0.995, -0.98, NaN];
    expect(values.map((value) => within(1, '', value, -1).met)).toEqual([
      false,
      true,
      true,
      false,
      false,
    ]);
    expect([1, 3, NaN].map((value) => atMost(2, '', value).met)).toEqual([true, false, false]);
    expect([1, 3, NaN].map((value) => atLeast(2, '', value).met)).toEqual([false, true, false]);
  });
});

describe('measures', () => {
  const positions = [0, 0.1, 0.35, 0.5, 0.9, 1];
  const curve = (formula) => ({ positions, values: positions.map(formula) });

  it('find the vertex of a parabola between uneven samples', () => {
    const parabola = (x) => 2 - 5 * (x - 0.41) ** 2;
    expect(extremum('max', curve(parabola))).toBeCloseTo(2, 12);
  });

  it('find where a curve rises through zero, and not where it falls', () => {
    const notch = (x) => Math.abs(x - 0.5) - 0.2;
    expect(risingZeros(curve(notch))).toEqual([expect.closeTo(0.7, 12)]);
  });

  it('weight cells by volume', () => {
    expect(relativeL2([2, 1], [1, 1], { cellVolumes: [1, 3] })).toBe(0.5);
  });
});

it('changes only the lines of the row that ran', () => {
  const rows = ['cavity', 'cavity-5000'].map((name) => ({ name, setup: 'a | b', source: 'c' }));
  const blank = ['results', 'setups', 'machines'].map(
    (name) => `<!-- ${name} -->\n<!-- /${name} -->`,
  );
  const run = (page, row, value) =>
    updatePage(page, rows, {
      row,
      measurements: [atMost(5, 'Size', value)],
      seconds: 1,
      machine: 'm',
    });
  const first = run(`Words\n${blank.join('\n')}`, rows[1], 7);
  expect(first).toContain('| `cavity` | not run |');

  const page = run(run(first, rows[0], 3), rows[0], 4);
  expect(page.split('\n').filter((line) => /Size|Words/.test(line))).toEqual([
    'Words',
    '| `cavity` | Size |  | 4 | at most 5 | yes |  |',
    '| `cavity-5000` | Size |  | 7 | at most 5 | **no** |  |',
  ]);
  expect(page).toContain('| a \\| b |');
});
