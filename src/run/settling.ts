/*
 * Whether the history of a monitor has settled: it is constant, or it oscillates about a fixed
 * mean within a fixed band. Over a window of the last iterations, the mean and the RMS are taken
 * over one period at a time, and tested for a trend. A regular oscillation drops out of both, and
 * so hides no drift; an irregular one leaves a scatter, against which a trend is measured.
 */

import { settlingParameters } from '../parameters.ts';

type SettlingParameters = typeof settlingParameters;

/** A monitor at successive iterations, and the size that its changes are measured against. */
export interface History {
  readonly values: readonly number[];
  readonly scales: readonly number[];
}

export interface Settled {
  readonly mean: number;
  /** Half the range over the window. */
  readonly band: number;
  readonly scale: number;
  /** Its length in iterations. */
  readonly window: number;
}

/** Undefined unless the history has settled. `iterations` counts those of the whole run. */
export function settle(
  { values, scales }: History,
  iterations: number,
  parameters = settlingParameters,
): Settled | undefined {
  const { window, historyShare, runShare, confirmations } = parameters;
  const shortest = Math.ceil(Math.max(window, historyShare * values.length, runShare * iterations));
  let settled: Settled | undefined;
  for (let end = values.length - confirmations + 1; end <= values.length; end++) {
    if (end < shortest) return undefined;
    const scale = mean(scales.slice(end - shortest, end));
    settled = settleAtEnd(values.slice(0, end), scale, shortest, parameters);
    if (!settled) return undefined;
  }
  return settled;
}

/** Judges the shortest window that is long enough for its oscillation. */
function settleAtEnd(
  history: readonly number[],
  scale: number,
  shortest: number,
  parameters: SettlingParameters,
): Settled | undefined {
  const { creep, drift, rounding, widestBand, periods, smallBandPeriods } = parameters;
  for (let length = shortest; ; length = Math.ceil(1.125 * length)) {
    const values = history.slice(-length);
    const [window, last] = [values.length, values.length - 1];
    const band = range(values) / 2;
    // Written so that NaN fails.
    if (!(band <= widestBand * scale && Number.isFinite(scale))) return undefined;
    if (band <= rounding * scale) return { mean: values[last], band, scale, window };

    const measured = periodOf(values);
    const oscillates = last >= (band > drift * scale ? periods : smallBandPeriods) * measured;
    if (oscillates || 2 * band <= creep * scale) {
      const period = oscillates ? measured : last / periods;
      const { scatter } = trend(periodMeans(values, period), last / period);
      const isRegular = oscillates && scatter <= parameters.scatter * scale;
      if (isRegular || window >= parameters.irregularWindow) {
        if (!oscillates && accelerates(values, parameters)) return undefined;
        if (drifts(values, period, scale, parameters)) return undefined;
        if (grows(values, period, parameters)) return undefined;
        const span = Math.floor(last / period) * period;
        return { mean: meanOver(values, last - span, span), band, scale, window };
      }
    }
    if (length >= history.length) return undefined;
  }
}

function drifts(
  values: readonly number[],
  period: number,
  scale: number,
  parameters: SettlingParameters,
): boolean {
  const { creep, drift, wander, smoothness, standardErrors } = parameters;
  const means = periodMeans(values, period);
  const spread = range(means);
  if (spread <= creep * scale) return false;
  const { change, error, roughness } = trend(means, (values.length - 1) / period);
  const chance = standardErrors * error;
  return (
    Math.abs(change) > Math.max(chance, Math.min(2 * chance, drift * scale)) ||
    spread > Math.max(drift * scale, wander * mean(amplitudes(values, period))) ||
    roughness < smoothness * spread
  );
}

function grows(values: readonly number[], period: number, parameters: SettlingParameters): boolean {
  const sizes = amplitudes(values, period);
  const { change, error } = trend(sizes, (values.length - 1) / period);
  const { growth, chanceGrowth, standardErrors } = parameters;
  const allowed = Math.max(growth * mean(sizes), standardErrors * error);
  return change > Math.min(allowed, chanceGrowth * mean(sizes));
}

