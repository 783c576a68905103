import type { TimeControls } from '../case/case.ts';
import { formatGeneral } from '../foam/format-number.ts';

type TimeFormat = Pick<TimeControls, 'timeFormat' | 'timePrecision'>;

/** Enough for any f64. */
const mostDigits = 17;

/**
 * The name of a time folder, as OpenFOAM makes it: `timePrecision` digits, and more where those
 * would misstate the time or give two steps one name.
 */
export function timeName(time: number, deltaT: number, format: TimeFormat): string {
  const tolerance = Math.min(10 ** -format.timePrecision, 0.1 * deltaT);
  // Steps from a negative start leave a rounding error where zero is meant.
  const value = Math.abs(time) < 1e-9 * deltaT ? 0 : time;
  for (let digits = format.timePrecision; ; digits++) {
    const name = formatTime(value, digits, format.timeFormat);
    if (digits >= mostDigits || Math.abs(Number(name) - value) <= tolerance) return name;
  }
}

function formatTime(time: number, digits: number, format: TimeFormat['timeFormat']): string {
  switch (format) {
    case 'general':
      return formatGeneral(time, Math.max(digits, 1));
    case 'fixed':
      return time.toFixed(digits);
    case 'scientific':
      // C writes at least two digits of the exponent.
      return time.toExponential(digits).replace(/(?<=e[+-])\d$/, '0$&');
  }
}
