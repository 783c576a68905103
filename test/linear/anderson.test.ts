import { expect, test } from 'vitest';
import { Anderson } from '../../src/linear/anderson.ts';

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Mixes the iteration x <- x + correction(x) from zero. */
function mixed(correction, size, iterations, depth = 10) {
  const anderson = new Anderson(depth);
  const stored = [];
  let x = Array(size).fill(0);
  for (let i = 0; i < iterations; i++) {
    const step = correction(x, i);
    const plain = x.map((value, k) => value + step[k]);
    const products = {
      own: [dot(step, step)],
      stored: stored.map((each) => [dot(step, each.step)]),
    };
    const { slot, shares } = anderson.advance(products, [1], []);
    x = plain.map((value, k) =>
      stored.reduce((sum, each, j) => sum + shares[j] * (each.plain[k] - value), value),
    );
    stored[slot] = { step, plain };
  }
  return x;
}

test('it finds the fixed point of an iteration that is slow, or that diverges', () => {
  const gains = [0.1, 0.7, 2.5];
  const x = mixed((now) => now.map((value, k) => gains[k] * (1 - value)), 3, 25);
  expect(x).toEqual(gains.map(() => expect.closeTo(1, 5)));
});

test.each([1, 1 - 1e-6, 1 - 1e-4])(
  'corrections that shrink only by %f take it as far as plain steps would',
  (rate) => {
    const [reached] = mixed(([x]) => [1 - (1 - rate) * x], 1, 50);
    expect(reached).toBeGreaterThan(49);
  },
);