/** An instability is still too small to count as a drift, but each half moves more than the last. */
function accelerates(values: readonly number[], { growth }: SettlingParameters): boolean {
  const half = Math.floor(values.length / 2);
  return range(values.slice(-half)) > (1 + growth) * range(values.slice(0, half));
}

/** The means over one period, at even intervals from the start of the window to its end. */
function periodMeans(values: readonly number[], period: number): number[] {
  const room = values.length - 1 - period;
  const count = Math.max(Math.ceil((4 * room) / period), 4);
  return Array.from({ length: count + 1 }, (_, i) => meanOver(values, (i * room) / count, period));
}

/** The same for the RMS oscillation. */
function amplitudes(values: readonly number[], period: number): number[] {
  const squares = centred(values).map((offset) => offset ** 2);
  return periodMeans(squares, period).map(Math.sqrt);
}

interface Trend {
  /** Of the least-squares line from end to end, and its standard error. */
  readonly change: number;
  readonly error: number;
  /** The RMS about that line, and about the best parabola. */
  readonly scatter: number;
  readonly roughness: number;
}

/** The samples overlap, and are worth only `independent` ones. */
function trend(samples: readonly number[], independent: number): Trend {
  const line = samples.map((_, i) => i / (samples.length - 1) - 0.5);
  const { factor: change, rest } = project(centred(samples), line);
  const scatter = rms(rest);
  const roughness = rms(project(rest, centred(line.map((x) => x * x))).rest);
  return { change, error: scatter * Math.sqrt(12 / independent), scatter, roughness };
}

/** The multiple of a shape that fits the samples best, and what it leaves. */
function project(samples: number[], shape: number[]): { factor: number; rest: number[] } {
  const factor = mean(samples.map((value, i) => value * shape[i])) / rms(shape) ** 2;
  return { factor, rest: samples.map((value, i) => value - factor * shape[i]) };
}

/**
 * The mean time between like crossings of the mean; infinite without two of them. A crossing counts
 * once the values are half their RMS beyond, so that a ripple on a slow wave does not set the period.
 */
function periodOf(values: readonly number[]): number {
  const offsets = centred(values);
  const threshold = rms(offsets) / 2;
  const crossings: number[] = [];
  let side = Math.sign(offsets[0]);
  let latest = 0;
  for (let i = 1; i < offsets.length; i++) {
    const [before, now] = [offsets[i - 1], offsets[i]];
    if (before > 0 !== now > 0) latest = i - now / (now - before);
    if (Math.abs(now) <= threshold || Math.sign(now) === side) continue;
    crossings.push(latest);
    side = Math.sign(now);
  }
  if (crossings.length < 3) return Infinity;
  const period = mean(crossings.slice(2).map((time, i) => time - crossings[i]));
  // A burst of crossings in one corner of the window says nothing of the rest.
  return Math.max(period, (2 * (values.length - 1)) / (crossings.length + 1));
}

/** The mean of the piecewise linear curve through the values, between fractional positions. */
function meanOver(values: readonly number[], start: number, span: number): number {
  const end = Math.min(start + span, values.length - 1);
  let integral = 0;
  for (let i = Math.max(Math.floor(start), 0); i < end; i++) {
    const [from, to] = [Math.max(start, i), Math.min(end, i + 1)];
    integral += (to - from) * (values[i] + ((from + to) / 2 - i) * (values[i + 1] - values[i]));
  }
  return integral / span;
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function range(values: readonly number[]): number {
  return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
}

function centred(values: readonly number[]): number[] {
  const level = mean(values);
  return values.map((value) => value - level);
}

function rms(values: readonly number[]): number {
  return Math.sqrt(mean(values.map((value) => value ** 2)));
}
