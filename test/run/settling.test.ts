// Synthetic histories of a monitor whose scale is 1, in a run that is stagnant from iteration 60.
import { describe, expect, test } from 'vitest';
import { settle } from '../../src/run/settling.ts';

/** The first iteration at which every one of the monitors has settled. */
function ending(monitors, { from = 60, until = 360 } = {}) {
  const histories = monitors.map(() => ({ values: [], scales: [] }));
  for (let iteration = from; iteration <= until; iteration++) {
    histories.forEach(({ values, scales }, i) => {
      values.push(monitors[i](iteration - from));
      scales.push(1);
    });
    if (histories.every((history) => settle(history, iteration))) {
      return { iteration, ...settle(histories[0], iteration) };
    }
  }
  return undefined;
}

const wave = (size, period, phase) => (i) => size * Math.sin(phase + (2 * Math.PI * i) / period);
const sum =
  (...terms) =>
  (i) =>
    terms.reduce((total, term) => total + term(i), 0);
const one = () => 1;

/** Correlated noise with this RMS, from Park and Miller's generator. */
function noise(size, seed, memory = 0.5) {
  let [state, value] = [seed * 7919, 0];
  return () => {
    state = (state * 48271) % 2147483647;
    const fresh = Math.sqrt(12 * (1 - memory ** 2)) * (state / 2147483647 - 0.5);
    return (value = memory * value + size * fresh);
  };
}

const cycles = [2, 3.3, 7, 12.5, 19, 27].flatMap((period) =>
  [1, 3].map((phase) => [period, phase]),
);
const seeds = Array.from({ length: 20 }, (_, i) => i + 1);

describe('a history settles', () => {
  test('when it is constant but for rounding, after one window', () => {
    const found = ending([sum(one, noise(1e-7, 1))]);
    expect(found.iteration).toBeGreaterThanOrEqual(100);
    expect(found.iteration).toBeLessThan(110);
    expect(found.mean).toBeCloseTo(1, 5);
  });

  test.each(cycles)('in a limit cycle of period %d and phase %d', (period, phase) => {
    const found = ending([sum(one, wave(0.01, period, phase)), wave(0.1, period, 2 * phase)]);
    expect(found.iteration).toBeLessThanOrEqual(150);
    expect(found.mean).toBeCloseTo(1, 3);
    // Two samples a period do not meet the crests.
    expect(found.band).toBeCloseTo(period === 2 ? 0.01 * Math.sin(phase) : 0.01, 3);
  });

  test('behind a shedding cylinder, only after several of its slow periods', () => {
    const found = ending([wave(0.3, 70, 1), sum(one, wave(0.02, 35, 0))]);
    expect(found.window).toBeGreaterThanOrEqual(200);
    expect(found.mean).toBeCloseTo(0, 2);
    expect(found.band).toBeCloseTo(0.3, 2);
  });

  test('when drag and lift swing irregularly, mostly within 150 iterations', () => {
    const found = seeds.map((seed) => {
      const swing = (size, own) =>
        sum(wave(size, 7 + seed / 2, own), wave(size / 2, 5.3, own), noise(size / 4, own));
      return ending([sum(one, swing(0.007, seed)), swing(0.015, 100 + seed)]);
    });
    expect(found.filter(({ iteration }) => iteration <= 150).length).toBeGreaterThanOrEqual(18);
    for (const { mean } of found) expect(Math.abs(mean - 1)).toBeLessThan(0.003);
  });

  test('once a first transient has died away, at its final value', () => {
    const found = ending([sum(one, wave(0.01, 9, 0), (i) => 0.2 * Math.exp(-i / 12))]);
    expect(found.mean).toBeCloseTo(1, 3);
  });

  test('over a longer window in a long run', () => {
    expect(ending([one], { from: 1000, until: 1400 }).iteration).toBeGreaterThan(1200);
  });
});

describe('a history never settles', () => {
  test.each([
    ['a creep of 0.001% an iteration', (i) => 1 + 1e-5 * i],
    ['a slow approach', (i) => 1 - 0.05 * Math.exp(-i / 200)],
    ['the turn of an overshoot', (i) => 1 - 2e-6 * (i - 25) ** 2],
    ['the crest of a slow wave', sum(one, wave(0.1, 1000, 1.44))],
    ['a small instability', (i) => 1 + 3e-5 * 1.02 ** i],
    ['steps', sum(wave(0.002, 7, 0), (i) => 1 + 0.02 * Math.floor(i / 30))],
    ['a band as wide as the scale', wave(0.8, 9, 0)],
    ['NaN', (i) => (i % 30 === 29 ? NaN : 1)],
  ])('with %s', (_, monitor) => {
    expect(ending([monitor])).toBeUndefined();
  });

  test.each(cycles)(
    'with a creep or growth in a cycle of period %d and phase %d',
    (period, phase) => {
      expect(ending([sum(wave(0.01, period, phase), (i) => 1 + 5e-5 * i)])).toBeUndefined();
      for (const size of [3e-5, 0.01]) {
        expect(ending([(i) => 1 + 1.004 ** i * wave(size, period, phase)(i)])).toBeUndefined();
      }
    },
  );

  test('with a creep of 0.05% an iteration under noise of 0.5%', () => {
    const found = seeds.map((seed) => ending([sum(noise(0.005, seed), (i) => 1 + 5e-4 * i)]));
    expect(found.filter(Boolean)).toEqual([]);
  });
});
