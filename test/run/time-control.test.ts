import { describe, expect, test } from 'vitest';
import { TimeControl } from '../../src/run/time-control.ts';
import { timeName } from '../../src/run/time-name.ts';

const defaults = {
  startFolder: '0',
  startTime: 0,
  startIndex: 0,
  endTime: 1,
  deltaT: 0.1,
  adjustTimeStep: false,
  maxCo: 1,
  maxDeltaT: Infinity,
  writeControl: 'timeStep',
  writeInterval: 1,
  timeFormat: 'general',
  timePrecision: 6,
};

function march(controls, { rate = () => 0, origin = undefined } = {}) {
  const timeControl = new TimeControl({ ...defaults, ...controls }, true, origin);
  const moments = [];
  for (let now = timeControl.start; !timeControl.isAtEnd(now);) {
    const next = timeControl.next(now, rate(now.time));
    const wall = [0.4 * now.index, 0.4 * next.index];
    moments.push({ ...next, isWritten: timeControl.isWriteTime(now, next, wall) });
    now = next;
  }
  return { moments, written: moments.filter((m) => m.isWritten).map((m) => m.name) };
}

describe('time names', () => {
  test.each([
    [0.1 + 0.2, 0.1, 'general', 6, '0.3'],
    [5e-5, 1e-5, 'general', 6, '5e-05'],
    [100, 1, 'general', 6, '100'],
    [1000001, 1, 'general', 6, '1000001'],
    [1.2345678, 0.01, 'general', 6, '1.234568'],
    [1 + 1e-8, 1e-8, 'general', 6, '1.00000001'],
    [-0.3 + 0.1 + 0.1 + 0.1, 0.1, 'general', 6, '0'],
    [0.5, 0.1, 'fixed', 3, '0.500'],
    [0.0005, 0.0005, 'fixed', 2, '0.0005'],
    [0.5, 0.1, 'scientific', 2, '5.00e-01'],
  ])('%d with step %d, %s %d, is %s', (time, step, timeFormat, timePrecision, name) => {
    expect(timeName(time, step, { timeFormat, timePrecision })).toBe(name);
  });
});

describe('a fixed step', () => {
  test('ends on the end time, whatever rounding has gathered', () => {
    const { moments } = march({ deltaT: 1e-4, endTime: 3 });
    expect(moments.length).toBe(30000);
    expect(moments.at(-1).name).toBe('3');
    expect(moments.every(({ name }) => name.length <= 6)).toBe(true);
  });

  test.each([
    ['timeStep', 4, ['0.4', '0.8']],
    ['runTime', 0.3, ['0.3', '0.6', '0.9']],
    ['runTime', 0.33, ['0.3', '0.7', '1']],
    ['adjustableRunTime', 0.5, ['0.5', '1']],
    ['clockTime', 1.5, ['0.4', '0.8']],
    ['cpuTime', 3, ['0.8']],
    ['none', Infinity, []],
  ])('%s %d writes %j', (writeControl, writeInterval, names) => {
    expect(march({ writeControl, writeInterval }).written).toEqual(names);
  });

  test('keeps its write times when continued from between two of them', () => {
    const start = { startFolder: '0.4', startTime: 0.4, startIndex: 4 };
    const byTime = { ...start, writeControl: 'runTime', writeInterval: 0.3 };
    expect(march(byTime, { origin: 0 }).written).toEqual(['0.6', '0.9']);
    expect(march({ ...start, writeInterval: 3 }).written).toEqual(['0.6', '0.9']);
    expect(march(byTime).written).toEqual(['0.7', '1']);
  });
});

describe.each(['timeStep', 'adjustableRunTime'])('an adjustable step, by %s', (writeControl) => {
  const writeInterval = writeControl === 'timeStep' ? 1 : 0.25;
  const controls = { adjustTimeStep: true, deltaT: 1e-3, maxCo: 0.5, writeControl, writeInterval };

  test('keeps under maxCo and maxDeltaT, and comes near them', () => {
    const rate = (time) => (time < 0.5 ? 1 : 97);
    const { moments } = march({ ...controls, maxDeltaT: 0.03 }, { rate });
    const courant = moments.map(({ time, deltaT }) => deltaT * rate(time - deltaT + 1e-12));
    expect(Math.max(...courant)).toBeLessThan(0.5 + 1e-6);
    expect(courant.at(-5)).toBeGreaterThan(0.45);
    const longest = Math.max(...moments.map(({ deltaT }) => deltaT));
    expect(longest).toBeLessThan(0.03 + 1e-7);
    expect(longest).toBeGreaterThan(0.027);
  });

  test.each([3, 7.0001, 19, 50.00001])('lands on the end time with no sliver, rate %d', (rate) => {
    const { moments, written } = march(controls, { rate: () => rate });
    expect(moments.at(-1).name).toBe('1');
    expect(moments.at(-1).deltaT).toBeGreaterThan(0.49 * moments.at(-3).deltaT);
    if (writeControl !== 'timeStep') expect(written).toEqual(['0.25', '0.5', '0.75', '1']);
  });
});
